import { Vector } from '../../column/vector.js';
import type { Dataset } from '../../frame/engine.js';
import type { RunOptions } from '../../native/progress.js';
import { inSlices, type Task } from '../../native/task.js';
import { is } from '../../options.js';
import { fitCoefficients } from '../linear/fit.js';
import { linearRow, marginsRow } from '../linear/one-row.js';
import { linearParams } from '../linear/params.js';
import { savedCoefficients } from '../linear/saved-form.js';
import { linearMargins, shareLinear } from '../linear/scoring.js';
import { doubleFromJson, doubleJson, param, type Accessors } from '../params/param.js';
import { rawClassifierParams } from '../params/shared.js';
import type { StageReader } from '../persistence/reader.js';
import { define } from '../persistence/registry.js';
import type { Sharing } from '../prediction/contributions.js';
import { readClassExamples } from '../prediction/examples.js';
import { classifierSignature, RawClassificationModel, type Features } from '../prediction/model.js';
import { onTrainingRows, summarize, summaryOf } from '../prediction/summary.js';
import { Estimator, type FitContext } from '../stage/estimator.js';
import type { Signature } from '../stage/signature.js';
import type { Site } from '../stage/site.js';
import type { Step } from '../stage/step.js';
import { ClassificationSummary, ClassificationTrainingSummary } from './summary.js';

const { regParam, fitIntercept, standardization, maxIter, tol, aggregationDepth, maxBlockSizeInMB } =
  linearParams;

const params = {
  ...rawClassifierParams,
  ...{ regParam, fitIntercept, standardization, tol, aggregationDepth, maxBlockSizeInMB },
  maxIter: { ...maxIter, doc: 'The most iterations.' },
  threshold: param.of(
    is.numberOrInfinity,
    doubleJson,
    doubleFromJson,
  )('It predicts 1 where the margin is above this.', 0),
};
type Params = typeof params;

const DATA = { coefficients: 'vector', intercept: 'double' } as const;

const HINGE = {
  loss: 'hinge',
  solver: 'l-bfgs',
  elasticNetParam: 0,
  stepSize: 1,
  batchSize: 0,
  seed: 0,
} as const;

export interface LinearSVC extends Accessors<Params> {}

/** A linear support vector machine for two classes: the hinge loss, with an optional L2 penalty. */
export class LinearSVC extends Estimator<Params, LinearSVCModel> {
  static {
    define(this, { className: 'org.apache.spark.ml.classification.LinearSVC', params });
  }

  protected signatures(): Signature[] {
    return [classifierSignature(this.extractParamMap())];
  }

  protected *train(site: Site, context: FitContext): Task<LinearSVCModel> {
    const values = this.extractParamMap();
    const examples = yield* readClassExamples(site, values, 2);
    const problem = { ...values, ...examples, ...HINGE };
    const fit = yield* fitCoefficients(site, values, problem, context);

    const model = new LinearSVCModel(new Vector(examples.features.size, fit.coefficients), fit.intercepts[0]);
    model.labels = examples.classNames;
    model.trainingSummary = onTrainingRows(
      model,
      this,
      site.table,
      (subject) => new ClassificationTrainingSummary(subject, [...fit.objectiveHistory]),
    );
    return model;
  }
}

export interface LinearSVCModel extends Accessors<Params> {}

export class LinearSVCModel extends RawClassificationModel<Params> {
  static {
    define(this, {
      className: 'org.apache.spark.ml.classification.LinearSVCModel',
      params,
      data: DATA,
      read,
    });
  }

  readonly numFeatures: number;
  readonly numClasses = 2;
  /** @internal */
  trainingSummary?: () => ClassificationTrainingSummary;

  /** @internal */
  constructor(
    readonly coefficients: Vector,
    readonly intercept: number,
  ) {
    super();
    this.numFeatures = coefficients.size;
  }

  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): ClassificationTrainingSummary {
    return summaryOf(this, this.trainingSummary);
  }

  /** A summary on other rows. */
  evaluate(data: Dataset, options: RunOptions = {}): Promise<ClassificationSummary> {
    return summarize(this, data, options, ClassificationSummary);
  }

  protected steps(): Step[] {
    const step = this.classifying(
      { cutoff: this.getThreshold() },
      (features) => this.rawScores(features),
      (row, features) => [marginsRow(row, linearRow(row, features, this))],
    );
    return [step];
  }

  protected override share(sharing: Sharing, classIndex: number): Task<number> {
    return shareLinear(sharing, this.coefficients, this.intercept, classIndex === 0 ? -1 : 1);
  }

  private *rawScores(features: Features): Task<Float64Array[]> {
    const margins = yield* linearMargins(features, this);
    const raw = new Float64Array(2 * margins.length);
    yield* inSlices(margins.length, (begin, end) => {
      for (let row = begin; row < end; row++) {
        raw[2 * row] = 0 - margins[row];
        raw[2 * row + 1] = margins[row];
      }
    });
    return [raw];
  }
}

async function read(saved: StageReader): Promise<LinearSVCModel> {
  const { coefficients, intercept } = await saved.data(DATA);
  return new LinearSVCModel(savedCoefficients(saved, coefficients, intercept), intercept);
}
