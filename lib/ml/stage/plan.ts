/** Chooses the steps that a schema calls for, and runs them on a table. */
import { rowsWhere } from '../../column/base.js';
import type { ColumnData } from '../../column/column.js';
import { positionOf, positionsOf, type Table } from '../../column/table.js';
import type { Schema } from '../../column/types.js';
import type { Reporter } from '../../native/progress.js';
import { inSlices, type Task } from '../../native/task.js';
import { convertInput } from './convert.js';
import { withForms } from './forms.js';
import { trainingSteps } from './lineage.js';
import { checkSignatures, replaces, typeToRead, type Input } from './signature.js';
import { Site } from './site.js';
import type { Batch, BatchResult, Step, PlannedStep } from './step.js';

/** A step that prepares a label or a weight, made not to skip the rows that have none. */
function keepingUnlabelled(step: PlannedStep): PlannedStep {
  function* run(batch: Batch): Task<BatchResult> {
    const result = yield* step.run(batch);
    if (!result.keep) return result;
    const stays = new Uint8Array(batch.site.table.length);
    yield* inSlices(stays.length, (begin, end) => {
      for (let row = begin; row < end; row++)
        stays[row] = Number(batch.inputs.some((input) => input.isNull(row)));
    });
    for (const row of result.keep) stays[row] = 1;
    return { ...result, keep: yield* rowsWhere(stays) };
  }
  return { ...step, run };
}

/** A step that only prepares a label or a weight is left out if its input is absent or its output is there. */
function isCalledFor(step: PlannedStep, schema: Schema): boolean {
  const present = ({ name }: { name: string }): boolean => positionsOf(schema, name).length > 0;
  const isDone = step.outputs.every((output) => present(output) && !replaces(step, output.name));
  return step.inputs.every(present) && !isDone;
}

/** Steps that have been checked against a schema. */
export class Plan {
  private readonly steps: PlannedStep[] = [];
  private readonly training = new Set<PlannedStep>();
  readonly schema: Schema;

  constructor(given: readonly PlannedStep[], schema: Schema) {
    const steps = withForms(given, (name) => positionsOf(schema, name).length > 0);
    const training = trainingSteps(steps);
    const predicts = steps.some(({ prediction }) => prediction);
    this.schema = schema;
    for (const step of steps) {
      const trains = training.has(step);
      if (trains && !isCalledFor(step, this.schema)) continue;
      this.schema = checkSignatures([step], this.schema);
      const planned = predicts && trains ? keepingUnlabelled(step) : step;
      this.steps.push(planned);
      if (trains) this.training.add(planned);
    }
  }

  *run(start: Table, reporter: Reporter, runner = runStep): Task<Table> {
    let table = start;
    for (const [at, step] of this.steps.entries()) {
      const share = reporter.part(at / this.steps.length, (at + 1) / this.steps.length, step.owner);
      table = yield* runner(step, table, share, this.training.has(step));
      share.report(1);
      yield;
    }
    return table;
  }
}

export function* readInput(site: Site, input: Input): Task<ColumnData> {
  const { columns } = site.table;
  const source =
    input.shortcut && (yield* columns[positionOf(columns, input.name)].data.sourceFor(input.shortcut));
  if (source) return source;
  const column = yield* site.table.read(input.name);
  return yield* convertInput(site, input.name, column, typeToRead(input, column.type));
}

/** What `readInput` would give, if that takes no work. */
function readyInput(table: Table, input: Input): ColumnData | undefined {
  const column = input.shortcut ? undefined : table.ready(input.name);
  return column && typeToRead(input, column.type) === column.type ? column : undefined;
}

export function* readInputs(site: Site, { inputs }: Step): Task<ColumnData[]> {
  const columns = inputs.map((input) => readyInput(site.table, input));
  for (let at = columns.indexOf(undefined); at >= 0; at = columns.indexOf(undefined, at))
    columns[at] = yield* readInput(site, inputs[at]);
  return columns as ColumnData[];
}

/** The table with those of the inputs that it has converted. Nulls without a type stay so, for later steps. */
function* withConverted(site: Site, inputs: readonly Input[]): Task<Table> {
  let { table } = site;
  for (const input of inputs) {
    const [field, another] = positionsOf(table.columns, input.name).map((at) => table.schema[at]);
    if (field && !another && field.type !== 'void' && typeToRead(input, field.type) !== field.type)
      table = table.with(field.name, yield* readInput(site, input));
  }
  return table;
}

export function* runStep(
  step: PlannedStep,
  table: Table,
  reporter: Reporter,
  onlyForTraining: boolean,
): Task<Table> {
  const given = new Site(step.owner, table);
  const site = step.reshaping ? new Site(step.owner, yield* withConverted(given, step.inputs)) : given;
  const inputs = step.reshaping ? [] : yield* readInputs(site, step);
  const {
    outputs,
    derivation,
    keep,
    table: reshaped,
  } = yield* step.run({ inputs, site, reporter, onlyForTraining, namedOnly: true });
  if (reshaped) return reshaped;
  const result = step.outputs.reduce(
    (sofar, { name }, at) => (name ? sofar.with(name, outputs[at], derivation) : sofar),
    table,
  );
  return keep && keep.length < table.length ? yield* result.keep(keep) : result;
}
