// Holds each instruction set to the reference kernels, through the operations that use them.
import { describe, test } from 'vitest';
import { rowsWhere } from '../../lib/column/base.js';
import { Centres } from '../../lib/ml/linalg/centres.js';
import { scoreBayes } from '../../lib/native/bayes.js';
import { fitKMeans } from '../../lib/native/cluster.js';
import { fitLinear, predictLinear } from '../../lib/native/linear.js';
import { runSync } from '../../lib/native/run.js';
import { moments } from '../../lib/native/statistics.js';
import { expectClose, randomStream } from '../support/numbers.js';
import { FAST_SIMD, withSimd } from '../support/runtime.js';

/** Every tail of the widest register, and of four of them; then sizes around a panel and a tile. */
const LENGTHS = [...Array.from({ length: 41 }, (_, i) => i + 1), 511, 513, 1023, 1025, 2600];

function exampleOf(length, columns, width) {
  const random = randomStream(length);
  // The views start one value in, so that none is aligned, and end beside a NaN that no kernel may use.
  const doubles = (count, draw = random.normal) =>
    Float64Array.from({ length: count + 2 }, (_, i) => (i === 0 || i > count ? NaN : draw())).subarray(1, -1);
  const levels = 1 + (length % 11);
  const scales = length % 3 === 0 ? doubles(levels) : undefined;
  const blocks = [
    ...Array.from({ length: columns }, () => ({ kind: 'numeric', size: 1, values: doubles(length) })),
    { kind: 'dense', size: width, values: doubles(length * width) },
    { kind: 'oneHot', size: levels, codes: doubles(length, () => random.below(levels + 1)), scales },
  ];
  const weights = length % 2 === 0 ? doubles(length, () => 0.5 + random.uniform()) : null;
  return { features: { length, blocks }, slots: columns + width + levels, weights, doubles, random };
}

const examples = () => [
  ...LENGTHS.map((length) => exampleOf(length, length % 10, 1 + (length % 19))),
  exampleOf(300, 70, 67),
];

const SETTINGS = {
  fitIntercept: true,
  standardization: true,
  regParam: 0.1,
  elasticNetParam: 0,
  maxIter: 2,
  tol: 1e-9,
  epsilon: 1.35,
  stepSize: 1,
  batchSize: 0,
  seed: 1,
};

describe.each(FAST_SIMD)('%s agrees with the reference', (simd) => {
  async function compare(compute, tolerance = 1e-9) {
    expectClose(await withSimd(simd, compute), await withSimd('reference', compute), tolerance);
  }

  test('the rows that a mask selects', async () => {
    for (const length of [...LENGTHS, 70_001]) {
      for (const share of [0, 0.05, 0.5, 1]) {
        const random = randomStream(length);
        const mask = Uint8Array.from({ length }, () => Number(random.uniform() < share));
        await compare(() => runSync(rowsWhere(mask)), 0);
      }
    }
  });

  test('moments', async () => {
    for (const { features, weights } of examples()) {
      await compare(() => Object.values(runSync(moments({ matrix: features, weights }))), 1e-13);
    }
  });

  test.each([
    ['squared', 'normal', 0],
    ['squared', 'sgd', 0],
    ['huber', 'l-bfgs', 0],
    ['logistic', 'l-bfgs', 2],
    ['softmax', 'l-bfgs', 3],
    ['hinge', 'l-bfgs', 2],
  ])('two steps of %s loss by %s', async (loss, solver, classes) => {
    for (const { features, weights, doubles, random } of examples()) {
      const labels =
        classes > 0 ? doubles(features.length, () => random.below(classes)) : doubles(features.length);
      const rest = { classWeights: new Float64Array(classes).fill(1) };
      await compare(() =>
        Object.values(runSync(fitLinear({ ...SETTINGS, ...rest, features, labels, weights, loss, solver }))),
      );
    }
  });

  // Either side of where strips take over, ragged strips and blocks, and rows around the depth of a patch and a tile.
  test.each([
    [1, 768],
    [63, 767],
    [129, 769],
    [130, 864],
    [257, 770],
    [513, 791],
    [600, 865],
  ])('the normal equations of %i rows and %i columns', async (length, columns) => {
    const { features, weights, doubles } = exampleOf(length, columns - 3, 3);
    const problem = { ...SETTINGS, features, weights, labels: doubles(length) };
    await compare(() => Object.values(runSync(fitLinear({ ...problem, loss: 'squared', solver: 'normal' }))));
  });

  test.each(['squared', 'logistic'])('two steps of %s loss on a wide table of columns', async (loss) => {
    // Every tail of a register, and every size of the last group of columns.
    for (const length of [2, 3, 4, 5, 6, 7, 8, 9, 127, 130, 1025]) {
      const { features, weights, doubles, random } = exampleOf(length, 513 + (length % 4), 1);
      const problem = {
        ...SETTINGS,
        features: { length, blocks: features.blocks.slice(0, -1) },
        labels: doubles(length, () => random.below(2)),
        classWeights: new Float64Array(loss === 'logistic' ? 2 : 0).fill(1),
      };
      await compare(() => Object.values(runSync(fitLinear({ ...problem, weights, loss, solver: 'l-bfgs' }))));
    }
  });

  test.each([
    ['identity', 1, 1],
    ['logistic', 1, 2],
    ['softmax', 3, 3],
  ])('%s predictions', async (link, outputs, width) => {
    for (const { features, slots, doubles } of examples()) {
      const model = { link, coefficients: doubles(outputs * slots), intercepts: doubles(outputs) };
      await compare(() => {
        const raw = new Float64Array(features.length * width);
        const probability = new Float64Array(link === 'identity' ? 0 : raw.length);
        runSync(predictLinear({ ...model, features, raw, probability }));
        return [raw, probability];
      }, 1e-13);
    }
  });

  test.each(['squared', 'scaled', 'product'])('%s terms against centres', async (term) => {
    for (const { features, slots, doubles, random } of examples()) {
      // Up to a wide patch and two narrow ones, with every amount of padding.
      const numClasses = 1 + (features.length % 23);
      const values = doubles(numClasses * slots);
      const scales = doubles(term === 'scaled' ? values.length : 0, random.uniform);
      await compare(() => {
        const centres = runSync(new Centres(term, numClasses, values, scales).tableFor(features));
        const [raw, probability] = [0, 1].map(() => new Float64Array(features.length * numClasses));
        const likelihood = { centres, offsets: new Float64Array(numClasses) };
        runSync(scoreBayes({ features, modelType: 'gaussian', numClasses, likelihood, raw, probability }));
        return [centres.values, raw];
      }, 1e-13);
    }
  });

  test.each([false, true])('two steps of k-means, by cosine: %s', async (byCosine) => {
    for (const { features, weights } of examples()) {
      const k = Math.min(features.length, 2 + (features.length % 21));
      const settings = { k, byCosine, initMode: 'random', initSteps: 1, maxIter: 2, tol: -1, seed: 1 };
      await compare(() => Object.values(runSync(fitKMeans({ ...settings, features, weights }))), 1e-12);
    }
  });

  test('the sigmoid keeps its digits down to the smallest probabilities', async () => {
    const values = Float64Array.from({ length: 14_001 }, (_, i) => (i - 7000) / 10.007);
    const features = { length: values.length, blocks: [{ kind: 'numeric', size: 1, values }] };
    const [raw, probability] = [new Float64Array(2 * values.length), new Float64Array(2 * values.length)];
    const model = { link: 'logistic', coefficients: Float64Array.of(1), intercepts: Float64Array.of(0) };
    await withSimd(simd, () => runSync(predictLinear({ ...model, features, raw, probability })));
    const ratios = probability.map((value, i) => value * (1 + Math.exp(-raw[i])));
    expectClose(
      ratios,
      ratios.map(() => 1),
      2e-15,
    );
  });
});
