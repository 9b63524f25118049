// Sums so wide that segments take turns in a few rooms, and threads wait for one another.
import { expect, test } from 'vitest';
import { fitLinear } from '../../lib/native/linear.js';
import { runAsync } from '../../lib/native/run.js';
import { expectClose } from '../support/numbers.js';
import { failureOf, withThreads } from '../support/runtime.js';

const [ROWS, SLOTS, CELLS] = [300_000, 6000, 8];

/** Each row has one cell in each eighth of the slots. */
function problemOf(maxIter) {
  const eighth = SLOTS / CELLS;
  const indices = Int32Array.from(
    { length: ROWS * CELLS },
    (_, at) => (at % CELLS) * eighth + (Math.floor(1e4 * Math.abs(Math.sin(at))) % eighth),
  );
  const offsets = Float64Array.from({ length: ROWS + 1 }, (_, row) => row * CELLS);
  const values = new Float64Array(indices.length).fill(1);
  return {
    features: {
      length: ROWS,
      size: SLOTS,
      blocks: [{ kind: 'sparse', size: SLOTS, offsets, indices, values }],
    },
    labels: Float64Array.from({ length: ROWS }, (_, row) => indices[row * CELLS] % 5),
    ...{ weights: null, loss: 'squared', solver: 'l-bfgs', fitIntercept: true, standardization: true },
    ...{ regParam: 0, elasticNetParam: 0, maxIter, tol: 0, stepSize: 1, batchSize: 0, seed: 0 },
  };
}

test('every segment is added once, with the same bits on any number of threads', async () => {
  const problem = problemOf(60);
  const fits = [];
  for (const threads of [1, 2, 3, 16])
    fits.push(await withThreads(threads, () => runAsync(fitLinear(problem))));
  const [{ coefficients }, ...others] = fits;
  expectClose(
    [1, 2, 3, 4, 5].map((slot) => coefficients[slot] - coefficients[0]),
    [1, 2, 3, 4, 0],
    1e-5,
  );
  for (const fit of others) expect(fit).toEqual(fits[0]);
});

test('an abort releases the threads that wait for a room', async () => {
  const problem = problemOf(1000);
  for (let delay = 0; delay < 24; delay += 3) {
    const fit = () => runAsync(fitLinear(problem), { signal: AbortSignal.timeout(delay) });
    expect((await withThreads(8, () => failureOf(fit))).code).toBe('ABORTED');
  }
});

test('so does a failure in an earlier segment', async () => {
  const problem = problemOf(1000);
  const spoil = { report: () => problem.features.blocks[0].indices.fill(SLOTS, 0, CELLS) };
  const failure = await withThreads(8, () => failureOf(() => runAsync(fitLinear(problem, spoil))));
  expect(failure.message).toContain('sparse indices within their block');
});
