import type { Table } from '../../column/table.js';
import type { DataType, Schema } from '../../column/types.js';
import type { DataFrame } from '../../frame/data-frame.js';
import type { Dataset } from '../../frame/engine.js';
import type { Frames } from '../../io/output/batches.js';
import type { Reporter, RunOptions } from '../../native/progress.js';
import type { Task } from '../../native/task.js';
import { checkOptions } from '../../options.js';
import { copyForCall, type WithParams } from '../params/addressing.js';
import type { Options, ParamTable } from '../params/param.js';
import type { AnyTable } from '../params/params.js';
import type { StageReader } from '../persistence/reader.js';
import type { StageWriter } from '../persistence/writer.js';
import {
  explainerOf,
  explainFrame,
  type Explained,
  type ExplainerOptions,
  type ExplainOptions,
} from './explain.js';
import { Plan } from './plan.js';
import { scorerOf, type Scored } from './scorer.js';
import { ScoringPlan } from './scoring-plan.js';
import { CALL_OPTION_RULES, engineOf, Stage } from './stage.js';
import type { PlannedStep, Step } from './step.js';
import { transformEach, type TransformEachOptions } from './stream.js';

export interface TransformOptions<Overrides = object> extends RunOptions, WithParams<Overrides> {}

export type AnyTransformer = Transformer<AnyTable>;

/** A stage that adds columns to a frame. */
export abstract class Transformer<T extends ParamTable = AnyTable> extends Stage<T> {
  /** What it computes under its present parameters. Later changes to them must not affect the steps. */
  protected abstract steps(): Step[];

  /** A new frame with this stage's output columns added. */
  async transform<Frame>(data: Dataset<Frame>, options: TransformOptions<Options<T>> = {}): Promise<Frame> {
    const engine = engineOf(`${this.name}.transform`, data);
    checkOptions(`${this.name}.transform`, options, CALL_OPTION_RULES);
    const stage = options.params ? copyForCall(this, options) : this;
    return engine.transform({ stage, run: (table, reporter) => stage.apply(table, reporter) }, options);
  }

  /** Transforms each batch when the one before it has been taken, so a scan feeds a writer in constant memory. */
  transformEach(batches: Frames, options: TransformEachOptions = {}): AsyncIterable<DataFrame> {
    return transformEach(`${this.name}.transformEach`, this.unfold(), batches, options);
  }

  /**
   * A synchronous function that scores one plain object. It reads only the columns that the prediction
   * depends on. A row that a stage would skip gets null outputs.
   */
  scorer<In = object, Out = Scored>(): (row: In) => Out {
    return scorerOf(this.name, this.unfold()) as (row: In) => Out;
  }

  /** The columns that a scorer reads. Where the fitted type is not known, as from Spark, it is the usual one. */
  get inputSchema(): Schema {
    return new ScoringPlan(this.unfold()).inputSchema;
  }

  /** The keys that a scorer returns. */
  get outputSchema(): Schema {
    return new ScoringPlan(this.unfold()).outputSchema;
  }

  /** `transform` as a task, for the stages and tuners that hold this one. @internal */
  apply(table: Table, reporter: Reporter): Task<Table> {
    return new Plan(this.unfold(), table.schema).run(table, reporter);
  }

  override transformSchema(schema: Schema): Schema {
    return new Plan(this.unfold(), [...schema]).schema;
  }

  /** @internal */
  unfold(): PlannedStep[] {
    return this.steps().map((step) => ({ owner: this.name, ...step }));
  }
}

export type AnyModel = Model<AnyTable>;

/** A transformer that came from a fit. It converts its input to the types that it was fitted on. */
export abstract class Model<T extends ParamTable = AnyTable> extends Transformer<T> {
  /** Empty for a model that Spark saved. Only the copies of one model may share this map. @internal */
  inputTypes: ReadonlyMap<string, DataType> = new Map();

  /**
   * What `transform` gives, with a `baseValue` and a `contribution_NAME` for each column that the features came
   * from. They sum to the margin. For trees they are exact Shapley values.
   */
  async explain(data: DataFrame, options: ExplainOptions = {}): Promise<DataFrame> {
    return explainFrame(`${this.name}.explain`, this.unfold(), data, options);
  }

  /** A scorer whose results also have the `baseValue` and the `contributions` of `explain`. */
  explainer<In = object, Out = Explained>(options: ExplainerOptions = {}): (row: In) => Out {
    return explainerOf(this.name, this.unfold(), options) as (row: In) => Out;
  }

  /** @internal */
  override unfold(): PlannedStep[] {
    const types = new Map(this.inputTypes);
    return super.unfold().map((step) => {
      const inputs = step.inputs.map((input) => ({
        ...input,
        fittedType: input.fittedType ?? types.get(input.name),
      }));
      // From here on, these names mean what the step has made.
      for (const { name } of step.outputs) types.delete(name);
      return { ...step, inputs };
    });
  }

  /** Its steps cannot be built from parameters that contradict each other or what was learnt. @internal */
  override checkConsistent(): void {
    this.steps();
  }

  /** @internal */
  override async writeState(out: StageWriter): Promise<void> {
    await super.writeState(out);
    out.notes.inputTypes = [...this.inputTypes];
  }

  /** @internal */
  override readShared(saved: StageReader): void {
    this.inputTypes = new Map(saved.inputTypes);
  }
}
