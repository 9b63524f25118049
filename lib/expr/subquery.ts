/** Subqueries are the SQL layer's business. It lies above this one, so it hands down its functions. */
import type { ColumnData } from '../column/column.js';
import { KindlingError } from '../errors.js';
import type { Task } from '../native/task.js';
import type { Relation } from './relation.js';
import type { Tokens } from './syntax/tokens.js';
import type { Subquery } from './tree.js';

export interface SubqueryEngine {
  parse(tokens: Tokens): object;
  /** `args` are the values that stand before IN, and `outer` the rows that the query may refer to. */
  evaluate(subquery: Subquery, args: ColumnData[], outer: Relation): Task<ColumnData>;
}

let engine: (() => SubqueryEngine) | undefined;

export function provideSubqueries(provided: () => SubqueryEngine): void {
  engine = provided;
}

export function subqueries(): SubqueryEngine {
  if (engine) return engine();
  throw new KindlingError('INTERNAL', 'A subquery was met before the SQL layer was loaded.');
}
