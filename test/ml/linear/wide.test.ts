import { describe, expect, test } from 'vitest';
import { DataFrame, LinearRegression, LogisticRegression } from '../../../lib/index.js';
import { OneHotEncoder, VectorAssembler, Vectors } from '../../../lib/index.js';
import { runSync } from '../../../lib/native/run.js';
import { firstNonFinite, moments } from '../../../lib/native/statistics.js';
import { expectClose, randomStream } from '../../support/numbers.js';
import { FAST_SIMD, withSimd, withThreads } from '../../support/runtime.js';

/** The same features as separate columns and as one block of rows, which the core reads in different ways. */
async function bothLayouts(rows, width, mend = () => undefined) {
  const random = randomStream(width);
  const table = Array.from({ length: rows }, () => {
    const common = random.normal();
    const x = Array.from(
      { length: width },
      (_, j) => (j % 7) + (1 + (j % 3)) * (random.normal() + 0.3 * common),
    );
    mend(x);
    return x;
  });
  const amount = table.map((x) => x[0] - x[1] + 0.1 * x.at(-1) + random.normal());
  const others = { amount, label: amount.map((y) => Number(y > 0)), weight: amount.map((_, row) => row % 3) };
  const inputCols = table[0].map((_, j) => `x${j}`);
  const columns = Object.fromEntries(inputCols.map((name, j) => [name, table.map((x) => x[j])]));
  const assembler = new VectorAssembler({ inputCols, outputCol: 'features' });
  return {
    table,
    amount,
    byColumn: await assembler.transform(DataFrame.fromColumns({ ...columns, ...others })),
    byRow: DataFrame.fromColumns({ features: table.map((x) => Vectors.dense(x)), ...others }),
  };
}

const valuesOf = (model) => [...model.coefficients.toArray(), model.intercept];

async function onThreads(estimator, frame) {
  const fits = [];
  for (const count of [1, 2, 5]) fits.push(valuesOf(await withThreads(count, () => estimator.fit(frame))));
  return fits;
}

describe('an iterative fit on hundreds of columns', async () => {
  const { byColumn, byRow } = await bothLayouts(1103, 531, (x) => (x[5] = 2));

  test.each([
    new LogisticRegression({ regParam: 0.1, tol: 1e-9 }),
    new LogisticRegression({ regParam: 0.1, tol: 1e-9, weightCol: 'weight', standardization: false }),
    new LogisticRegression({ regParam: 0.01, tol: 1e-10, fitIntercept: false, maxIter: 1000 }),
    new LinearRegression({ labelCol: 'amount', solver: 'l-bfgs', tol: 1e-10, maxIter: 1000 }),
  ])('finds what it finds on rows: %#', async (estimator) => {
    const expected = valuesOf(await estimator.fit(byRow));
    for (const simd of ['reference', ...FAST_SIMD])
      expectClose(valuesOf(await withSimd(simd, () => estimator.fit(byColumn))), expected, 1e-5);
  });

  test('gives the same bits on any number of threads', async () => {
    const [one, ...others] = await onThreads(new LogisticRegression({ regParam: 0.1 }), byColumn);
    expect(others).toEqual([one, one]);
  });

  test.each([0, 1, 7, 100])('reports the objective of the model that %i iterations give', async (maxIter) => {
    const model = await new LogisticRegression({ regParam: 0.01, standardization: false, maxIter }).fit(
      byColumn,
    );
    const { objectiveHistory, predictions } = model.summary;
    const losses = predictions.collect().map(({ label, probability }) => -Math.log(probability.get(label)));
    const objective =
      losses.reduce((a, b) => a + b) / losses.length + 0.005 * model.coefficients.dot(model.coefficients);
    expectClose(objectiveHistory.at(-1), objective, 1e-11);
    expect(objectiveHistory.length).toBeLessThanOrEqual(maxIter + 1);
    expect(objectiveHistory).toEqual([...new Set(objectiveHistory)].sort((a, b) => b - a));
  });

  test('needs fewer iterations than L-BFGS where the columns are correlated', async () => {
    const estimator = new LogisticRegression({ regParam: 0.01, maxIter: 1000 });
    const iterations = async (frame) => (await estimator.fit(frame)).summary.totalIterations;
    expect(await iterations(byColumn)).toBeLessThan(await iterations(byRow));
  });

  test('without a penalty, passes through fewer rows than columns', async () => {
    const few = byColumn.limit(40);
    const line = await new LinearRegression({ labelCol: 'amount', solver: 'l-bfgs', tol: 0 }).fit(few);
    expect(line.summary.rootMeanSquaredError).toBeLessThan(1e-9);
    const classifier = await new LogisticRegression({ tol: 0 }).fit(few);
    expect(classifier.summary.accuracy).toBe(1);
    expect(classifier.summary.objectiveHistory.at(-1)).toBeLessThan(1e-9);
  });
});

describe.each([100, 1000])('a factor of %i that every column shares', async (strength) => {
  const random = randomStream(strength);
  const { byColumn, byRow } = await bothLayouts(900, 520, (x) => {
    const shared = strength * random.normal();
    for (const j of x.keys()) x[j] += shared;
  });

  test.each([
    new LogisticRegression(),
    new LogisticRegression({ fitIntercept: false }),
    new LinearRegression({ labelCol: 'amount', solver: 'l-bfgs' }),
  ])('does not stall a fit on columns: %#', async (estimator) => {
    const params = { regParam: 0.01, standardization: false, tol: 0, maxIter: 1500 };
    const historyOn = async (frame) => (await estimator.fit(frame, { params })).summary.objectiveHistory;
    const history = await historyOn(byColumn);
    expect(history.at(-1)).toBeLessThan(1.02 * (await historyOn(byRow)).at(-1));
    expect(history.length).toBeLessThanOrEqual(params.maxIter + 1);
    expectClose(
      history,
      [...history].sort((a, b) => b - a),
      1e-9,
    );
  });
});

describe('the normal equations of 800 columns', async () => {
  const { table, amount, byColumn } = await bothLayouts(1700, 803);
  const levels = table.map((_, row) => (row * row) % 7);
  const encoded = await new OneHotEncoder({ inputCol: 'level', outputCol: 'hot' }).fit(
    DataFrame.fromColumns({ level: levels }),
  );
  const frame = await new VectorAssembler({ inputCols: ['hot', 'x'], outputCol: 'features' }).transform(
    await encoded.transform(
      DataFrame.fromColumns({
        level: levels,
        x: byColumn.column('features').toArray(),
        amount,
        weight: byColumn.column('weight').toArray(),
      }),
    ),
  );
  const estimator = new LinearRegression({ labelCol: 'amount', weightCol: 'weight' });

  test('leave weighted residuals at right angles to full and one-hot slots', async () => {
    const model = await estimator.fit(frame);
    const rows = frame
      .column('features')
      .toArray()
      .map((vector) => vector.toArray());
    const residuals = rows.map((x, row) => (row % 3) * (amount[row] - model.predict(x)));
    const products = rows[0].map((_, j) => rows.reduce((sum, x, row) => sum + x[j] * residuals[row], 0));
    expect(Math.max(...residuals)).toBeGreaterThan(1);
    expect(Math.max(...products.map(Math.abs))).toBeLessThan(1e-6);
  });

  test('give the same bits on any number of threads', async () => {
    const [one, ...others] = await onThreads(estimator, frame);
    expect(others).toEqual([one, one]);
  });
});

describe('a table of many columns, which is read in bands', () => {
  const [rows, width] = [17_001, 100];
  const columnsOf = () =>
    Array.from({ length: width }, (_, j) => Float64Array.from({ length: rows }, (_, row) => j + (row % 2)));
  const matrixOf = (columns) => ({
    length: rows,
    blocks: columns.map((values) => ({ kind: 'numeric', size: 1, values })),
  });

  test.each([0, 8191, 8192, 16_383, 16_384, 16_692, 17_000])('shows its first bad cell, in row %i', (row) => {
    const columns = columnsOf();
    columns[97][row] = NaN;
    columns[60][row] = -Infinity;
    if (row + 1 < rows) columns[1][row + 1] = NaN;
    const found = runSync(firstNonFinite({ matrix: matrixOf(columns), allowNaN: false }));
    expect(found).toEqual({ row, slot: 60, value: -Infinity });
  });

  test('has the mean of each column', () => {
    const { mean } = runSync(moments({ matrix: matrixOf(columnsOf()) }));
    expectClose(
      [...mean],
      Array.from({ length: width }, (_, j) => j + 8500 / rows),
      1e-13,
    );
  });
});

describe.each(FAST_SIMD)('the normal equations on %s', (simd) => {
  const fit = (frame) => withSimd(simd, () => new LinearRegression({ labelCol: 'amount' }).fit(frame));

  test.each([95, 96, 97, 193, 401])(
    'leave residuals at right angles to each of %i columns',
    async (width) => {
      // Columns that nearly repeat an earlier one lose their turn as pivots.
      const { table, amount, byColumn } = await bothLayouts(700, width, (x) => {
        for (let j = 3; j < width; j += 11) x[j] = x[j - 1] + 0.1 * x[j];
      });
      const model = await fit(byColumn);
      const residuals = table.map((x, row) => amount[row] - model.predict(x));
      const products = table[0].map((_, j) => table.reduce((sum, x, row) => sum + x[j] * residuals[row], 0));
      expect(Math.max(...products.map(Math.abs))).toBeLessThan(1e-7);
    },
  );

  test.each([2, 96, 97, 98])('pass through %i rows of more columns', async (rows) => {
    const { table, amount, byColumn } = await bothLayouts(rows, 200);
    const model = await fit(byColumn);
    expectClose(
      table.map((x) => model.predict(x)),
      amount,
      1e-9,
    );
  });

  test('share an effect between equal columns that lie blocks apart', async () => {
    const { byColumn } = await bothLayouts(700, 250, (x) => ([x[2], x[130], x[240]] = [x[0], x[0], x[1]]));
    const beta = (await fit(byColumn)).coefficients.toArray();
    expectClose([beta[2], beta[130], beta[240]], [beta[0], beta[0], beta[1]], 1e-8);
    expect(3 * beta[0]).toBeCloseTo(1, 0.5);
  });
});
