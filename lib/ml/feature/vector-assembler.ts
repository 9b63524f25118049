import { rowsWhere, validityOf } from '../../column/base.js';
import type { Block } from '../../column/blocks.js';
import type { ColumnData } from '../../column/column.js';
import { densify } from '../../column/densify.js';
import type { NumberColumn } from '../../column/number-column.js';
import { isNumeric } from '../../column/types.js';
import { VectorColumn } from '../../column/vector-column.js';
import { isFull } from '../../native/matrix.js';
import { firstNonFinite } from '../../native/statistics.js';
import { inSlices, type Task } from '../../native/task.js';
import type { Accessors, Values } from '../params/param.js';
import { inputCols, outputCol } from '../params/shared.js';
import { define } from '../persistence/registry.js';
import type { RowBuilder, RowNumber, RowVector } from '../stage/row.js';
import type { Accepted } from '../stage/signature.js';
import type { Batch, BatchResult, Step } from '../stage/step.js';
import { Transformer } from '../stage/transformer.js';
import { invalidHandling } from './choices.js';
import { MOST_SLOTS } from './slots.js';
import { nestedSparkNames } from './spark-names.js';

const params = {
  inputCols,
  outputCol,
  handleInvalid: invalidHandling('What a null or a NaN does: fail, drop its row, or become NaN.', 'error'),
};
type Params = typeof params;

export const ASSEMBLABLE: Accepted = {
  description: 'numeric, boolean or a vector. Cast it, or index text with StringIndexer',
  test: (type) => isNumeric(type) || type === 'boolean' || type === 'vector',
  usual: 'double',
};

export interface VectorAssembler extends Accessors<Params> {}

/** Puts columns side by side in one vector column. It copies none of them. */
export class VectorAssembler extends Transformer<Params> {
  static {
    define(this, { className: 'org.apache.spark.ml.feature.VectorAssembler', params });
  }

  protected steps(): Step[] {
    const names = this.required('inputCols');
    const { outputCol: output, handleInvalid } = this.extractParamMap();
    return [
      {
        inputs: names.map((name) => ({ name, accepts: ASSEMBLABLE })),
        outputs: [{ name: output, type: 'vector' }],
        run: (batch) => assembleBatch(batch, names, handleInvalid),
        oneRow: (row, inputs) => [assembleRow(row, inputs as (RowNumber | RowVector)[], handleInvalid)],
      },
    ];
  }
}

function assembleRow(
  row: RowBuilder,
  inputs: readonly (RowNumber | RowVector)[],
  handleInvalid: Values<Params>['handleInvalid'],
): RowVector {
  const { cells } = row.joined(inputs.filter(({ kind }) => kind === 'number'));
  if (handleInvalid !== 'keep') {
    row.add(({ values }) => {
      for (let k = 0; k < cells.length; k++) if (Number.isNaN(values[cells[k]])) return false;
      return true;
    });
  }
  return row.joined(inputs);
}

/** A vocabulary has many names, and a scorer brings the same ones with every row. */
const lastPrefixed = new WeakMap<readonly string[], { prefix: string; result: string[] }>();

function prefixed(prefix: string, names: readonly string[]): readonly string[] {
  const last = lastPrefixed.get(names);
  if (last?.prefix === prefix) return last.result;
  const result = names.map((slot) => `${prefix}_${slot}`);
  lastPrefixed.set(names, { prefix, result });
  return result;
}

/** As in Spark, the slots of a vector are named by its column and their own names. */
function nestedBlocks(name: string, column: VectorColumn): Block[] {
  return column.placedBlocks().map(([block, first]) => ({
    ...block,
    names: block.names && prefixed(name, block.names),
    sparkNames: nestedSparkNames(name, block, first),
  }));
}

function numericBlock(name: string, column: ColumnData): Block {
  const { categories } = column as NumberColumn;
  return {
    kind: 'numeric',
    size: 1,
    values: column.toFloat64Array(),
    binary: categories?.binary,
    names: [name],
    source: categories?.source ?? name,
    categories: categories?.count,
  };
}

/** The same vectors with NaN in every slot of the null ones. */
function* nullsAsNaN(column: VectorColumn): Task<VectorColumn> {
  if (!column.valid) return column;
  const { length } = column;
  const nulls = yield* rowsWhere(column.valid, 0);
  const blocks: Block[] = [];
  for (const block of column.blocks) {
    const { size, source, names, sparkNames } = block;
    const cells = yield* densify({ length, blocks: [block] });
    const values = isFull(block) ? cells.slice() : cells;
    const fill = (begin: number, end: number): void => {
      for (const row of nulls.subarray(begin, end)) values.fill(NaN, row * size, (row + 1) * size);
    };
    yield* inSlices(nulls.length, fill, 1024);
    blocks.push({ kind: 'dense', size, values, source, names, sparkNames });
  }
  return new VectorColumn(length, blocks);
}

/** As in Spark, a NaN is invalid in a numeric column but not inside a vector. */
function* validRows(inputs: readonly ColumnData[], length: number): Task<Uint8Array> {
  const mask = new Uint8Array(length).fill(1);
  for (const column of inputs) {
    const values = column.kind === 'number' ? column.values : null;
    if (!values && !column.valid) continue;
    yield* inSlices(length, (begin, end) => {
      for (let row = begin; row < end; row++) {
        if (values ? Number.isNaN(values[row]) : column.isNull(row)) mask[row] = 0;
      }
    });
    yield;
  }
  return mask;
}

function* withNullVectorsAsNaN(inputs: readonly ColumnData[]): Task<ColumnData[]> {
  const filled: ColumnData[] = [];
  for (const column of inputs) filled.push(column.kind === 'vector' ? yield* nullsAsNaN(column) : column);
  return filled;
}

/** All the blocks, and those among them that were not in a vector. */
function blocksOf(
  inputs: readonly ColumnData[],
  names: readonly string[],
): Record<'blocks' | 'numeric', Block[]> {
  const parts = inputs.map((column, at) =>
    column.kind === 'vector' ? nestedBlocks(names[at], column) : numericBlock(names[at], column),
  );
  const isNumber = (part: Block | Block[]): part is Block => !Array.isArray(part);
  return parts.every(isNumber)
    ? { blocks: parts, numeric: parts }
    : { blocks: parts.flat(), numeric: parts.filter(isNumber) };
}

function* assembleBatch(
  { inputs, site }: Batch,
  names: readonly string[],
  handleInvalid: Values<Params>['handleInvalid'],
): Task<BatchResult> {
  const { length } = site.table;
  const mustFill = handleInvalid === 'keep' && inputs.some(({ valid }) => valid);
  const { blocks, numeric } = blocksOf(mustFill ? yield* withNullVectorsAsNaN(inputs) : inputs, names);
  const outputs = [new VectorColumn(length, blocks)];
  if (outputs[0].size > MOST_SLOTS) {
    const message = `the vector would have ${outputs[0].size} slots, and the limit is 2^31 - 1. Hash into fewer.`;
    throw site.error('LIMIT_EXCEEDED', message);
  }
  if (handleInvalid === 'keep') return { outputs };

  const suspect =
    inputs.some(({ valid }) => valid) ||
    (yield* firstNonFinite({ matrix: { length, blocks: numeric }, allowNaN: false }));
  const valid = suspect ? validityOf(yield* validRows(inputs, length)) : null;
  if (!valid) return { outputs };
  if (handleInvalid === 'skip') return { outputs, keep: yield* rowsWhere(valid) };

  const row = valid.indexOf(0);
  const at = inputs.findIndex((column) => column.isNull(row) || Number.isNaN(column.get(row)));
  const remedy = 'Fill it (df.fillna) or set handleInvalid to "skip" or "keep".';
  throw site.badCell(names[at], row, inputs[at].isNull(row) ? 'is null' : 'is NaN', remedy);
}
