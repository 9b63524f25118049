/** Measures one side of a workload in a fresh process. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runtimeInfo } from 'kindling-ml';
import { compileMeasure } from './compile.js';
import { peersPython } from './environment.js';
import type { Input, Measurement, Workload } from './workload.js';

const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

const MEASURE = await compileMeasure();

function measure(program: string, args: string[], overrides: NodeJS.ProcessEnv = {}): Measurement {
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    PYTHONDONTWRITEBYTECODE: '1',
    SPARK_LOCAL_IP: '127.0.0.1',
  };
  for (const name of ['OMP_NUM_THREADS', 'POLARS_MAX_THREADS', 'KINDLING_THREADS'])
    env[name] = String(runtimeInfo().threads);
  // These pin OpenBLAS to an older CPU's kernels, which would slow the peers.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  // What a side says on standard error is shown only if it fails.
  const output = execFileSync(program, args, {
    env: { ...env, ...overrides },
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 2 ** 26,
  });
  return JSON.parse(output.trim().split('\n').at(-1) ?? '') as Measurement;
}

export interface Conditions {
  simd?: string;
  threads?: number;
  /** Runs the threads' tasks one at a time, to estimate what as many cores would give. */
  rehearse?: boolean;
}

export function measureOurs(
  { name }: Workload,
  input: Input,
  runs: number,
  { simd, threads, rehearse }: Conditions = {},
): Measurement {
  const args = [MEASURE, name, JSON.stringify(input), `${runs}`, rehearse ? 'rehearse' : ''];
  return measure(process.execPath, ['--expose-gc', ...args], {
    ...(simd && { KINDLING_SIMD: simd }),
    ...(threads && { KINDLING_THREADS: `${threads}` }),
  });
}

export function measurePeer(workload: Workload, peer: string, input: Input, runs: number): Measurement {
  const file = pathOf(`peers/${workload.peerFile ?? workload.name.replaceAll('-', '_')}.py`);
  return measure((workload.peerPython ?? peersPython)(), [file, peer, JSON.stringify(input), `${runs}`]);
}

/** The machine's speed drifts, so the sides of a ratio take turns. Each round gives a side one time, its median. */
export function inTurns(rounds: number, sides: readonly (() => Measurement)[]): Measurement[] {
  const results = Array.from({ length: rounds }, () => sides.map((side) => side()));
  return sides.map((_, at) => ({
    ...results[0][at],
    seconds: results.map((round) => median(round[at].seconds)),
  }));
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}
