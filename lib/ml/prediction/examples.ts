/** Reads and checks what a predictor learns from: features, labels and weights. */
import type { ColumnData } from '../../column/column.js';
import type { NumberColumn } from '../../column/number-column.js';
import type { VectorColumn } from '../../column/vector-column.js';
import { shown } from '../../errors.js';
import { matrixOf } from '../../native/matrix.js';
import { weighClasses } from '../../native/prediction.js';
import { firstNonFinite } from '../../native/statistics.js';
import { inSlices, type Task } from '../../native/task.js';
import { readInput } from '../stage/plan.js';
import { accepts } from '../stage/signature.js';
import type { Site } from '../stage/site.js';

export interface ExampleColumns {
  readonly featuresCol: string;
  readonly labelCol: string;
  readonly weightCol?: string;
}

export interface Examples {
  /** No row is null. Whether the cells are finite is for the caller to check, with `site.refuseNonFinite`. */
  readonly features: VectorColumn;
  readonly labels: Float64Array;
  /** Null if every row weighs 1. */
  readonly weights: Float64Array | null;
}

export interface ClassExamples extends Examples {
  readonly numClasses: number;
  /** The total weight of each class. */
  readonly classWeights: Float64Array;
  /** The name of each class, if the label went through a StringIndexer. */
  readonly classNames?: readonly string[];
}

/** Each class costs a coefficient for every feature, so a larger label is surely not a class. */
export const MOST_CLASSES = 2 ** 16;

/** A numeric column whose cells are all finite. */
export function* readFinite(site: Site, name: string): Task<Float64Array> {
  return yield* finiteValues(site, name, yield* site.table.read(name));
}

/** The same for a column that has been read. */
export function* finiteValues(site: Site, name: string, column: ColumnData): Task<Float64Array> {
  site.refuseNulls(name, column);
  const values = column.toFloat64Array();
  yield* refuseNonFiniteValues(site, name, values);
  return values;
}

export function* refuseNonFiniteValues(site: Site, name: string, values: Float64Array): Task<void> {
  const found = yield* firstNonFinite({ matrix: matrixOf(values), allowNaN: false });
  if (found) throw site.badCell(name, found.row, `is ${found.value}`, 'Mend or drop the row.');
}

/** As in Spark, an empty name means no weights. */
export function* readWeights(site: Site, name: string | undefined): Task<Float64Array | null> {
  if (!name) return null;
  const weights = yield* readFinite(site, name);
  let total = 0;
  yield* inSlices(weights.length, (begin, end) => {
    for (let row = begin; row < end; row++) {
      if (weights[row] < 0)
        throw site.badCell(name, row, `is ${weights[row]}`, 'A weight must not be negative.');
      total += weights[row];
    }
  });
  // Sums of their squares and products must stay in range too.
  if (total > 1e-100 && total < 1e100) return weights;
  const remedy = total === 0 ? 'Give some row a positive weight.' : 'Scale them towards 1.';
  throw site.error('INVALID_VALUE', `the weights in column ${shown(name)} sum to ${total}. ${remedy}`, name);
}

export function* readFeatures(site: Site, name: string): Task<VectorColumn> {
  site.refuseEmpty();
  const features = (yield* readInput(site, { name, accepts: accepts.vector })) as VectorColumn;
  site.refuseNulls(name, features);
  return features;
}

/** For a fit whose own pass over the labels shows whether they are finite. */
export function* readUncheckedExamples(
  site: Site,
  { featuresCol, labelCol, weightCol }: ExampleColumns,
): Task<Examples> {
  const features = yield* readFeatures(site, featuresCol);
  const labels = yield* site.table.read(labelCol);
  site.refuseNulls(labelCol, labels);
  return { features, labels: labels.toFloat64Array(), weights: yield* readWeights(site, weightCol) };
}

export function* readExamples(site: Site, columns: ExampleColumns): Task<Examples> {
  const examples = yield* readUncheckedExamples(site, columns);
  yield* refuseNonFiniteValues(site, columns.labelCol, examples.labels);
  return examples;
}

/** The total weight of each class, having checked that every label is one of `limit` classes. */
function* classTotals(
  site: Site,
  labelCol: string,
  { labels, weights }: Examples,
  limit: number,
): Task<Float64Array> {
  const weighed = yield* weighClasses({ labels, weights, limit });
  if ('totals' in weighed) return weighed.totals;
  yield* refuseNonFiniteValues(site, labelCol, labels);
  const row = weighed.strayRow;
  const classes = limit === 2 ? '0 or 1' : `a whole number from 0 to ${limit - 1}`;
  const remedy = `A label must be ${classes}. Index it with StringIndexer.`;
  throw site.badCell(labelCol, row, `is ${labels[row]}`, remedy);
}

/** Weights under which every class that occurs has the same total, and all together what they had. */
function* balanced({ labels, weights }: Examples, classWeights: Float64Array): Task<Partial<ClassExamples>> {
  const present = classWeights.filter((weight) => weight > 0);
  const share = present.reduce((sum, weight) => sum + weight) / present.length;
  const factors = classWeights.map((weight) => (weight > 0 ? share / weight : 0));
  const scaled = new Float64Array(labels.length);
  yield* inSlices(labels.length, (begin, end) => {
    for (let row = begin; row < end; row++) scaled[row] = factors[labels[row]] * (weights ? weights[row] : 1);
  });
  return { weights: scaled, classWeights: classWeights.map((weight) => (weight > 0 ? share : 0)) };
}

/** The classes up to the last one that has any weight, and at least two. */
export function countSeenClasses({ classWeights }: ClassExamples): number {
  return Math.max(2, classWeights.findLastIndex((weight) => weight > 0) + 1);
}

/**
 * As in Spark, the classes are the label column's categories if it has any, and otherwise 0 up to the
 * largest label. There are at least two, so that a sample without positives still gives scores that an
 * evaluator takes. `mostClasses` is 2 for a binary classifier.
 */
export function* readClassExamples(
  site: Site,
  columns: ExampleColumns & { readonly classWeight: 'none' | 'balanced' },
  mostClasses = MOST_CLASSES,
): Task<ClassExamples> {
  const examples = yield* readUncheckedExamples(site, columns);
  const { categories } = (yield* site.table.read(columns.labelCol)) as NumberColumn;
  const limit = Math.min(mostClasses, categories?.count ?? Infinity);
  const seen = yield* classTotals(site, columns.labelCol, examples, limit);
  const classWeights = new Float64Array(Math.max(2, categories ? limit : seen.length));
  classWeights.set(seen);
  return {
    ...examples,
    numClasses: classWeights.length,
    classWeights,
    classNames: categories?.labels?.slice(0, classWeights.length),
    ...(columns.classWeight === 'balanced' ? yield* balanced(examples, classWeights) : {}),
  };
}
