import { describe, expect, test } from 'vitest';
import {
  DataFrame,
  LinearRegression,
  LinearSVC,
  LogisticRegression,
  OneHotEncoder,
  Pipeline,
} from '../../../lib/index.js';
import { StandardScaler, VectorAssembler, Vectors } from '../../../lib/index.js';
import { expectClose, randomStream } from '../../support/numbers.js';
import { failureOf } from '../../support/runtime.js';

/** Unscaled, correlated columns and a category with a rare level, sorted by label. */
async function awkwardFrame(count) {
  const random = randomStream(5);
  const rows = Array.from({ length: count }, (_, i) => {
    const [a, b, kind] = [random.normal(), random.normal(), i < 3 ? 4 : random.below(4)];
    const label = 2 * a - b + (kind % 2) + random.normal();
    const classes = { two: Number(label > 0.5), three: Number(label > -1) + Number(label > 1.5) };
    return { big: 5e6 + 1e5 * a, near: a + 0.3 * b, tiny: 1e-6 * random.normal(), kind, label, ...classes };
  });
  const frame = DataFrame.fromRows(rows.sort((x, y) => x.label - y.label));
  const stages = [
    new OneHotEncoder({ inputCol: 'kind', outputCol: 'kinds', dropLast: false }),
    new VectorAssembler({ inputCols: ['big', 'kinds', 'near', 'tiny'], outputCol: 'features' }),
  ];
  return (await new Pipeline({ stages }).fit(frame)).transform(frame);
}

const finalObjective = (model) => model.summary.objectiveHistory.at(-1);

describe.each([300, 40_000])('sgd with its defaults, on %i unscaled and sorted rows', async (count) => {
  const frame = await awkwardFrame(count);
  test.each([
    [LinearRegression, {}],
    [LinearRegression, { regParam: 0.05, elasticNetParam: 0.7 }],
    [LinearRegression, { fitIntercept: false, regParam: 0.01 }],
    [LogisticRegression, { labelCol: 'two', regParam: 1e-3 }],
    [LogisticRegression, { labelCol: 'two', regParam: 0.02, elasticNetParam: 1 }],
    [LogisticRegression, { labelCol: 'three', regParam: 1e-3 }],
  ])('reaches the optimum of L-BFGS (%#)', async (Class, options) => {
    const exact = await new Class({ ...options, solver: 'l-bfgs', tol: 1e-12, maxIter: 1000 }).fit(frame);
    const model = await new Class({ ...options, solver: 'sgd' }).fit(frame);
    expectClose(finalObjective(model) / finalObjective(exact), 1, 1e-4);
    const history = model.summary.objectiveHistory;
    expect(history).toEqual(history.toSorted((a, b) => b - a));
  });

  test('recovers from a step that is far too long', async () => {
    const wild = await new LinearRegression({ solver: 'sgd', stepSize: 1e6 }).fit(frame);
    expectClose(wild.summary.r2, (await new LinearRegression().fit(frame)).summary.r2, 1e-4);
  });
});

describe('sgd reaches the optimum where its steps alone would crawl', () => {
  const noisy = Array.from({ length: 100 }, (_, i) => [
    [i / 50 - 1],
    Number(i / 50 - 1 + 0.5 * Math.sin(i * 7) > 0),
    1,
  ]);
  const twins = Array.from({ length: 500 }, (_, i) => [
    [Math.sin(i), Math.sin(i) + 0.03 * Math.cos(7 * i)],
    Math.cos(7 * i),
    1,
  ]);
  test.each([
    ['an outlier', LogisticRegression, {}, [...noisy, [[99_999], 1, 1]]],
    ['an outlier of no weight', LinearRegression, {}, [...noisy, [[1e5], 0, 0]]],
    ['L1 on correlated columns', LinearRegression, { regParam: 1e-4, elasticNetParam: 1 }, twins],
  ])('%s', async (_, Class, options, rows) => {
    const frame = DataFrame.fromRows(rows.map(([x, label, w]) => ({ features: Vectors.dense(x), label, w })));
    const fit = async (solver) =>
      (await new Class({ ...options, solver, weightCol: 'w' }).fit(frame)).coefficients;
    expectClose(await fit('sgd'), await fit('l-bfgs'), 1e-2);
  });
});

describe('every layout of the same numbers gives the same model', async () => {
  const blocks = await awkwardFrame(2000);
  const rows = blocks.select('features', 'label', 'three').collect();
  const relaid = (lay) =>
    DataFrame.fromRows(rows.map((row) => ({ ...row, features: lay(row.features.toArray()) })));
  const sparse = (size) => (cells) => {
    const stored = cells.flatMap((cell, slot) => (cell === 0 ? [] : [slot]));
    return Vectors.sparse(
      size,
      stored,
      stored.map((slot) => cells[slot]),
    );
  };
  const layouts = { dense: relaid(Vectors.dense), sparse: relaid(sparse(8)), wide: relaid(sparse(2 ** 18)) };

  test.each(Object.keys(layouts))('%s', async (name) => {
    for (const [estimator, output] of [
      [new LinearRegression({ regParam: 0.01, solver: 'l-bfgs', tol: 1e-10 }), 'prediction'],
      [new LogisticRegression({ regParam: 0.01, labelCol: 'three', tol: 1e-10 }), 'probability'],
    ]) {
      const outputs = async (frame) =>
        (await (await estimator.fit(frame)).transform(frame)).column(output).toArray();
      expectClose(await outputs(layouts[name]), await outputs(blocks), 1e-6);
    }
  });

  test('scaled one-hot blocks', async () => {
    const scaled = await (
      await new StandardScaler({ inputCol: 'features', outputCol: 'scaled' }).fit(blocks)
    ).transform(blocks);
    const r2 = async (featuresCol) =>
      (await new LinearRegression({ featuresCol, regParam: 0.1 }).fit(scaled)).summary.r2;
    expectClose(await r2('scaled'), await r2('features'), 1e-10);
  });
});

test.each([
  new LinearRegression(),
  new LinearRegression({ weightCol: 'weight' }),
  new LinearRegression({ solver: 'sgd' }),
  new LinearRegression({ loss: 'huber' }),
  new LinearRegression({ regParam: 0.1, elasticNetParam: 1, solver: 'sgd' }),
  new LogisticRegression(),
  new LinearSVC(),
])('a label that is not finite is named, even in a row that weighs nothing: %#', async (estimator) => {
  for (const bad of [NaN, Infinity, -Infinity]) {
    const features = [1, 2, 3, 4].map((x) => Vectors.dense([x]));
    const frame = DataFrame.fromColumns({ features, label: [0, 1, bad, 1], weight: [1, 1, 0, 1] });
    expect(await failureOf(() => estimator.fit(frame))).toMatchObject({
      code: 'INVALID_VALUE',
      message: expect.stringContaining(`column "label" is ${bad} in row 2. Mend`),
    });
  }
});

test('a training summary is of the model as it was fitted, whenever it is first read', async () => {
  const frame = await awkwardFrame(100);
  const estimator = new LogisticRegression({ labelCol: 'two', predictionCol: 'first' });
  const [changed, untouched] = [await estimator.fit(frame), await estimator.fit(frame)];
  estimator.setPredictionCol('second');
  changed.setThreshold(1).setPredictionCol('third');
  expect(changed.summary.predictionCol).toBe('first');
  expect(changed.summary.accuracy).toBe(untouched.summary.accuracy);
  expect(changed.copy().summary).toBe(changed.summary);
});

describe('LogisticRegression', async () => {
  const frame = await awkwardFrame(300);

  test('threshold and thresholds stand for each other', async () => {
    const model = await new LogisticRegression({ labelCol: 'two', thresholds: [0.2, 0.6] }).fit(frame);
    expectClose(model.getThreshold(), 0.75);
    for (const threshold of [0.1, 0.9]) {
      const rows = (await model.setThreshold(threshold).transform(frame)).collect();
      expect(rows.map((row) => row.prediction)).toEqual(
        rows.map((row) => Number(row.probability.get(1) > threshold)),
      );
    }
    const clash = new LogisticRegression({ labelCol: 'two', threshold: 0.1, thresholds: [1, 1] });
    expect((await failureOf(() => clash.fit(frame))).message).toContain('Set only one');
  });

  test('balanced classes equal the weights that they stand for', async () => {
    const labels = frame.column('three').toArray();
    const rows = frame
      .collect()
      .map((row) => ({ ...row, w: 1 / labels.filter((label) => label === row.three).length }));
    const fit = (options) =>
      new LogisticRegression({ labelCol: 'three', regParam: 0.01, ...options }).fit(DataFrame.fromRows(rows));
    const [balanced, weighted] = [await fit({ classWeight: 'balanced' }), await fit({ weightCol: 'w' })];
    expectClose(balanced.interceptVector, weighted.interceptVector, 1e-6);
  });

  test('a third class is refused by the binomial family, with its row', async () => {
    const error = await failureOf(() =>
      new LogisticRegression({ labelCol: 'three', family: 'binomial' }).fit(frame),
    );
    expect(error).toMatchObject({ column: 'three', row: frame.column('three').toArray().indexOf(2) });
  });

  test('a multinomial model points from coefficients to coefficientMatrix', async () => {
    const model = await new LogisticRegression({ labelCol: 'three', maxIter: 3 }).fit(frame);
    expect(model.summary.totalIterations).toBe(3);
    expect((await failureOf(() => model.coefficients)).message).toContain('coefficientMatrix');
    expect((await failureOf(() => model.summary.roc)).message).toContain('two classes');
  });

  test('evaluate summarizes other rows, even with the output columns switched off', async () => {
    const model = await new LogisticRegression({
      labelCol: 'two',
      predictionCol: '',
      probabilityCol: '',
    }).fit(frame);
    expect((await model.transform(frame)).columns).toEqual([...frame.columns, 'rawPrediction']);
    expect((await model.evaluate(frame)).areaUnderROC).toBe(model.summary.areaUnderROC);
    expect(model.summary.areaUnderROC).toBeGreaterThan(0.9);
  });
});

test('the first logistic step, which is taken from the Gram matrix, is that of a pass over the rows', async () => {
  const random = randomStream(5);
  const x = Array.from({ length: 300 }, () => [5 + random.normal(), random.normal(), 1]);
  const frame = DataFrame.fromColumns({
    features: x.map((cells) => Vectors.dense(cells)),
    label: x.map(([a, b]) => Number(a + b + random.normal() > 5.7)),
    weight: x.map((_, row) => row % 4),
  });
  const settings = { weightCol: 'weight', regParam: 0.05, maxIter: 1, fitIntercept: true };
  const short = await new LogisticRegression(settings).fit(frame);
  // An infinite bound changes no optimum, and makes the solver read the rows for its start.
  const bounded = await new LogisticRegression({ ...settings, lowerBoundsOnIntercepts: [-Infinity] }).fit(
    frame,
  );
  const [start, next] = short.summary.objectiveHistory;
  expect(start).toBeCloseTo(bounded.summary.objectiveHistory[0], 13);
  // The step is Newton's, so with the right gradient it goes most of the way.
  const best = (
    await new LogisticRegression({ ...settings, maxIter: 100 }).fit(frame)
  ).summary.objectiveHistory.at(-1);
  expect((next - best) / (start - best)).toBeLessThan(0.1);
});

test.each([true, false])(
  'sgd keeps its digits on a fit that is exact, with an intercept: %s',
  async (fitIntercept) => {
    const random = randomStream(9);
    const x = Array.from({ length: 5000 }, () => [3 + random.normal(), random.normal()]);
    const label = x.map(([a, b]) => 2 * a - b + (fitIntercept ? 7 : 0));
    const frame = DataFrame.fromColumns({ features: x.map((cells) => Vectors.dense(cells)), label });
    const model = await new LinearRegression({ solver: 'sgd', fitIntercept, tol: 0 }).fit(frame);
    expectClose([...model.coefficients.toArray(), model.intercept], [2, -1, fitIntercept ? 7 : 0], 1e-10);
    expect(Math.min(...model.summary.objectiveHistory)).toBeGreaterThanOrEqual(0);
  },
);
