/** The fit that the linear models share. */
import type { VectorColumn } from '../../column/vector-column.js';
import { fitLinear } from '../../native/linear.js';
import type { LinearFit, LinearProblem } from '../../native/linear.js';
import type { Task } from '../../native/task.js';
import { refuseNonFiniteValues, type ExampleColumns } from '../prediction/examples.js';
import type { FitContext } from '../stage/estimator.js';
import type { Site } from '../stage/site.js';

/** The solver keeps some thirty vectors of this many doubles. */
const MOST_COEFFICIENTS = 2 ** 26;

export function checkCoefficientCount(site: Site, count: number): void {
  if (count <= MOST_COEFFICIENTS) return;
  const message = `${count} coefficients are more than ${MOST_COEFFICIENTS}. Use fewer features or classes.`;
  throw site.error('LIMIT_EXCEEDED', message);
}

/** Fits, or says which label or feature was in the way. */
export function* fitCoefficients(
  site: Site,
  { featuresCol, labelCol }: ExampleColumns,
  problem: LinearProblem & { features: VectorColumn },
  { reporter, lastFit }: FitContext,
): Task<LinearFit> {
  checkCoefficientCount(site, problem.features.size);
  const trail = lastFit && ((lastFit.find(problem) as Float64Array | undefined) ?? new Float64Array());
  const result = yield* fitLinear(trail ? { ...problem, trail } : problem, reporter);
  if (!result) {
    yield* refuseNonFiniteValues(site, labelCol, problem.labels);
    return yield* site.refuseUnsummable(featuresCol, problem.features);
  }
  // A model's summary holds on to the fit, and must not keep megabytes of trail alive.
  const { trail: walked, ...fit } = result;
  lastFit?.keep(problem, walked);
  if (fit.coefficients.every(Number.isFinite) && fit.intercepts.every(Number.isFinite)) return fit;
  throw site.error(
    'DIVERGED',
    'the coefficients are too large to hold. Scale the features and the label towards 1.',
  );
}
