/** What the summaries of classifiers and regressors share. Nothing is computed until it is first read. */
import type { Table } from '../../column/table.js';
import { KindlingError } from '../../errors.js';
import { DataFrame } from '../../frame/data-frame.js';
import type { Dataset } from '../../frame/engine.js';
import { Reporter, RUN_OPTION_RULES, type RunOptions } from '../../native/progress.js';
import { runSync } from '../../native/run.js';
import type { Task } from '../../native/task.js';
import { checkOptions } from '../../options.js';
import type { AnyParams } from '../params/params.js';
import { checkInputs, numericInputs } from '../stage/signature.js';
import { Site } from '../stage/site.js';
import { engineOf } from '../stage/stage.js';
import type { AnyModel } from '../stage/transformer.js';

/** Runs `compute` when first called, and gives its result from then on. */
export function once<T>(compute: () => T): () => T {
  let result: [T] | undefined;
  return () => (result ??= [compute()])[0];
}

/** A model, and the rows that it is judged on. */
export interface Subject {
  /** A copy that nobody else can change, with a name for each of its outputs. */
  readonly model: AnyModel;
  /** The rows with the model's outputs. */
  readonly scored: () => Table;
}

/** The parameter that names the column by which a classifier's curves rank the rows. */
export function scoreParamOf(model: AnyParams): string {
  return model.hasParam('probabilityCol') ? 'probabilityCol' : 'rawPredictionCol';
}

/** The parameters that name the columns which a summary reads. One that the user has switched off gets a name. */
export function summaryOutputs(stage: AnyParams): Record<string, string> {
  const params = ['predictionCol', scoreParamOf(stage)].filter((name) => stage.hasParam(name));
  const columnOf = (name: string): string =>
    (stage.getOrDefault(name) as string) || `${name.replace('Col', '')}_${stage.uid}`;
  return Object.fromEntries(params.map((name) => [name, columnOf(name)]));
}

function withAllOutputs(model: AnyModel): AnyModel {
  const unnamed = Object.entries(summaryOutputs(model)).filter(([name]) => !model.getOrDefault(name));
  return model.copy(Object.fromEntries(unnamed));
}

/**
 * A training summary, which `make` builds when it is first asked for. `estimator` lends its parameters, which the
 * model is only given after the fit.
 */
export function onTrainingRows<S>(
  fitted: AnyModel,
  { explicitParams }: { explicitParams: object },
  table: Table,
  make: (subject: Subject) => S,
): () => S {
  const untouched = fitted.copy();
  return once(() => {
    const model = withAllOutputs(untouched.setParams(explicitParams));
    return make({ model, scored: once(() => runSync(model.apply(table, Reporter.SILENT))) });
  });
}

/** A model's `evaluate`: scores `data` off the JS thread, and summarizes the result. */
export async function summarize<S>(
  evaluated: AnyModel,
  data: Dataset,
  options: RunOptions,
  Kind: new (subject: Subject) => S,
): Promise<S> {
  const engine = engineOf(`${evaluated.name}.evaluate`, data);
  checkOptions(`${evaluated.name}.evaluate`, options, RUN_OPTION_RULES);
  const model = withAllOutputs(evaluated);
  const { labelCol, weightCol } = model.extractParamMap() as Partial<Record<string, string>>;
  function* run(table: Table, reporter: Reporter): Task<S> {
    checkInputs(model.name, numericInputs(labelCol, weightCol), table.schema);
    const scored = yield* model.apply(table, reporter);
    return new Kind({ model, scored: () => scored });
  }
  return engine.evaluate({ stage: model, run }, options);
}

/** What a model's `summary` getter returns or throws. */
export function summaryOf<S>(
  model: AnyModel,
  summary: (() => S) | undefined,
  remedy = 'Call model.evaluate(frame) for one.',
): S {
  if (summary) return summary();
  const message = `${model.name}: a loaded model has no training summary. ${remedy}`;
  throw new KindlingError('UNSUPPORTED', message);
}

/** On a summary of remote rows: the key of a summary of local, weighted rows that has the same figures. */
export const STAND_IN = Symbol('standIn');

export abstract class Summary {
  declare readonly [STAND_IN]?: this;
  readonly featuresCol: string;
  readonly labelCol: string;
  readonly predictionCol: string;
  readonly weightCol: string | undefined;

  /** @internal */
  constructor(protected readonly subject: Subject) {
    const values = subject.model.extractParamMap() as Record<string, string>;
    this.featuresCol = values.featuresCol;
    this.labelCol = values.labelCol;
    this.predictionCol = values.predictionCol;
    this.weightCol = values.weightCol;
  }

  /** The rows, with the model's output columns. */
  get predictions(): DataFrame {
    return new DataFrame(this.subject.scored());
  }

  /** A figure that is computed when first asked for. */
  protected lazily<T>(compute: (site: Site) => Task<T>): () => T {
    return once(() => runSync(compute(new Site(this.subject.model.name, this.subject.scored()))));
  }
}
