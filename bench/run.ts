/**
 * Times Kindling beside its Python peers: same data, same threads, one after the other, each in a fresh process.
 * usage: npm run bench -- [WORKLOAD...] [--runs 3] [--rounds 1] [--alone] [--scaling] [--chart FILE]
 * A name selects every workload that starts with it. --rounds repeats the sides in turn, and takes the median round.
 * --alone leaves the peers out, for tuning. --scaling measures how training grows with threads and rows instead.
 * --chart draws the main ratios as an SVG file.
 */
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { runtimeInfo } from 'kindling-ml';
import { printResults, type Comparison } from './report.js';
import { printScaling } from './scaling.js';
import { inTurns, measureOurs, measurePeer } from './sides.js';
import { printSummary, saveChart } from './summary.js';
import type { Workload } from './workload.js';
import { WORKLOADS } from './workloads/index.js';

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    rounds: { type: 'string', default: '1' },
    alone: { type: 'boolean', default: false },
    scaling: { type: 'boolean', default: false },
    chart: { type: 'string' },
  },
});
const { simd, threads } = runtimeInfo();
const [runs, rounds] = [Number(flags.runs), Number(flags.rounds)];

async function compare(workload: Workload): Promise<Comparison> {
  const input = await workload.input();
  const peers = flags.alone ? [] : workload.peers;
  // Many servers have no AVX-512. The peers keep it.
  const narrows = simd === 'avx512' && peers.length > 0 && (workload.leastSpeedup ?? 0) >= 1;
  const conditions = narrows ? [{}, { simd: 'avx2' }] : [{}];
  const measured = inTurns(rounds, [
    ...conditions.map((condition) => () => measureOurs(workload, input, runs, condition)),
    ...peers.map((name) => () => measurePeer(workload, name, input, runs)),
  ]);
  const entries = [...conditions.map(() => 'Kindling'), ...peers].map((name, at) => ({
    name,
    ...measured[at],
  }));
  return {
    workload,
    input,
    ours: entries[0],
    onAvx2: narrows ? entries[1] : undefined,
    peers: entries.slice(conditions.length),
  };
}

const unknown = names.find((name) => !WORKLOADS.some((workload) => workload.name.startsWith(name)));
if (unknown !== undefined || ![flags.runs, flags.rounds].every((count) => /^[1-9]\d*$/.test(count))) {
  const choices = WORKLOADS.map(({ name }) => name).join('|');
  console.error(
    `usage: npm run bench -- [${choices}]... [--runs N] [--rounds N] [--alone] [--scaling] [--chart FILE]`,
  );
  process.exit(2);
}

console.log(
  `${cpus()[0].model}, ${threads} threads, ${simd}, Node ${process.version}; median of ${runs} runs, in ${rounds} round${rounds > 1 ? 's' : ''}`,
);
const chosen = WORKLOADS.filter(
  ({ name }) => names.length === 0 || names.some((one) => name.startsWith(one)),
);
if (flags.scaling) {
  if (!(await printScaling(chosen, runs))) process.exitCode = 1;
} else {
  const comparisons: Comparison[] = [];
  for (const workload of chosen) {
    const comparison = await compare(workload);
    if (!printResults(comparison)) process.exitCode = 1;
    if (comparison.peers.length > 0) comparisons.push(comparison);
  }
  if (comparisons.length > 1) printSummary(comparisons);
  if (flags.chart) await saveChart(comparisons, flags.chart);
}
