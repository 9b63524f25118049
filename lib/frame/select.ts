/** The verbs that choose, add and rename columns. */
import { positionsOf } from '../column/table.js';
import { KindlingError } from '../errors.js';
import { Evaluator } from '../expr/evaluate.js';
import { nameOf, placeOf } from '../expr/naming.js';
import { attribute, type Attribute, type Relation } from '../expr/relation.js';
import { aliasIn, Resolver } from '../expr/resolve.js';
import { aliased, unaliased, type Expr } from '../expr/tree.js';
import type { Task } from '../native/task.js';
import { aggregate, hasAggregate, type Stage } from './aggregate.js';
import { explodeItems } from './explode.js';

/** The columns of a stage without aggregates. One that is only named or renamed is passed on unread. */
export function* project(stage: Stage): Task<Relation> {
  const { relation, exprs } = yield* explodeItems(stage);
  const evaluator = new Evaluator(relation);
  const attributes: Attribute[] = [];
  for (const expr of exprs) {
    const [name, value] = [nameOf(expr), unaliased(expr)];
    if (expr.kind === 'alias' && expr.names.length > 1) {
      throw new KindlingError('INVALID_ARGUMENT', `${placeOf(value)} gives one column. Give it one name.`);
    }
    if (expr.kind === 'field') attributes.push({ ...relation.attributes[expr.at], name, hidden: false });
    else if (value.kind === 'field') attributes.push(attribute(name, relation.attributes[value.at].data));
    else attributes.push(attribute(name, yield* evaluator.column(value)));
  }
  return relation.withAttributes(attributes);
}

/** The relation of resolved expressions. If any is an aggregate, all rows are one group. */
export function* selectResolved(relation: Relation, exprs: readonly Expr[]): Task<Relation> {
  const grouped = exprs.some(hasAggregate);
  return yield* project(grouped ? yield* aggregate(relation, { keys: [] }, exprs) : { relation, exprs });
}

export function select(relation: Relation, exprs: readonly Expr[]): Task<Relation> {
  return selectResolved(relation, new Resolver(relation).selectList(exprs));
}

/** Each expression takes the place of the columns of its name, or is added at the end, where later ones can use it. */
export function withColumns(relation: Relation, named: readonly (readonly [string, Expr])[]): Task<Relation> {
  const resolver = new Resolver(relation, (reference) => aliasIn(exprs, reference));
  const { visible } = relation;
  const exprs: Expr[] = resolver.expand({ kind: 'star' });
  for (const [name, expr] of named) {
    const positions = positionsOf(visible, name);
    const resolved = aliased(resolver.resolve(expr), name);
    for (const at of positions.length > 0 ? positions : [exprs.length]) exprs[at] = resolved;
  }
  return selectResolved(relation, exprs);
}

/** As in Spark, a name that fits no column is passed over. */
export function drop(relation: Relation, exprs: readonly Expr[]): Relation {
  const positionsFor = (expr: Expr): number[] => {
    if (expr.kind !== 'reference') return [];
    const found = relation.matches(expr);
    // A name drops every column that has it, but `df.col(name)` must mean just one.
    return expr.id === undefined || found.length === 0 ? found : [relation.positionOf(expr)];
  };
  const dropped = new Set(exprs.flatMap(positionsFor));
  return relation.withAttributes(relation.attributes.filter((_, at) => !dropped.has(at)));
}

/** Renames in turn. As in Spark, a name that fits no column is passed over. */
export function rename(relation: Relation, renames: readonly (readonly [string, string])[]): Relation {
  let attributes = relation.visible;
  for (const [from, to] of renames) {
    for (const at of positionsOf(attributes, from))
      attributes = attributes.with(at, attribute(to, attributes[at].data));
  }
  return relation.withAttributes(attributes);
}

/** Gives every column a new name. `owner` starts the message if their numbers differ. */
export function renameAll(owner: string, relation: Relation, names: readonly string[]): Relation {
  const { visible } = relation;
  if (names.length !== visible.length) {
    const message = `${owner}: ${names.length} names are given for ${visible.length} columns. Give one for each.`;
    throw new KindlingError('INVALID_ARGUMENT', message);
  }
  return relation.withAttributes(visible.map(({ data }, at) => attribute(names[at], data)));
}
