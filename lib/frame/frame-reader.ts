/** The half of a DataFrame that gives values, rows and text. The half that gives frames extends it. */
import { inspect } from 'node:util';
import type { Cell, ColumnValues } from '../column/base.js';
import type { ColumnData } from '../column/column.js';
import { positionOf, type Table } from '../column/table.js';
import type { DataType, Schema } from '../column/types.js';
import { Column, referenceTo } from '../expr/column.js';
import { Relation } from '../expr/relation.js';
import { checked, is } from '../options.js';
import { COUNT, nameIn } from './arguments.js';
import { createView } from './catalog.js';
import { slice } from './filter.js';
import { JUPYTER_DISPLAY, tableHtml } from './html.js';
import { run } from './run.js';
import { print, schemaText, tableText, type ShowOptions } from './show.js';
import { association, quantiles } from './statistics.js';

export type Row = Record<string, Cell>;

/** The key of a frame's table, for the layers above. */
export const TABLE = Symbol('table');

/** The key of a frame's relation: its table, with the aliases that names may use. */
export const RELATION = Symbol('relation');

/** Enough rows to spread the cost of a step, and few enough to keep their objects in the young heap. */
const ROWS_PER_STEP = 4096;

function rowsOf<R>(relation: Relation): R[] {
  const { visible, length } = relation;
  const cells = run(relation.readVisible()).map((column) => column.toArray());
  // Where names repeat, an object would quietly lose a column, unless they are one column twice.
  const names = visible.map(({ name }) => name);
  if (new Set(names).size < names.length) {
    const repeated = visible.find(({ name, data }) => visible[names.indexOf(name)].data !== data);
    if (repeated) positionOf(visible, repeated.name, 'A row holds one value for each name, but ');
  }
  // A copy of this has `__proto__` as a key of its own, which an assignment then treats as any other.
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
  return Array.from({ length }, (_, row) => {
    const record = { ...blank };
    for (let at = 0; at < names.length; at++) record[names[at]] = cells[at][row];
    return record as R;
  });
}

export abstract class FrameReader implements Iterable<Row> {
  readonly [TABLE]: Table;
  /** Made when a verb first needs it, as a frame that goes from one stage to the next never does. */
  private readonly related: () => Relation;

  /** Use `fromColumns`, `fromRows` or a reader. @internal */
  constructor(source: Table | Relation) {
    this[TABLE] = source instanceof Relation ? source.toTable() : source;
    let relation = source instanceof Relation ? source : undefined;
    this.related = (): Relation => (relation ??= Relation.of(this[TABLE]));
  }

  get [RELATION](): Relation {
    return this.related();
  }

  get columns(): string[] {
    return this[TABLE].names;
  }

  get dtypes(): [string, DataType][] {
    return this[TABLE].schema.map(({ name, type }) => [name, type]);
  }

  get schema(): Schema {
    return this[TABLE].schema.map((field) => ({ ...field }));
  }

  count(): number {
    return this[TABLE].length;
  }

  isEmpty(): boolean {
    return this.count() === 0;
  }

  /** The package's own code also sees how the values are held. @internal */
  column(name: string): ColumnData;
  /** A column's values. */
  column(name: string): ColumnValues;
  column(name: string): ColumnData {
    return run(this[TABLE].read(nameIn('column', name)));
  }

  /** This frame's column as an expression, which tells it from another of its name in a join. */
  col(name: string): Column {
    const [relation, reference] = [this[RELATION], referenceTo(nameIn('col', name))];
    if (reference.kind === 'star')
      return new Column({ ...reference, ids: relation.visible.map(({ id }) => id) });
    return new Column({
      ...reference,
      id: relation.attributes[relation.positionOf(reference)].id,
      from: relation.id,
    });
  }

  /** Every row as a plain object. */
  collect<R = Row>(): R[] {
    return rowsOf(this[RELATION]);
  }

  /** The first rows. */
  take<R = Row>(count: number): R[] {
    return rowsOf(run(slice(this[RELATION], 0, checked('take', 'the count', count, COUNT))));
  }

  /** The last rows. */
  tail<R = Row>(count: number): R[] {
    const begin = Math.max(0, this.count() - checked('tail', 'the count', count, COUNT));
    return rowsOf(run(slice(this[RELATION], begin, this.count())));
  }

  /** The first row, or null if there is none. */
  first<R = Row>(): R | null {
    return this.take<R>(1).at(0) ?? null;
  }

  /** As `first`, or with a count as `take`. */
  head<R = Row>(): R | null;
  head<R = Row>(count: number): R[];
  head<R>(count?: number): R | R[] | null {
    return count === undefined ? this.first<R>() : this.take<R>(count);
  }

  /** The rows one by one. Only a few thousand exist as objects at a time. */
  *toLocalIterator<R = Row>(): IterableIterator<R> {
    for (let begin = 0; begin < this.count(); begin += ROWS_PER_STEP) {
      yield* rowsOf<R>(run(slice(this[RELATION], begin, begin + ROWS_PER_STEP)));
    }
  }

  [Symbol.iterator](): IterableIterator<Row> {
    return this.toLocalIterator();
  }

  /** The quantiles are exact, whatever `relativeError` allows. Nulls and NaNs are left out. */
  approxQuantile(column: string, probabilities: readonly number[], relativeError?: number): number[];
  approxQuantile(
    columns: readonly string[],
    probabilities: readonly number[],
    relativeError?: number,
  ): number[][];
  approxQuantile(
    columns: string | readonly string[],
    probabilities: readonly number[],
    relativeError = 0,
  ): unknown {
    checked('approxQuantile', 'relativeError', relativeError, is.number({ min: 0 }));
    const all = run(quantiles(this[RELATION], columns, probabilities));
    return typeof columns === 'string' ? all[0] : all;
  }

  /** Pearson's correlation. As in Spark, a null counts as 0 here; the function `corr` leaves such rows out. */
  corr(first: string, second: string, method: 'pearson' = 'pearson'): number {
    checked('corr', 'the method', method, is.oneOf('pearson'));
    return run(association('corr', this[RELATION], [first, second]));
  }

  /** The sample covariance. A null counts as 0. */
  cov(first: string, second: string): number {
    return run(association('cov', this[RELATION], [first, second]));
  }

  /** Gathers every column now, which lets go of the rows that were filtered out. */
  cache(): this {
    run(this[RELATION].readVisible());
    return this;
  }

  persist(): this {
    return this.cache();
  }

  /** Does nothing: a frame's memory is freed when nothing refers to it. */
  unpersist(): this {
    return this;
  }

  /** Calls a function with this frame, so that steps of your own can be chained like verbs. */
  transform<Result, Args extends unknown[]>(
    step: (frame: this, ...args: Args) => Result,
    ...args: Args
  ): Result {
    checked('transform', 'the step', step, is.function);
    return step(this, ...args);
  }

  /** Lets `sql` find this frame by name, until `dropTempView`. */
  createOrReplaceTempView(name: string): void {
    createView(name, this[RELATION], true);
  }

  createTempView(name: string): void {
    createView(name, this[RELATION], false);
  }

  show(n?: number | ShowOptions, truncate?: boolean | number, vertical?: boolean): void {
    print(run(tableText(this[RELATION], typeof n === 'object' ? n : { n, truncate, vertical })));
  }

  printSchema(): void {
    print(schemaText(this[RELATION]));
  }

  [JUPYTER_DISPLAY](): Record<string, string> {
    return { 'text/html': run(tableHtml(this[RELATION])), 'text/plain': this[inspect.custom]() };
  }

  [inspect.custom](): string {
    return run(tableText(this[RELATION]));
  }
}
