/** Fits and scores linear models. */
import { storedCells, type Matrix } from './matrix.js';
import { operation } from './task.js';

export interface LinearProblem {
  features: Matrix & { readonly size: number };
  labels: Float64Array;
  weights: Float64Array | null;
  loss: 'squared' | 'huber' | 'logistic' | 'softmax' | 'hinge';
  solver: 'normal' | 'l-bfgs' | 'sgd';
  fitIntercept: boolean;
  standardization: boolean;
  regParam: number;
  elasticNetParam: number;
  maxIter: number;
  tol: number;
  stepSize: number;
  batchSize: number;
  seed: number;
  epsilon?: number;
  /** The total weight of each class. */
  classWeights?: Float64Array;
  /** For each coefficient vector, a bound for every slot and then for the intercept. */
  lower?: Float64Array;
  upper?: Float64Array;
  /** That of a fit which differs only in `maxIter` and `tol`, to save passes; or an empty one, to start one. */
  trail?: Float64Array;
}

export interface LinearFit {
  /** One vector for each class under softmax, and otherwise one. */
  coefficients: Float64Array;
  intercepts: Float64Array;
  scale: number;
  objectiveHistory: Float64Array;
}

/** Only the normal equations take a known time. Their kernel makes some 32 products in the time of one item. */
function normalEquationsWork({ features, solver, regParam, elasticNetParam }: LinearProblem): number {
  if (solver !== 'normal' || regParam * elasticNetParam > 0) return Infinity;
  const slots = features.size;
  return (features.length + slots) * Math.max(1, slots ** 2 / 32);
}

/** Null if the features, or the squares of features or labels, are not finite. */
export const fitLinear = operation<LinearProblem, (LinearFit & { trail: Float64Array }) | null>(
  'fitLinear',
  normalEquationsWork,
);

/** The diagonal of the inverse of X'WX for the normal solver, the intercept last. Null if it is singular. */
export const coefficientSpreads = operation<LinearProblem, Float64Array | null>('coefficientSpreads');

export type Link = 'identity' | 'logistic' | 'softmax';

/** Fills `raw` and `probability`. Gives the first row whose margin is not finite, or null. */
export const predictLinear = operation<
  {
    features: Matrix;
    link: Link;
    coefficients: Float64Array;
    intercepts: Float64Array;
    raw: Float64Array;
    /** Empty for the identity link, and where it is not wanted. */
    probability: Float64Array;
  },
  number | null
>('predictLinear', ({ features, intercepts, raw }) => storedCells(features) * intercepts.length + raw.length);
