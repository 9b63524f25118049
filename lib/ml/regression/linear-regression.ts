import { Vector } from '../../column/vector.js';
import { KindlingError } from '../../errors.js';
import type { Dataset } from '../../frame/engine.js';
import type { RunOptions } from '../../native/progress.js';
import type { Task } from '../../native/task.js';
import { fitCoefficients } from '../linear/fit.js';
import { linearRow } from '../linear/one-row.js';
import { linearParams } from '../linear/params.js';
import { savedCoefficients } from '../linear/saved-form.js';
import { linearMargins, shareLinear } from '../linear/scoring.js';
import { beyondSpark, param, type Accessors } from '../params/param.js';
import { predictorParams } from '../params/shared.js';
import type { StageReader } from '../persistence/reader.js';
import { define } from '../persistence/registry.js';
import type { Sharing } from '../prediction/contributions.js';
import { readUncheckedExamples } from '../prediction/examples.js';
import { RegressionModel, regressorSignature, type Features } from '../prediction/model.js';
import { onTrainingRows, summarize, summaryOf } from '../prediction/summary.js';
import { Estimator, type FitContext } from '../stage/estimator.js';
import type { RowBuilder, RowNumber, RowVector } from '../stage/row.js';
import type { Signature } from '../stage/signature.js';
import type { Site } from '../stage/site.js';
import { LinearRegressionSummary, LinearRegressionTrainingSummary } from './linear-regression-summary.js';

const params = {
  ...predictorParams,
  ...linearParams,
  solver: beyondSpark(
    param.choice(
      'auto',
      'normal',
      'l-bfgs',
      'sgd',
    )('"auto" is "normal" up to 4,096 features, then "l-bfgs".', 'auto'),
    'sgd',
  ),
  loss: param.choice('squaredError', 'huber')('"huber" gives outliers less pull.', 'squaredError'),
  epsilon: param.double({ above: 1 })(
    'For "huber": how many scales from the fit a row becomes an outlier.',
    1.35,
  ),
};
type Params = typeof params;

const DATA = { intercept: 'double', coefficients: 'vector', scale: 'double' } as const;

const MOST_NORMAL_FEATURES = 4096;

export interface LinearRegression extends Accessors<Params> {}

/** Least squares or Huber regression, with an optional L1 and L2 penalty. */
export class LinearRegression extends Estimator<Params, LinearRegressionModel> {
  static {
    define(this, { className: 'org.apache.spark.ml.regression.LinearRegression', params });
  }

  protected signatures(): Signature[] {
    const values = this.extractParamMap();
    if (
      values.loss === 'huber' &&
      (values.elasticNetParam > 0 || !['auto', 'l-bfgs'].includes(values.solver))
    ) {
      const message =
        'LinearRegression: the "huber" loss needs solver "auto" or "l-bfgs", and elasticNetParam 0.';
      throw new KindlingError('INVALID_ARGUMENT', message);
    }
    return [regressorSignature(values)];
  }

  protected *train(site: Site, context: FitContext): Task<LinearRegressionModel> {
    const values = this.extractParamMap();
    const examples = yield* readUncheckedExamples(site, values);
    const { size } = examples.features;
    if (values.solver === 'normal' && size > MOST_NORMAL_FEATURES) {
      const message = `the normal solver takes up to ${MOST_NORMAL_FEATURES} features, not ${size}. Use "l-bfgs".`;
      throw site.error('LIMIT_EXCEEDED', message, values.featuresCol);
    }
    const loss = values.loss === 'huber' ? 'huber' : 'squared';
    const automatic = loss === 'squared' && size <= MOST_NORMAL_FEATURES ? 'normal' : 'l-bfgs';
    const problem = {
      ...values,
      ...examples,
      loss,
      solver: values.solver === 'auto' ? automatic : values.solver,
    } as const;
    const fit = yield* fitCoefficients(site, values, problem, context);

    const model = new LinearRegressionModel(new Vector(size, fit.coefficients), fit.intercepts[0], fit.scale);
    model.trainingSummary = onTrainingRows(
      model,
      this,
      site.table,
      (subject) => new LinearRegressionTrainingSummary(subject, [...fit.objectiveHistory], problem),
    );
    return model;
  }
}

export interface LinearRegressionModel extends Accessors<Params> {}

export class LinearRegressionModel extends RegressionModel<Params> {
  static {
    define(this, {
      className: 'org.apache.spark.ml.regression.LinearRegressionModel',
      params,
      data: DATA,
      read,
    });
  }

  readonly numFeatures: number;
  /** @internal */
  trainingSummary?: () => LinearRegressionTrainingSummary;

  /** @internal */
  constructor(
    readonly coefficients: Vector,
    readonly intercept: number,
    /** The spread of the residuals that Huber's loss estimated, and otherwise 1. */
    readonly scale = 1,
  ) {
    super();
    this.numFeatures = coefficients.size;
  }

  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): LinearRegressionTrainingSummary {
    return summaryOf(this, this.trainingSummary);
  }

  /** A summary on other rows. */
  evaluate(data: Dataset, options: RunOptions = {}): Promise<LinearRegressionSummary> {
    return summarize(this, data, options, LinearRegressionSummary);
  }

  protected predictAll(features: Features): Task<Float64Array> {
    return linearMargins(features, this);
  }

  protected override share(sharing: Sharing): Task<number> {
    return shareLinear(sharing, this.coefficients, this.intercept);
  }

  protected override predictRow(row: RowBuilder, features: RowVector): RowNumber {
    return linearRow(row, features, this);
  }
}

async function read(saved: StageReader): Promise<LinearRegressionModel> {
  // Spark added the scale in 2.3.
  const { coefficients, intercept, scale } = await saved.data({ ...DATA, scale: { optional: 'double' } });
  return new LinearRegressionModel(savedCoefficients(saved, coefficients, intercept), intercept, scale ?? 1);
}
