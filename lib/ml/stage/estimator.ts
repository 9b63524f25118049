import { positionOf, positionsOf, type Table } from '../../column/table.js';
import type { Schema } from '../../column/types.js';
import type { Dataset } from '../../frame/engine.js';
import { RUN_OPTION_RULES, type Progress, type Reporter, type RunOptions } from '../../native/progress.js';
import type { Task } from '../../native/task.js';
import { checked, checkOptions, is } from '../../options.js';
import { copyForCall, OVERRIDES, type WithParams } from '../params/addressing.js';
import type { ParamMap } from '../params/param-map.js';
import type { Options, ParamTable } from '../params/param.js';
import type { AnyTable } from '../params/params.js';
import type { LastFit } from './last-fit.js';
import { outsideInputs } from './lineage.js';
import { Memo } from './memo.js';
import { withForms } from './forms.js';
import { typeToRead, type OwnedSignature, type Signature } from './signature.js';
import { Site } from './site.js';
import { CALL_OPTION_RULES, engineOf, Stage, type AnyStage } from './stage.js';
import type { AnyModel, AnyTransformer } from './transformer.js';

export interface FitOptions<Overrides = object> extends RunOptions, WithParams<Overrides> {}

export interface FitContext {
  readonly reporter: Reporter;
  readonly memo: Memo;
  /** Only in a search. */
  readonly lastFit?: LastFit;
  /** How a pipeline runs its stages, if not `runDirectly`. */
  readonly runner?: StageRunner;
}

/** Fits and applies the stages of a pipeline. A tuner brings one that remembers results. */
export interface StageRunner {
  /** An estimator's model. A transformer is its own. */
  fit(stage: AnyStage, table: Table, context: FitContext): Task<AnyTransformer>;
  apply(model: AnyTransformer, table: Table, reporter: Reporter): Task<Table>;
}

export const runDirectly: StageRunner = {
  *fit(stage, table, context) {
    if (stage instanceof Estimator) return yield* (stage as AnyEstimator).learn(table, context);
    return stage as AnyTransformer;
  },
  apply: (model, table, reporter) => model.apply(table, reporter),
};

export type AnyEstimator = Estimator<AnyTable, AnyModel>;

/** What an estimator fits. Of a union of estimators, it is the union of their models. */
export type ModelOf<E> = E extends Estimator<AnyTable, infer M> ? M : never;

/** A stage that learns a model from a frame. */
export abstract class Estimator<
  T extends ParamTable = AnyTable,
  M extends AnyModel = AnyModel,
> extends Stage<T> {
  /** What it and its model read and add. */
  protected abstract signatures(): Signature[];

  /** Learns from `site.table`, whose schema has been checked. The model is given the parameters afterwards. */
  protected abstract train(site: Site, context: FitContext): Task<M>;

  async fit(data: Dataset, options: FitOptions<Options<T>> = {}): Promise<M> {
    const engine = engineOf(`${this.name}.fit`, data);
    checkOptions(`${this.name}.fit`, options, CALL_OPTION_RULES);
    const stage = copyForCall(this, options);
    return engine.fit(
      { stage, run: (table, reporter) => stage.learn(table, { reporter, memo: new Memo() }) },
      options,
    );
  }

  /** The position and the model of each set of values. Each is fitted when it is asked for. */
  fitMultiple(
    data: Dataset,
    paramMaps: readonly (Options<T> | ParamMap)[],
    options: RunOptions = {},
  ): AsyncIterable<[number, M]> {
    const caller = `${this.name}.fitMultiple`;
    engineOf(caller, data);
    checked(caller, 'paramMaps', paramMaps, is.arrayOf(OVERRIDES));
    checkOptions(caller, options, RUN_OPTION_RULES);
    const stages = paramMaps.map((params) => copyForCall(this, { params }));
    return {
      async *[Symbol.asyncIterator]() {
        for (const [at, stage] of stages.entries()) {
          const onProgress = (progress: Progress): void =>
            options.onProgress?.({ ...progress, fraction: (at + progress.fraction) / stages.length });
          yield [at, await stage.fit(data, { ...options, onProgress })];
        }
      },
    };
  }

  /** `fit` as a task, for the stages and tuners that hold this one. @internal */
  *learn(table: Table, context: FitContext): Task<M> {
    const { schema } = table;
    this.transformSchema(schema);
    return this.adopt(yield* this.train(new Site(this.name, table), context), schema);
  }

  /**
   * Gives a new model this stage's uid and parameters, and the types of the columns that it was fitted on.
   * @internal
   */
  adopt(model: M, schema: Schema): M {
    const has = (name: string): boolean => positionsOf(schema, name).length > 0;
    // A query can make columns that its signature does not foresee.
    const outside = outsideInputs(withForms(this.unfold(), has)).filter(({ name }) => has(name));
    model.inputTypes = new Map(
      outside.map((input) => [input.name, typeToRead(input, schema[positionOf(schema, input.name)].type)]),
    );
    const shared = Object.entries(this.explicitParams).filter(([name]) => model.hasParam(name));
    return model.assume(this.uid, Object.fromEntries(shared));
  }

  /** @internal */
  unfold(): OwnedSignature[] {
    return this.signatures().map((signature) => ({ owner: this.name, unfitted: true, ...signature }));
  }
}
