/** What the benchmark asks of the core. */
import { runSync } from './run.js';
import { operation } from './task.js';

/** In seconds. */
export interface Rehearsal {
  /** What the tasks of all parallel loops took, one after another. The rest of the time is serial. */
  work: number;
  /** What those loops would have taken on as many cores as there are threads. */
  span: number;
}

const rehearse = operation<{ on: boolean }, Rehearsal>('rehearse');

/**
 * Starts a rehearsal in the whole process, and returns the function that ends it. It estimates what more cores
 * would give; native/core/runtime/rehearsal.h says how.
 */
export function startRehearsal(): () => Rehearsal {
  runSync(rehearse({ on: true }));
  return () => runSync(rehearse({ on: false }));
}

/** Gives the free pages of glibc's heap back to the system. */
export function trimHeap(): void {
  runSync(operation('trimHeap')({}));
}
