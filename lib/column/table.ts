/** Named columns of one length. It is what a DataFrame holds, and what expressions, files and stages work on. */
import { KindlingError, shown, suggestion } from '../errors.js';
import { gather } from '../native/column.js';
import type { Task } from '../native/task.js';
import { takesNull, type Rows } from './base.js';
import type { ColumnData } from './column.js';
import { nameIndexOf } from './name-index.js';
import type { DataType, Field, Schema } from './types.js';

/** Computes a column from another that has no nulls, each row from the same row. */
export interface Derivation {
  readonly type: DataType;
  readonly compute: (source: ColumnData) => Task<ColumnData>;
}

/** A column, or the way to one: a selection of another's rows, and then a derivation. Both wait for the first read. */
export class LazyColumn {
  readonly type: DataType;

  constructor(
    private data: ColumnData,
    private rows: Rows | null = null,
    private derivation?: Derivation,
  ) {
    this.type = (derivation ?? data).type;
  }

  /** The column, if nothing is left to do for it. */
  get ready(): ColumnData | undefined {
    return this.rows || this.derivation ? undefined : this.data;
  }

  *read(): Task<ColumnData> {
    const { data, rows, derivation } = this;
    const taken = rows ? yield* data.take(rows) : data;
    const column = derivation ? yield* derivation.compute(taken) : taken;
    [this.data, this.rows, this.derivation] = [column, null, undefined];
    return column;
  }

  /** What the column would be computed from, if it still waits for that derivation. */
  *sourceFor(derivation: Derivation): Task<ColumnData | undefined> {
    if (this.derivation !== derivation) return undefined;
    return this.rows ? yield* this.data.take(this.rows) : this.data;
  }

  /** `composed` lets the columns that share a selection share the next one too. */
  *take(rows: Rows, composed: Map<Rows, Rows>): Task<LazyColumn> {
    if (this.derivation && takesNull(rows)) yield* this.read();
    const { data, rows: earlier, derivation } = this;
    if (!earlier) return new LazyColumn(data, rows, derivation);
    const both = composed.get(earlier) ?? (yield* gather(earlier, rows));
    composed.set(earlier, both);
    return new LazyColumn(data, both, derivation);
  }
}

export interface TableColumn {
  readonly name: string;
  readonly data: LazyColumn;
}

/**
 * The positions that `name` fits: those spelt exactly so or, failing that, in another letter case. A long list is
 * indexed, so one that has been searched may grow at its end, but no field of it may take another name.
 */
export function positionsOf(fields: readonly { name: string }[], name: string): number[] {
  const index = nameIndexOf(fields);
  const sole = index ? index.soleIn(fields, name) : -1;
  if (sole >= 0) return [sole];
  const candidates = index?.anyCaseIn(fields, name);
  const count = (candidates ?? fields).length;
  const positions: number[] = [];
  // Plain loops, since a small fit asks hundreds of times before V8 has optimized anything.
  for (let i = 0; i < count; i++) {
    const at = candidates ? candidates[i] : i;
    if (fields[at].name === name) positions.push(at);
  }
  if (positions.length > 0) return positions;
  const lower = name.toLowerCase();
  // Only İ changes its length in lower case, where it gains a combining dot.
  const length = lower.includes('\u0307') ? undefined : lower.length;
  for (let i = 0; i < count; i++) {
    const at = candidates ? candidates[i] : i;
    const other = fields[at].name;
    if (other.length === (length ?? other.length) && other.toLowerCase() === lower) positions.push(at);
  }
  return positions;
}

/** A shortcut for `positionOf` that allocates nothing. At -1 the name may still fit. */
export function indexedPosition(fields: readonly { name: string }[], name: string): number {
  return nameIndexOf(fields)?.soleIn(fields, name) ?? -1;
}

/** The one position that `name` fits. `prefix` starts the message if there is none, or several. */
export function positionOf(fields: readonly { name: string }[], name: string, prefix = ''): number {
  const sole = indexedPosition(fields, name);
  if (sole >= 0) return sole;
  const positions = positionsOf(fields, name);
  if (positions.length === 1) return positions[0];
  if (positions.length > 1) {
    const message = `${prefix}${positions.length} columns are named ${shown(name)}. Rename all but one.`;
    throw new KindlingError('DUPLICATE_COLUMN', message, { column: name });
  }
  const hint = suggestion(
    name,
    fields.map((field) => field.name),
  );
  throw new KindlingError('UNKNOWN_COLUMN', `${prefix}Unknown column ${shown(name)}. ${hint}`, {
    column: name,
  });
}

export class Table {
  private fields: Schema | undefined;

  /** Names may repeat, as after a join. */
  constructor(
    readonly length: number,
    readonly columns: readonly TableColumn[],
    /** Set once a stage has skipped rows: where each row was in the frame that the user passed. */
    private readonly origins: Rows | Float64Array | null = null,
  ) {}

  static of(length: number, columns: Iterable<readonly [string, ColumnData]>): Table {
    return new Table(
      length,
      Array.from(columns, ([name, data]) => ({ name, data: new LazyColumn(data) })),
    );
  }

  get names(): string[] {
    return this.columns.map(({ name }) => name);
  }

  get schema(): Schema {
    return (this.fields ??= this.columns.map(({ name, data }): Field => ({ name, type: data.type })));
  }

  has(name: string): boolean {
    return positionsOf(this.columns, name).length > 0;
  }

  *read(name: string): Task<ColumnData> {
    return this.attached(name, yield* this.columns[positionOf(this.columns, name)].data.read());
  }

  /** What `read` would give, if that takes no work. Thousands of columns are so read without a task for each. */
  ready(name: string): ColumnData | undefined {
    const column = this.columns[positionOf(this.schema, name)].data.ready;
    return column && this.attached(name, column);
  }

  private attached(name: string, column: ColumnData): ColumnData {
    if (column.kind === 'number' && column.values.length !== this.length) {
      const message =
        `The array behind column ${shown(name)} has been detached. Leave an array alone while a frame ` +
        'shares it, or pass { copy: true } to fromColumns.';
      throw new KindlingError('INVALID_VALUE', message, { column: name });
    }
    return column;
  }

  /** Every column, in order. */
  *readAll(): Task<ColumnData[]> {
    const all: ColumnData[] = [];
    for (const { data } of this.columns) all.push(yield* data.read());
    return all;
  }

  /** With `data`, or what is derived from it, in place of the columns that `name` fits, or added at the end. */
  with(name: string, data: ColumnData, derivation?: Derivation): Table {
    const column = { name, data: new LazyColumn(data, null, derivation) };
    const positions = positionsOf(this.columns, name);
    const columns = positions.length > 0 ? [...this.columns] : this.columns.concat(column);
    for (const at of positions) columns[at] = column;
    const table = new Table(this.length, columns, this.origins);
    if (positions.length === 0) table.fields = this.fields?.concat({ name, type: column.data.type });
    return table;
  }

  /** A selection of rows. No column is copied until it is read. */
  *take(rows: Rows): Task<Table> {
    const composed = new Map<Rows, Rows>();
    const columns: TableColumn[] = [];
    for (const { name, data } of this.columns) columns.push({ name, data: yield* data.take(rows, composed) });
    return new Table(rows.length, columns);
  }

  /** As `take`, for a stage that skips rows: later errors still name the rows that the user knows. */
  *keep(rows: Rows): Task<Table> {
    const { columns } = yield* this.take(rows);
    return new Table(rows.length, columns, this.origins ? yield* gather(this.origins, rows) : rows);
  }

  /** The number by which the user knows a row. */
  originOf(row: number): number {
    return this.origins?.[row] ?? row;
  }
}
