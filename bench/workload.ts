/** What a benchmark workload is. Its peers are in peers/NAME.py, with dashes as underscores. */

import type { Rehearsal } from '../lib/native/measuring.js';

/** Paths and sizes of the generated data, which every side is given. */
export type Input = Record<string, unknown>;

/** One side of a comparison, with its data already in memory. */
export interface Contender<Result> {
  /** What is timed: the public API, on a fresh frame. */
  run(): Promise<Result>;
  /** A figure that shows the work was done as well as the peers do it. It is not timed. */
  quality(result: Result): Promise<number>;
  /** For work that times itself, in a process of its own. */
  seconds?(result: Result): number;
  /** For work that runs in a process of its own: that process's whole peak, which then counts as extra. */
  peakBytes?(result: Result): number;
}

export interface Workload<In extends Input = Input, Result = unknown> {
  readonly name: string;
  readonly description: string;
  /** Its name in the chart, which shows only the main workloads. */
  readonly headline?: string;
  /** Generates the data if it is not cached yet. */
  input(): Promise<In>;
  /** The same with ten times the rows, for a workload whose scaling is measured. */
  tenfold?(): Promise<In>;
  ours(input: In): Promise<Contender<Result>>;
  /** Keys of `CONTENDERS` in the peers' file. */
  readonly peers: readonly string[];
  /** The peers' file, if it is not named after the workload. */
  readonly peerFile?: string;
  /** The Python that runs it, if it needs an environment of its own. */
  readonly peerPython?: () => string;
  readonly quality: { readonly name: string; matches(ours: number, peer: number): boolean };
  /** The least that we must be, in times the speed of the fastest peer. */
  readonly leastSpeedup?: number;
  /** For a run of many small calls: how many there are, and the longest that one may take. */
  readonly latency?: { readonly calls: number; readonly mostMicroseconds: number };
  /** The most memory that we may need beyond the data, in bytes, given the least that a peer needed. */
  mostExtraMemory?(input: In, leanestPeer: number): number;
}

/** What each side's process prints, as one line of JSON. */
export interface Measurement {
  /** Of each run. */
  seconds: number[];
  /** The peak resident size during the first run, less the size before it. Null where the system cannot tell. */
  extraBytes: number | null;
  quality: number;
  version: string;
  /** Of each run, if they were rehearsed. */
  rehearsals?: Rehearsal[];
}
