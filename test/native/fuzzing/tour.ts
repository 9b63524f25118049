/** Sound calls of every operation, taken from a tour of the public API. */
import { join } from 'node:path';
import * as ml from '../../../lib/index.js';
import { LogisticRegressionWithLBFGS } from '../../../lib/mllib/index.js';
import { numberStrings } from '../../../lib/native/column.js';
import { startRehearsal, trimHeap } from '../../../lib/native/measuring.js';
import { runSync } from '../../../lib/native/run.js';
import { splitRuns } from '../../../lib/native/text.js';
import { assembledFrame, CASES, generatedFrame, MLLIB_CASES } from '../../spark/cases.js';
import { recorded } from './recorder.js';

async function useTables(frame, folder) {
  const queries = [
    `SELECT kind, flag, count(y), sum(x), max(x) FROM t WHERE NOT (x < y AND kind < grade) OR x * y > 1
     GROUP BY kind, flag ORDER BY kind DESC, flag`,
    'SELECT DISTINCT a.note, b.x FROM t a LEFT JOIN t b ON a.code = b.code AND a.kind = b.kind ORDER BY x',
    "SELECT collect_list(x), big FROM (SELECT *, code + CAST('9007199254740993' AS BIGINT) big FROM t) GROUP BY big",
  ];
  for (const query of queries) ml.sql(query, { tables: { t: frame } }).collect();
  const timed = frame.selectExpr(
    '*',
    "DATE '2024-02-29' day",
    "TIMESTAMP '2024-02-29 01:02:03' time",
    'nullif(code, 1) gap',
  );
  await ml.writeJson(timed, join(folder, 'rows.json'));
  await ml.writeCsv(timed, join(folder, 'rows.csv'));
  await ml.writeArrow(timed, join(folder, 'rows.arrow'));
  await ml.readCsv([join(folder, 'rows.csv'), join(folder, 'rows.csv')]);
  for await (const batch of ml.scanCsv(join(folder, 'rows.csv'))) batch.count();
  await ml.readCsv(Buffer.from('a;b\n"x ""y""";1,5\nz\n'), {
    sep: ';',
    mode: 'permissive',
    onMalformed: () => undefined,
  });
}

async function useModels(features, folder) {
  const linear = await new ml.LinearRegression().fit(features);
  const logistic = await new ml.LogisticRegression().fit(features);
  const { summary: glm } = await new ml.GeneralizedLinearRegression().fit(features);
  const boosted = await new ml.GBTClassifier({ maxIter: 3 }).fit(features);
  void [
    linear.summary.pValues,
    logistic.summary.roc,
    glm.pValues,
    glm.aic,
    glm.nullDeviance,
    glm.residuals(),
  ];
  await boosted.evaluateEachIteration(features);
  await new ml.MulticlassClassificationEvaluator({ metricName: 'logLoss' }).evaluate(
    await logistic.transform(features),
  );
  for (const model of [linear, boosted]) {
    await model.explain(features);
    await model.save(join(folder, 'model'), { overwrite: true });
  }
  await ml.Correlation.corr(features, 'features', 'spearman');
  const types = { featureType: 'continuous', labelType: 'categorical' };
  await new ml.UnivariateFeatureSelector({ outputCol: 'best', ...types }).fit(features);
  await LogisticRegressionWithLBFGS.train(features, { numClasses: 3 });
  const slicer = new ml.VectorSlicer({ inputCol: 'probability', outputCol: 'one', indices: [1] });
  (await slicer.transform(await logistic.transform(features))).collect();
  for (const fit of Object.values(MLLIB_CASES)) await fit(features);
}

/** Trees, and stages that treat them apart, on sparse features. */
async function useSparseFeatures(frame) {
  const from = (inputCol, outputCol) => ({ inputCol, outputCol });
  const stages = [
    new ml.RegexTokenizer(from('note', 'words')),
    new ml.HashingTF({ ...from('words', 'counts'), numFeatures: 64 }),
    new ml.VectorSlicer({
      ...from('counts', 'slice'),
      indices: Array.from({ length: 40 }, (_, at) => 40 - at),
    }),
    new ml.PolynomialExpansion(from('slice', 'powers')),
    new ml.Tokenizer(from('note', 'tokens')),
    new ml.CountVectorizer(from('tokens', 'known')),
    new ml.CountVectorizer(from('words', 'stored')),
    new ml.IDF(from('counts', 'weights')),
    new ml.VectorIndexer(from('weights', 'indexed')),
    new ml.VectorAssembler({ inputCols: ['counts', 'weights', 'x'], outputCol: 'features' }),
    new ml.KMeans({ k: 3, predictionCol: 'cluster' }),
    new ml.LinearRegression({ solver: 'l-bfgs', maxIter: 3, predictionCol: 'line' }),
    new ml.RandomForestRegressor({ numTrees: 2, maxBins: 300, predictionCol: 'forest' }),
    new ml.GBTClassifier({ maxIter: 2, boosting: 'newton' }),
  ];
  (await (await new ml.Pipeline({ stages }).fit(frame)).transform(frame)).collect();
}

/** What only larger tables would reach. */
function useText({ codes, dictionary }) {
  runSync(numberStrings({ strings: dictionary, ids: new Int32Array(dictionary.size) }));
  runSync(splitRuns({ codes, dictionary, edges: Int32Array.of(0, 32, 33), leastLength: 1, lowers: true }));
}

/** Needs the addon to have been wrapped by `recording`. */
export async function recordedCalls(folder) {
  const frame = generatedFrame(67, 1);
  await useSparseFeatures(frame);
  for (const { estimator, evaluators = [] } of Object.values(CASES)) {
    const scored = await (await estimator.fit(frame)).transform(frame);
    scored.collect();
    for (const evaluator of evaluators) await evaluator.evaluate(scored);
  }
  await useModels(await assembledFrame(67, 1), folder);
  await useTables(frame, folder);
  useText(frame.column('note'));
  startRehearsal()();
  trimHeap();
  return new Map(Array.from(recorded, ([operation, calls]) => [operation, [...calls.values()]]));
}
