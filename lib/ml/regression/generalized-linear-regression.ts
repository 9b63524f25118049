import { NumberColumn } from '../../column/number-column.js';
import { Vector } from '../../column/vector.js';
import type { Dataset } from '../../frame/engine.js';
import { fitGlm, glmMeans, type FamilyAndLink, type GlmFit } from '../../native/glm.js';
import type { RunOptions } from '../../native/progress.js';
import { warn } from '../../native/runtime.js';
import type { Task } from '../../native/task.js';
import { linearRow } from '../linear/one-row.js';
import { savedCoefficients } from '../linear/saved-form.js';
import { linearMargins, shareLinear } from '../linear/scoring.js';
import type { Accessors, Values } from '../params/param.js';
import type { StageReader } from '../persistence/reader.js';
import { define } from '../persistence/registry.js';
import type { Sharing } from '../prediction/contributions.js';
import { finiteValues } from '../prediction/examples.js';
import { PredictionModel, regressorSignature } from '../prediction/model.js';
import { onTrainingRows, summarize, summaryOf } from '../prediction/summary.js';
import { Estimator, type FitContext } from '../stage/estimator.js';
import type { OneRow } from '../stage/row.js';
import { numericInputs, type Signature } from '../stage/signature.js';
import type { Site } from '../stage/site.js';
import type { Batch, BatchResult, Step } from '../stage/step.js';
import { familyAndLinkOf, meanFunctionOf } from './glm/family.js';
import { glmParams as params, readProblem, type GlmParams as Params } from './glm/problem.js';
import {
  GeneralizedLinearRegressionSummary,
  GeneralizedLinearRegressionTrainingSummary,
} from './glm/summary.js';

const DATA = { intercept: 'double', coefficients: 'vector' } as const;

/** Each iteration solves the normal equations. */
const MOST_FEATURES = 4096;

function signatureOf(values: Values<Params>): Signature {
  const { inputs, training, outputs } = regressorSignature(values);
  return {
    inputs: [...inputs, ...numericInputs(values.offsetCol)],
    training,
    outputs: [{ name: values.linkPredictionCol ?? '', type: 'double' }, ...outputs],
  };
}

/** Whether the last iteration that was allowed changed some estimate by over a hundredth of the largest. */
function isStillMoving(
  { estimates, previous, iterations }: GlmFit,
  { maxIter, tol }: Values<Params>,
): boolean {
  const largest = (values: Float64Array): number =>
    values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const change = largest(previous.map((before, at) => estimates[at] - before));
  return iterations === maxIter && change > Math.max(tol, largest(estimates) / 100);
}

export interface GeneralizedLinearRegression extends Accessors<Params> {}

/** Regression for counts, shares, amounts and the like: a link turns the label's mean into a linear function. */
export class GeneralizedLinearRegression extends Estimator<Params, GeneralizedLinearRegressionModel> {
  static {
    define(this, { className: 'org.apache.spark.ml.regression.GeneralizedLinearRegression', params });
  }

  protected signatures(): Signature[] {
    const values = this.extractParamMap();
    familyAndLinkOf(this.name, values);
    return [signatureOf(values)];
  }

  protected *train(site: Site, { reporter }: FitContext): Task<GeneralizedLinearRegressionModel> {
    const values = this.extractParamMap();
    const unused =
      values.family === 'tweedie' ? (['link'] as const) : (['variancePower', 'linkPower'] as const);
    for (const name of unused.filter((each) => this.isSet(each)))
      warn(`${this.name}: the ${values.family} family ignores ${name}.`);
    const problem = yield* readProblem(site, values);
    const { size } = problem.features;
    if (size > MOST_FEATURES) {
      const message = `it takes up to ${MOST_FEATURES} features, not ${size}. Select some, or hash into fewer.`;
      throw site.error('LIMIT_EXCEEDED', message, values.featuresCol);
    }

    const fit = yield* fitGlm(problem, reporter);
    if (!fit) {
      yield* site.refuseNonFinite(values.featuresCol, problem.features);
      const remedy =
        'Choose another link, such as the logarithm, or scale the features and the label towards 1.';
      throw site.error('DIVERGED', `the means left the range of the family and its link. ${remedy}`);
    }
    if (!this.isSet('maxIter') && isStillMoving(fit, values)) {
      warn(
        `${this.name}: the estimates were still moving after ${fit.iterations} iterations, so do not trust them. ` +
          'Choose another link, such as the logarithm, set regParam, or raise maxIter.',
      );
    }
    const coefficients = new Vector(size, fit.estimates.slice(0, size));
    const model = new GeneralizedLinearRegressionModel(coefficients, fit.estimates[size]);
    model.trainingSummary = onTrainingRows(
      model,
      this,
      site.table,
      (subject) => new GeneralizedLinearRegressionTrainingSummary(subject, fit),
    );
    return model;
  }
}

export interface GeneralizedLinearRegressionModel extends Accessors<Params> {}

/** The offset is its column's contribution to the linear predictor. */
function withOffset(explain: Step['explain'], offsetCol: string | undefined): Step['explain'] {
  if (!explain || !offsetCol) return explain;
  return function* (batch, request) {
    const { baseValues, byColumn } = yield* explain(batch, request);
    const source = request.sourceOf(offsetCol);
    const [asFeature, offsets] = [byColumn.get(source), batch.inputs.at(1)?.toFloat64Array()];
    const total = baseValues.map((_, row) => (asFeature?.[row] ?? 0) + (offsets?.[row] ?? 0));
    return { baseValues, byColumn: new Map(byColumn).set(source, total) };
  };
}

/** With an `offsetCol`, scoring needs that column too, and `predict` takes the offset to be 0. */
export class GeneralizedLinearRegressionModel extends PredictionModel<Params> {
  static {
    define(this, {
      className: 'org.apache.spark.ml.regression.GeneralizedLinearRegressionModel',
      params,
      data: DATA,
      read,
    });
  }

  readonly numFeatures: number;
  /** @internal */
  trainingSummary?: () => GeneralizedLinearRegressionTrainingSummary;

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

  get summary(): GeneralizedLinearRegressionTrainingSummary {
    return summaryOf(this, this.trainingSummary);
  }

  /** A summary on other rows. */
  evaluate(data: Dataset, options: RunOptions = {}): Promise<GeneralizedLinearRegressionSummary> {
    return summarize(this, data, options, GeneralizedLinearRegressionSummary);
  }

  protected steps(): Step[] {
    const values = this.extractParamMap();
    const familyAndLink = familyAndLinkOf(this.name, values);
    return [
      {
        ...signatureOf(values),
        prediction: { predictionCol: values.predictionCol },
        run: (batch) => this.run(batch, values, familyAndLink),
        oneRow: this.oneRow(meanFunctionOf(familyAndLink)),
        explain: withOffset(this.explanation(values.featuresCol), values.offsetCol),
      },
    ];
  }

  protected override share(sharing: Sharing): Task<number> {
    return shareLinear(sharing, this.coefficients, this.intercept);
  }

  private *run(
    batch: Batch,
    { featuresCol, offsetCol }: Values<Params>,
    model: FamilyAndLink,
  ): Task<BatchResult> {
    const predictors = yield* linearMargins(this.featuresOf(batch, featuresCol), this);
    const given = batch.inputs.at(1);
    const offsets = offsetCol && given ? yield* finiteValues(batch.site, offsetCol, given) : null;
    const means = new Float64Array(predictors.length);
    yield* glmMeans({ ...model, predictors, offsets, means });
    return { outputs: [predictors, means].map((column) => new NumberColumn('double', column)) };
  }

  private oneRow(meanOf: (predictor: number) => number): OneRow {
    return (row, inputs) => {
      const offset = inputs.at(1);
      if (offset && offset.kind !== 'number') return undefined;
      const form = this.onFeatures((_, features) => {
        const predictor = linearRow(row, features, this);
        const mean = row.number();
        row.add(({ values }) => {
          if (offset) values[predictor.cell] += values[offset.cell];
          values[mean.cell] = meanOf(values[predictor.cell]);
          return Number.isFinite(values[predictor.cell]);
        });
        return [predictor, mean];
      });
      return form(row, inputs);
    };
  }
}

async function read(saved: StageReader): Promise<GeneralizedLinearRegressionModel> {
  const { coefficients, intercept } = await saved.data(DATA);
  return new GeneralizedLinearRegressionModel(savedCoefficients(saved, coefficients, intercept), intercept);
}
