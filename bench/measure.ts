/** Measures our side of one workload, in a process of its own. usage: measure.ts NAME INPUT_JSON RUNS [rehearse] */
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { runtimeInfo } from 'kindling-ml';
import { startRehearsal, trimHeap } from '../lib/native/measuring.js';
import type { Input, Measurement } from './workload.js';
import { WORKLOADS } from './workloads/index.js';

function statusBytes(field: string): number {
  return (
    1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))?.[1])
  );
}

/**
 * Resets Linux's record of the peak resident size. The function returned tells the growth since. Pages that were
 * freed while the data was read are given back first, or a run could fill them unseen.
 */
function watchMemory(): () => number | null {
  if (process.platform !== 'linux') return () => null;
  trimHeap();
  writeFileSync('/proc/self/clear_refs', '5');
  const before = statusBytes('VmRSS');
  return () => statusBytes('VmHWM') - before;
}

const [name, input, runs, mode] = process.argv.slice(2);
const [workload] = WORKLOADS.filter((candidate) => candidate.name === name);
const contender = await workload.ours(JSON.parse(input) as Input);
const measurement: Measurement = { seconds: [], extraBytes: null, quality: NaN, version: runtimeInfo().simd };

async function runOnce(isFirst: boolean): Promise<void> {
  const growth = isFirst ? watchMemory() : undefined;
  const endRehearsal = mode === 'rehearse' ? startRehearsal() : undefined;
  const started = performance.now();
  const result = await contender.run();
  measurement.seconds.push(contender.seconds?.(result) ?? (performance.now() - started) / 1000);
  if (endRehearsal) (measurement.rehearsals ??= []).push(endRehearsal());
  if (!growth) return;
  measurement.extraBytes = contender.peakBytes?.(result) ?? growth();
  measurement.quality = await contender.quality(result);
}

for (let run = 0; run < Number(runs); run++) {
  gc?.();
  // Node frees memory on other threads and in later turns. The peers have done so when their collector returns.
  // It takes no longer than the run that filled the memory, and idling would cool the caches, which the peers' are not.
  await setTimeout(Math.min(50, 1000 * (measurement.seconds.at(-1) ?? Infinity)));
  await runOnce(run === 0);
}
console.log(JSON.stringify(measurement));
