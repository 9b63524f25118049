import { NumberColumn } from '../../column/number-column.js';
import type { Vector } from '../../column/vector.js';
import { assignClusters, fitKMeans, MOST_CENTRE_VALUES } from '../../native/cluster.js';
import type { Task } from '../../native/task.js';
import { Centres, refuseTooManyCentres } from '../linalg/centres.js';
import { DenseMatrix } from '../linalg/matrix.js';
import { param, type Accessors, type Values } from '../params/param.js';
import { featuresCol, predictionCol, seed, weightCol } from '../params/shared.js';
import type { StageReader } from '../persistence/reader.js';
import { define } from '../persistence/registry.js';
import type { StageWriter } from '../persistence/writer.js';
import { readFeatures, readWeights } from '../prediction/examples.js';
import { PredictionModel, type Features } from '../prediction/model.js';
import { once, onTrainingRows, summaryOf } from '../prediction/summary.js';
import { Estimator, type FitContext } from '../stage/estimator.js';
import type { RowBuilder, RowNumber, RowVector } from '../stage/row.js';
import { accepts, numericInputs, type Signature } from '../stage/signature.js';
import type { Site } from '../stage/site.js';
import type { BatchResult, Step } from '../stage/step.js';
import { refuseRow } from './refusal.js';
import { KMeansSummary } from './summary.js';

const params = {
  featuresCol,
  predictionCol,
  weightCol,
  seed,
  k: param.int({ min: 2 })('The number of clusters. There are fewer if fewer rows differ.', 2),
  distanceMeasure: param.choice('euclidean', 'cosine')('"cosine" compares directions alone.', 'euclidean'),
  initMode: param.choice('k-means||', 'random')(
    'How the first centres are drawn from the rows.',
    'k-means||',
  ),
  initSteps: param.int({ min: 1 })('For "k-means||": the rounds in which candidates are drawn.', 2),
  maxIter: param.int({ min: 0 })('The most iterations.', 20),
  tol: param.double({ min: 0 })('The fit ends when no centre moves further than this.', 1e-4),
  solver: param.choice('auto', 'row', 'block')('Accepted as in Spark, and unused.', 'auto'),
  maxBlockSizeInMB: param.double({ min: 0 })('Accepted as in Spark, and unused.', 0),
};
type Params = typeof params;

const DATA = { clusterIdx: 'integer', clusterCenter: 'vector' } as const;

function signatureOf(values: Values<Params>): Signature {
  return {
    inputs: [{ name: values.featuresCol, accepts: accepts.vector }],
    training: numericInputs(values.weightCol),
    outputs: [{ name: values.predictionCol, type: 'int' }],
  };
}

export interface KMeans extends Accessors<Params> {}

/** Finds k centres that the rows lie near to, by Lloyd's algorithm. */
export class KMeans extends Estimator<Params, KMeansModel> {
  static {
    define(this, { className: 'org.apache.spark.ml.clustering.KMeans', params });
  }

  protected signatures(): Signature[] {
    return [signatureOf(this.extractParamMap())];
  }

  protected *train(site: Site, { reporter }: FitContext): Task<KMeansModel> {
    const values = this.extractParamMap();
    const features = yield* readFeatures(site, values.featuresCol);
    const weights = yield* readWeights(site, values.weightCol);
    const k = Math.min(values.k, features.length);
    refuseTooManyCentres(site, k, 'clusters', features.size);
    // Otherwise the cost shows such a cell.
    if (values.maxIter === 0) yield* site.refuseNonFinite(values.featuresCol, features);

    const byCosine = values.distanceMeasure === 'cosine';
    const fit = yield* fitKMeans({ ...values, k, features, weights, byCosine }, reporter);
    if ('badRow' in fit) return yield* refuseRow(site, values.featuresCol, features, fit);
    if (!Number.isFinite(fit.cost)) yield* site.refuseUnsummable(values.featuresCol, features);

    const model = new KMeansModel(new DenseMatrix(fit.count, features.size, fit.centres));
    model.trainingSummary = onTrainingRows(
      model,
      this,
      site.table,
      (subject) => new KMeansSummary(subject, fit.iterations, fit.cost),
    );
    return model;
  }
}

/** Each row of `matrix` at length 1, as the cosine needs and a model that Spark saved need not have. */
function directions({ numRows, numCols, values }: DenseMatrix): Float64Array {
  const scaled = values.slice();
  for (let row = 0; row < numRows; row++) {
    const own = scaled.subarray(row * numCols, (row + 1) * numCols);
    const length = Math.sqrt(own.reduce((sum, value) => sum + value * value, 0)) || 1;
    for (let slot = 0; slot < numCols; slot++) own[slot] /= length;
  }
  return scaled;
}

function* assignAll({ vectors, name, site }: Features, centres: Centres): Task<BatchResult> {
  const out = new Float64Array(vectors.length);
  const table = yield* centres.tableFor(vectors);
  const byCosine = centres.term === 'product';
  const refusal = yield* assignClusters({ features: vectors, centres: table, byCosine, out });
  if (refusal) yield* refuseRow(site, name, vectors, refusal);
  return { outputs: [new NumberColumn('int', out, null, { count: centres.count })] };
}

function assignRow(row: RowBuilder, features: RowVector, centres: Centres): RowNumber[] | undefined {
  const scores = centres.measureRow(row, features);
  if (!scores) return undefined;
  const { start, size } = scores;
  const sign = centres.term === 'product' ? -1 : 1;
  const cluster = row.number('int');
  row.add(({ values }) => {
    let nearest = 0;
    for (let c = 1; c < size; c++) if (sign * values[start + c] < sign * values[start + nearest]) nearest = c;
    values[cluster.cell] = nearest;
    if (sign > 0) return true;
    // The batch path refuses a row without a direction.
    let squares = 0;
    for (const cell of features.cells) squares += values[cell] * values[cell];
    return squares > 1e-300 && squares < 1e300;
  });
  return [cluster];
}

export interface KMeansModel extends Accessors<Params> {}

export class KMeansModel extends PredictionModel<Params> {
  static {
    define(this, { className: 'org.apache.spark.ml.clustering.KMeansModel', params, read });
  }

  readonly numFeatures: number;
  private readonly measures: Record<Values<Params>['distanceMeasure'], () => Centres>;
  /** @internal */
  trainingSummary?: () => KMeansSummary;

  /** @internal */
  constructor(
    /** A row for each cluster. */
    readonly clusterCenterMatrix: DenseMatrix,
  ) {
    super();
    const { numRows, numCols, values } = clusterCenterMatrix;
    this.numFeatures = numCols;
    this.measures = {
      euclidean: once(() => new Centres('squared', numRows, values)),
      cosine: once(() => new Centres('product', numRows, directions(clusterCenterMatrix))),
    };
  }

  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): KMeansSummary {
    return summaryOf(this, this.trainingSummary, 'Judge its clusters with ClusteringEvaluator.');
  }

  clusterCenters(): Vector[] {
    const matrix = this.clusterCenterMatrix;
    return Array.from({ length: matrix.numRows }, (_, cluster) => matrix.row(cluster));
  }

  /** @internal */
  override async writeState(out: StageWriter): Promise<void> {
    await super.writeState(out);
    const records = this.clusterCenters().map((clusterCenter, clusterIdx) => ({ clusterIdx, clusterCenter }));
    await out.records('data', DATA, records);
  }

  protected steps(): Step[] {
    const values = this.extractParamMap();
    const centres = this.measures[values.distanceMeasure];
    return [
      {
        ...signatureOf(values),
        prediction: { predictionCol: values.predictionCol },
        run: (batch) => assignAll(this.featuresOf(batch, values.featuresCol), centres()),
        oneRow: this.onFeatures((row, features) => assignRow(row, features, centres())),
      },
    ];
  }
}

async function read(saved: StageReader): Promise<KMeansModel> {
  const records = (await saved.records('data', DATA)).sort((a, b) => a.clusterIdx - b.clusterIdx);
  saved.check(records.length > 0, 'it has no clusters');
  const { size } = records[0].clusterCenter;
  saved.check(records.length * size <= MOST_CENTRE_VALUES, 'its centres are too large');
  const values = new Float64Array(records.length * size);
  for (const [at, { clusterIdx, clusterCenter }] of records.entries()) {
    saved.check(
      clusterIdx === at && clusterCenter.size === size,
      `cluster ${at} is missing or of another size`,
    );
    values.set(clusterCenter.toFloat64Array(), at * size);
  }
  saved.check(values.every(Number.isFinite), 'a centre is not finite');
  return new KMeansModel(new DenseMatrix(records.length, size, values));
}
