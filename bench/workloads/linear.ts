/** Linear models. */
import { LinearRegression, LogisticRegression } from 'kindling-ml';
import { MulticlassClassificationEvaluator, RegressionEvaluator } from 'kindling-ml';
import type { LinearRegressionModel, LogisticRegressionModel } from 'kindling-ml';
import type { SplitTable } from '../data/columns.js';
import { tenfoldDense } from '../data/dense.js';
import { DENSE, ONE_HOT, realShapes, SMALL, WIDE, type Shape } from '../data/shapes.js';
import type { Workload } from '../workload.js';
import { leanestPeers, training } from './training.js';

const L2 = 0.001;

const BY_GRADIENTS = ['oneDAL newton-cg', 'oneDAL lbfgs', 'scikit-learn lbfgs'];
const ON_WIDE = ['oneDAL newton-cg', 'oneDAL lbfgs, wide', 'scikit-learn lbfgs, wide'];
const BY_HESSIANS = ['scikit-learn newton-cholesky', 'glum'];

function logisticOn(
  shape: Shape,
  peers: string[],
  tol?: number,
): Workload<SplitTable & { l2: number }, LogisticRegressionModel> {
  const logLoss = new MulticlassClassificationEvaluator({ metricName: 'logLoss' });
  return {
    name: `logistic-${shape.name}${tol ? '-loose' : ''}`,
    description: `${shape.description}; L2 ${L2}, unstandardized, ${tol ? `with tol ${tol}` : 'to convergence'}`,
    input: async () => ({ ...(await shape.table()), l2: L2 }),
    ours: (input) =>
      training(
        input,
        (data) => new LogisticRegression({ regParam: L2, standardization: false, tol }).fit(data),
        async (model, rows) =>
          (await logLoss.evaluate(await model.transform(await rows('train')))) +
          (L2 / 2) * model.coefficients.dot(model.coefficients),
      ),
    peerFile: 'linear',
    peers,
    quality: { name: 'objective', matches: (ours, peer) => ours <= peer + 1e-6 },
    leastSpeedup: 1,
    mostExtraMemory: leanestPeers,
  };
}

function leastSquaresOn(
  shape: Shape,
  solver: 'auto' | 'sgd' = 'auto',
): Workload<SplitTable, LinearRegressionModel> {
  return {
    name: `least-squares-${shape.name}`,
    description: `${shape.description}, the label taken as a number; default solver`,
    input: shape.table,
    ours: (input) =>
      training(
        input,
        (data) => new LinearRegression({ solver }).fit(data),
        async (model, rows) => new RegressionEvaluator().evaluate(await model.transform(await rows('test'))),
      ),
    peerFile: 'linear',
    peers: ['oneDAL least squares', 'scikit-learn least squares'],
    quality: { name: 'held-out RMSE', matches: (ours, peer) => Math.abs(ours - peer) <= 1e-9 },
    leastSpeedup: 1,
    mostExtraMemory: leanestPeers,
  };
}

export const LINEAR_WORKLOADS: readonly Workload[] = [
  {
    ...logisticOn(DENSE, [...BY_GRADIENTS, ...BY_HESSIANS]),
    headline: 'Logistic regression',
    tenfold: async () => ({ ...(await tenfoldDense()), l2: L2 }),
    quality: { name: 'objective', matches: (ours, peer) => Math.abs(ours - peer) <= 1e-6 },
    leastSpeedup: 3,
  },
  // Each shape has the peers that suit it: Hessians are slow when wide, and gradients when unscaled.
  logisticOn(WIDE, ON_WIDE),
  // Spark's tolerance takes the objective to within 1e-12 of the optimum here. This one stops at 3e-7, and the L-BFGS peers at 1e-6.
  logisticOn(WIDE, ON_WIDE, 1e-3),
  logisticOn(ONE_HOT, BY_GRADIENTS),
  logisticOn(SMALL, [...BY_GRADIENTS, ...BY_HESSIANS]),
  ...realShapes({ oneHot: true }).map((shape) => logisticOn(shape, BY_HESSIANS)),
  { ...leastSquaresOn(DENSE), headline: 'Linear regression', tenfold: tenfoldDense, leastSpeedup: 1.5 },
  ...[WIDE, SMALL, ...realShapes({ oneHot: false })].map((shape) => leastSquaresOn(shape)),
  {
    ...leastSquaresOn(DENSE, 'sgd'),
    name: 'sgd',
    headline: 'SGD',
    description: `${DENSE.description}; SGD with default settings, and 5 epochs for the peer`,
    tenfold: tenfoldDense,
    peers: ['scikit-learn sgd'],
    quality: { name: 'held-out RMSE', matches: (ours, peer) => ours <= 1.01 * peer },
    leastSpeedup: 3,
  },
];
