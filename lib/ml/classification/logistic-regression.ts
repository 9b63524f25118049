import { Vector } from '../../column/vector.js';
import { KindlingError, shown } from '../../errors.js';
import type { Dataset } from '../../frame/engine.js';
import type { LinearFit } from '../../native/linear.js';
import type { RunOptions } from '../../native/progress.js';
import { warn } from '../../native/runtime.js';
import type { Task } from '../../native/task.js';
import { DenseMatrix } from '../linalg/matrix.js';
import { checkCoefficientCount, fitCoefficients } from '../linear/fit.js';
import { logisticRow, softmaxRow } from '../linear/one-row.js';
import { linearParams } from '../linear/params.js';
import { checkSavedCoefficients } from '../linear/saved-form.js';
import { scoreLinear, shareLinear } from '../linear/scoring.js';
import { beyondSpark, param, type Accessors } from '../params/param.js';
import type { Params as HasParams } from '../params/params.js';
import { classifierParams } from '../params/shared.js';
import type { StageReader } from '../persistence/reader.js';
import type { RecordOf } from '../persistence/record-types.js';
import { define } from '../persistence/registry.js';
import type { Sharing } from '../prediction/contributions.js';
import { readClassExamples } from '../prediction/examples.js';
import { checkThresholds, ClassificationModel, classifierSignature } from '../prediction/model.js';
import type { ClassScores, Features } from '../prediction/model.js';
import type { RowScores } from '../prediction/row-scores.js';
import { onTrainingRows, summarize, summaryOf } from '../prediction/summary.js';
import { Estimator, type FitContext } from '../stage/estimator.js';
import type { RowBuilder, RowVector } from '../stage/row.js';
import type { Signature } from '../stage/signature.js';
import type { Site } from '../stage/site.js';
import { boundParams, readBounds } from './coefficient-bounds.js';
import { ClassificationSummary, ClassificationTrainingSummary } from './summary.js';

const params = {
  ...classifierParams,
  ...linearParams,
  ...boundParams,
  family: param.choice(
    'auto',
    'binomial',
    'multinomial',
  )('"auto" is "binomial" for up to two classes.', 'auto'),
  threshold: {
    ...param.double({ min: 0, max: 1 })(
      'A binomial model predicts 1 where its probability is above this.',
      0.5,
    ),
    replaces: 'thresholds',
  },
  thresholds: { ...classifierParams.thresholds, replaces: 'threshold' },
  solver: beyondSpark(param.choice('l-bfgs', 'sgd')('The solver. Both reach the same optimum.', 'l-bfgs')),
};
type Params = typeof params;

const DATA = {
  numClasses: 'integer',
  numFeatures: 'integer',
  interceptVector: 'vector',
  coefficientMatrix: 'matrix',
  isMultinomial: 'boolean',
} as const;

/** `threshold`, or the one that two `thresholds` amount to. */
function binaryThreshold(stage: HasParams<Params>): number {
  const { threshold, thresholds } = stage.extractParamMap();
  if (!thresholds) return threshold;
  checkThresholds(stage.name, thresholds, 2);
  const implied = 1 / (1 + thresholds[0] / thresholds[1]);
  if (!stage.isSet('threshold') || Math.abs(implied - threshold) < 1e-5) return implied;
  const message = `${stage.name}: threshold is ${threshold}, but thresholds amount to ${implied}. Set only one of them.`;
  throw new KindlingError('INVALID_ARGUMENT', message);
}

/** `thresholds`, or the two that a `threshold` amounts to. */
function classThresholds(stage: HasParams<Params>): readonly number[] | undefined {
  const { threshold, thresholds } = stage.extractParamMap();
  return thresholds ?? (stage.isSet('threshold') ? [1 - threshold, threshold] : undefined);
}

/** With one class the likelihood has no maximum. Like Spark, make that class certain. */
function certainFit(only: number, outputs: number, slots: number, isMultinomial: boolean): LinearFit {
  const intercepts = new Float64Array(outputs);
  intercepts[isMultinomial ? only : 0] = isMultinomial || only === 1 ? Infinity : -Infinity;
  return {
    coefficients: new Float64Array(outputs * slots),
    intercepts,
    scale: 1,
    objectiveHistory: Float64Array.of(0),
  };
}

export interface LogisticRegression extends Omit<Accessors<Params>, 'getThreshold' | 'getThresholds'> {}

/** Binomial or multinomial logistic regression, with an optional L1 and L2 penalty or with bounds. */
export class LogisticRegression extends Estimator<Params, LogisticRegressionModel> {
  static {
    define(this, { className: 'org.apache.spark.ml.classification.LogisticRegression', params });
  }

  getThreshold(): number {
    return binaryThreshold(this);
  }

  getThresholds(): readonly number[] | undefined {
    return classThresholds(this);
  }

  protected signatures(): Signature[] {
    if (this.isSet('threshold')) binaryThreshold(this);
    return [classifierSignature(this.extractParamMap())];
  }

  protected *train(site: Site, context: FitContext): Task<LogisticRegressionModel> {
    const values = this.extractParamMap();
    const examples = yield* readClassExamples(site, values, values.family === 'binomial' ? 2 : undefined);
    const { classWeights } = examples;
    checkThresholds(this.name, values.thresholds, classWeights.length);
    const isMultinomial = values.family === 'multinomial' || classWeights.length > 2;
    const [outputs, slots] = [isMultinomial ? classWeights.length : 1, examples.features.size];
    checkCoefficientCount(site, outputs * slots);

    const bounds = readBounds(site, values, outputs, slots);
    const only = classWeights.findIndex((weight) => weight > 0);
    const hasOneClass = only === classWeights.findLastIndex((weight) => weight > 0);
    if (hasOneClass) {
      yield* site.refuseNonFinite(values.featuresCol, examples.features);
      warn(
        `LogisticRegression: every label in column ${shown(values.labelCol)} is ${only}, so there is nothing to learn.`,
      );
    }
    const problem = {
      ...values,
      ...examples,
      ...bounds,
      loss: isMultinomial ? 'softmax' : 'logistic',
    } as const;
    const fit =
      hasOneClass && values.fitIntercept && !bounds
        ? certainFit(only, outputs, slots, isMultinomial)
        : yield* fitCoefficients(site, values, problem, context);

    const coefficients = new DenseMatrix(outputs, slots, fit.coefficients);
    const model = new LogisticRegressionModel(
      coefficients,
      new Vector(outputs, fit.intercepts),
      isMultinomial,
    );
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

export interface LogisticRegressionModel extends Omit<Accessors<Params>, 'getThreshold' | 'getThresholds'> {}

export class LogisticRegressionModel extends ClassificationModel<Params> {
  static {
    define(this, {
      className: 'org.apache.spark.ml.classification.LogisticRegressionModel',
      params,
      data: DATA,
      read,
    });
  }

  readonly numFeatures: number;
  readonly numClasses: number;
  /** @internal */
  trainingSummary?: () => ClassificationTrainingSummary;

  /** @internal */
  constructor(
    /** A row for each class, or one row for a binomial model. */
    readonly coefficientMatrix: DenseMatrix,
    readonly interceptVector: Vector,
    readonly isMultinomial: boolean,
  ) {
    super();
    this.numFeatures = coefficientMatrix.numCols;
    this.numClasses = isMultinomial ? coefficientMatrix.numRows : 2;
  }

  get coefficients(): Vector {
    this.refuseMultinomial('coefficients', 'coefficientMatrix');
    return this.coefficientMatrix.row(0);
  }

  get intercept(): number {
    this.refuseMultinomial('intercept', 'interceptVector');
    return this.interceptVector.get(0);
  }

  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): ClassificationTrainingSummary {
    return summaryOf(this, this.trainingSummary);
  }

  getThreshold(): number {
    return binaryThreshold(this);
  }

  getThresholds(): readonly number[] | undefined {
    return classThresholds(this);
  }

  /** A summary on other rows. */
  evaluate(data: Dataset, options: RunOptions = {}): Promise<ClassificationSummary> {
    return summarize(this, data, options, ClassificationSummary);
  }

  protected override decisionRule(): { thresholds?: readonly number[]; cutoff?: number } {
    return this.isMultinomial ? super.decisionRule() : { cutoff: this.getThreshold() };
  }

  protected scoreAll(features: Features): Task<ClassScores> {
    const link = this.isMultinomial ? 'softmax' : 'logistic';
    return scoreLinear(features, link, this.coefficientMatrix.values, this.interceptVector.toFloat64Array());
  }

  protected override scoreRow(row: RowBuilder, features: RowVector): RowScores {
    const form = this.isMultinomial ? softmaxRow : logisticRow;
    return form(row, features, this.coefficientMatrix.values, this.interceptVector.toFloat64Array());
  }

  protected override share(sharing: Sharing, classIndex: number): Task<number> {
    const [row, scale] = this.isMultinomial ? [classIndex, 1] : [0, classIndex === 0 ? -1 : 1];
    return shareLinear(sharing, this.coefficientMatrix.row(row), this.interceptVector.get(row), scale);
  }

  private refuseMultinomial(asked: string, instead: string): void {
    if (!this.isMultinomial) return;
    throw new KindlingError(
      'UNSUPPORTED',
      `${this.name}: a multinomial model has no single ${asked}. Use ${instead}.`,
    );
  }
}

/** Before 2.1 a model was always binomial. */
async function readData(saved: StageReader): Promise<RecordOf<typeof DATA>> {
  if (!saved.isBefore(2, 1)) return saved.data(DATA);
  const { numClasses, numFeatures } = DATA;
  const { intercept, coefficients, ...counts } = await saved.data({
    numClasses,
    numFeatures,
    intercept: 'double',
    coefficients: 'vector',
  });
  return {
    ...counts,
    interceptVector: new Vector(1, Float64Array.of(intercept)),
    coefficientMatrix: new DenseMatrix(1, coefficients.size, coefficients.toFloat64Array()),
    isMultinomial: false,
  };
}

async function read(saved: StageReader): Promise<LogisticRegressionModel> {
  const { coefficientMatrix, interceptVector, isMultinomial, numClasses, numFeatures } =
    await readData(saved);
  const outputs = isMultinomial ? numClasses : 1;
  const { numRows, numCols, values } = coefficientMatrix;
  const consistent =
    outputs > 0 && numRows === outputs && interceptVector.size === outputs && numCols === numFeatures;
  saved.check(consistent, 'its coefficients do not match its numbers of classes and features');
  checkSavedCoefficients(saved, values, interceptVector.values);
  return new LogisticRegressionModel(coefficientMatrix, interceptVector, isMultinomial);
}
