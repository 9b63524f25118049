/** How training grows with threads and with rows. */
import { runtimeInfo } from 'kindling-ml';
import { secondsOf } from './report.js';
import { inTurns, measureOurs, median } from './sides.js';
import { megabytes, printTable, printVerdicts, times, type Verdict } from './table.js';
import type { Workload } from './workload.js';

const MANY_CORES = 64;
const LEAST_GAIN_FROM_TWO = 1.7;
const MOST_GROWTH = 12;

/** Less extra memory than this is the noise of the process, and tells nothing of growth. */
const LEAST_TELLING_BYTES = 8e6;

/** A process's first run loads and compiles code for some 15 ms. In work this short, that would pass for serial work. */
const BRIEF_SECONDS = 2;

async function scale(workload: Workload, runs: number): Promise<{ row: string[]; verdicts: Verdict[] }> {
  const { name } = workload;
  const [input, tenfold] = [await workload.input(), await workload.tenfold?.()];
  const { seconds, rehearsals = [] } = measureOurs(workload, input, runs, {
    threads: MANY_CORES,
    rehearse: true,
  });
  const each = median(seconds) < BRIEF_SECONDS ? runs : 1;
  const [one, two, large] = inTurns(runs, [
    () => measureOurs(workload, input, each, { threads: 1 }),
    () => measureOurs(workload, input, each, { threads: 2 }),
    () => measureOurs(workload, tenfold ?? input, each, { threads: 2 }),
  ]);
  const serial = rehearsals.map(({ work }, run) => seconds[run] - work);
  const predicted = median(rehearsals.map(({ span }, run) => serial[run] + span));

  const gain = secondsOf(one) / secondsOf(two);
  const slower = secondsOf(large) / secondsOf(two);
  const larger = (large.extraBytes ?? 0) / Math.max(two.extraBytes ?? 0, LEAST_TELLING_BYTES);
  return {
    row: [
      name,
      times(gain),
      `${((100 * median(serial)) / median(seconds)).toFixed(1)}%`,
      times(secondsOf(one) / predicted),
      times(slower),
      `${megabytes(two.extraBytes)} to ${megabytes(large.extraBytes)}`,
    ],
    verdicts: [
      [
        gain >= LEAST_GAIN_FROM_TWO,
        `${name}: ${times(gain)} from two threads (target ${LEAST_GAIN_FROM_TWO}×)`,
      ],
      [Math.max(slower, larger) <= MOST_GROWTH, `${name}: grows at most ${MOST_GROWTH}× with 10× the rows`],
    ],
  };
}

/** True if every target is met. */
export async function printScaling(workloads: readonly Workload[], runs: number): Promise<boolean> {
  if (runtimeInfo().threads < 2) throw new Error('Measuring how training scales takes two cores.');
  const results = [];
  for (const workload of workloads) if (workload.tenfold) results.push(await scale(workload, runs));
  printTable([
    [
      'Workload',
      'Two threads',
      'Serial share',
      `${MANY_CORES} cores, predicted`,
      'Time at 10× rows',
      'Memory',
    ],
    ...results.map(({ row }) => row),
  ]);
  return printVerdicts(results.flatMap(({ verdicts }) => verdicts));
}
