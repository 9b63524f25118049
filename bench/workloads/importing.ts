/** How long a fresh process takes to import the package, and to come to a first result, which loads more of it. */
import { execFileSync } from 'node:child_process';
import type { Workload } from '../workload.js';

interface Timing {
  seconds: number;
  result: number;
}

/** `work` is an expression of `k`, the package. */
function inFreshProcess(
  name: string,
  description: string,
  work: string,
  what: string,
): Workload<Record<string, never>, Timing> {
  const program = `
    const started = performance.now();
    const k = await import('kindling-ml');
    const result = ${work};
    console.log(JSON.stringify({ seconds: (performance.now() - started) / 1000, result }));`;
  const options = { cwd: new URL('../..', import.meta.url), encoding: 'utf8' } as const;
  const run = (): Promise<Timing> =>
    Promise.resolve(
      JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program], options)) as Timing,
    );
  return {
    name,
    description,
    input: () => Promise.resolve({}),
    ours: () =>
      Promise.resolve({
        run,
        seconds: ({ seconds }) => seconds,
        quality: ({ result }) => Promise.resolve(result),
      }),
    peers: [],
    quality: { name: what, matches: (ours, peer) => ours === peer },
  };
}

const FIT = `(await new k.Pipeline({
  stages: [new k.VectorAssembler({ inputCols: ['x'], outputCol: 'features' }), new k.LinearRegression()],
}).fit(k.DataFrame.fromColumns({ x: [1, 2, 3], label: [3, 5, 7] }))).stages[1].intercept`;

export const IMPORTING: readonly Workload[] = [
  {
    ...inFreshProcess(
      'import',
      "import('kindling-ml') in a fresh process",
      'Object.keys(k).length',
      'exported names',
    ),
    latency: { calls: 1, mostMicroseconds: 50_000 },
  },
  inFreshProcess('import-fit', 'the import and a first, tiny linear fit', FIT, 'intercept'),
  inFreshProcess(
    'import-query',
    'the import and a first SQL query',
    "k.sql('SELECT 1 + 1 AS n').first().n",
    'sum',
  ),
];
