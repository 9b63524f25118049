/** The entry to SQL. */
import { KindlingError, shown } from '../errors.js';
import { Relation } from '../expr/relation.js';
import { provideSubqueries } from '../expr/subquery.js';
import { Tokens, type Parameters } from '../expr/syntax/tokens.js';
import { isRecord } from '../frame/arguments.js';
import { createView, dropTempView, sessionsOfViews } from '../frame/catalog.js';
import { DataFrame, relationOf } from '../frame/data-frame.js';
import { isRemote, REMOTE, type RemoteHooks, type RemoteRows } from '../frame/remote.js';
import { run } from '../frame/run.js';
import type { Task } from '../native/task.js';
import { checked, checkOptions, is, rule } from '../options.js';
import { namedResult, runQuery } from './execute.js';
import { columnListing, tableListing } from './listings.js';
import { tablesIn } from './outline.js';
import { QueryParser } from './parse.js';
import { Scope } from './scope.js';
import { SUBQUERIES } from './subquery.js';

provideSubqueries(() => SUBQUERIES);

export interface SqlOptions<Frame = DataFrame> {
  /** Frames by the names that the query uses. They hide temporary views of the same names. */
  tables?: Readonly<Record<string, Frame>>;
  /** An object of values for `:name`, or an array of values for `?`. A value is never read as SQL. */
  params?: Parameters;
}

export function scopeWith(tables: Iterable<readonly [string, Relation]>): Scope {
  const scope = new Scope(runQuery);
  for (const [name, relation] of tables) scope.define(name, relation);
  return scope;
}

/** Runs a query as a task, for the layers above. It takes no other statement, so it changes no view. */
export function* queryTask(text: string, tables: Iterable<readonly [string, Relation]>): Task<Relation> {
  const tokens = new Tokens(text);
  return yield* scopeWith(tables).run(tokens.whole(new QueryParser(tokens).query()));
}

function* execute(tokens: Tokens, scope: Scope): Task<Relation> {
  const statement = tokens.whole(new QueryParser(tokens).statement());
  if (statement.kind === 'query') return yield* scope.run(statement);
  if (statement.kind === 'showTables') return tableListing(scope.names());
  if (statement.kind === 'describe') return columnListing(scope.table(statement.name));
  if (statement.kind === 'createView') {
    createView(statement.name, yield* namedResult(statement, scope), statement.replace);
  } else if (!dropTempView(statement.name) && !statement.ifExists) {
    throw new KindlingError(
      'UNKNOWN_NAME',
      `There is no view ${shown(statement.name)} to drop. Use DROP VIEW IF EXISTS.`,
    );
  }
  return new Relation(0, []);
}

/** The session of the remote frame that a statement reads, if it reads one. */
function sessionFor(
  text: string,
  tables: Readonly<Record<string, unknown>>,
): RemoteHooks['session'] | undefined {
  const given = Object.values(tables).find(isRemote);
  const views = sessionsOfViews();
  if (given || views.size === 0) return given?.[REMOTE].session;
  const hidden = Object.keys(tables).map((name) => name.toLowerCase());
  const read = [...tablesIn(text)].find((name) => views.has(name) && !hidden.includes(name));
  return read === undefined ? undefined : views.get(read);
}

/** Runs a statement of Spark SQL and gives its result. One that reads a remote frame goes to its cluster. */
export function sql<Frame extends DataFrame | RemoteRows = DataFrame>(
  text: string,
  options: SqlOptions<Frame> = {},
): Frame {
  checkOptions('sql', options, {
    tables: rule('an object of frames by name', (value) => isRecord(value) && !(value instanceof DataFrame)),
    params: rule('an object or an array', (value) => isRecord(value) || Array.isArray(value)),
  });
  const session = sessionFor(checked('sql', 'the statement', text, is.string), options.tables ?? {});
  if (session) return session.sql(text, options) as Frame;
  const tables = Object.entries(options.tables ?? {}).map(
    ([name, frame]) => [name, relationOf('sql', `the table ${shown(name)}`, frame)] as const,
  );
  const tokens = new Tokens(text, options.params);
  return new DataFrame(run(execute(tokens, scopeWith(tables)))) as Frame;
}
