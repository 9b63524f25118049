/** Fits an estimator on the cluster. Spark fits single stages; pipelines and searches are driven from here. */
import { positionOf } from '../../column/table.js';
import { KindlingError, shown } from '../../errors.js';
import { max, when } from '../../expr/functions/index.js';
import { BINARY_LABEL, OneVsRest, OneVsRestModel } from '../../ml/classification/one-vs-rest.js';
import { named } from '../../ml/evaluation/remote.js';
import { FORMAT_VERSION, KINDLING_FILE } from '../../ml/persistence/format.js';
import { StageReader } from '../../ml/persistence/reader.js';
import { Pipeline, PipelineModel, progressShares } from '../../ml/pipeline.js';
import { MOST_CLASSES } from '../../ml/prediction/examples.js';
import { Estimator, type AnyEstimator } from '../../ml/stage/estimator.js';
import { sourceOf } from '../../ml/stage/lineage.js';
import type { AnyStage } from '../../ml/stage/stage.js';
import type { AnyModel, AnyTransformer } from '../../ml/stage/transformer.js';
import { Tuner } from '../../ml/tuning/tuner.js';
import { pacer } from '../../native/run.js';
import { warn } from '../../native/runtime.js';
import { is } from '../../options.js';
import { categoriesOf, slotsOf } from '../frame/attributes.js';
import { PLAN } from '../frame/link.js';
import type { RemoteFrame } from '../frame/remote-frame.js';
import { FIELDS } from '../frame/remote-reader.js';
import type { RemoteField } from '../plan/types.js';
import { applied, transformed } from './apply.js';
import { buildAll, type Fitted, type Fitting } from './fitted.js';
import { highestScore } from './one-vs-rest.js';
import { operatorOf, paramsOf } from './params.js';
import { search, type AnyTuner } from './search.js';
import { trainingSummaryOf } from './summaries.js';
import { folderOf, withRemedy } from './transfer.js';

const nameOf = (stage: AnyStage, param: string): string | undefined =>
  stage.hasParam(param) ? (stage.getOrDefault(param) as string) : undefined;

/** What a local fit would know and Spark's files lack: the names of the classes, and the columns behind the slots. */
function stateOf(estimator: AnyEstimator, fields: readonly RemoteField[], { upstream }: Fitting): object {
  if (!estimator.hasParam('predictionCol')) return {};
  const [label, features] = ['labelCol', 'featuresCol']
    .map((param) => nameOf(estimator, param))
    .map((name) => (name ? fields[positionOf(fields, name)] : undefined));
  const slots = features ? slotsOf(features) : new Map<number, { name?: string }>();
  // VectorAssembler names a slot after its column, or as column_slot.
  const longestFirst = fields.map(({ name }) => name).sort((a, b) => b.length - a.length);
  const sources = Array.from({ length: slots.size }, (_, at) => {
    const column = longestFirst.find((name) => `${slots.get(at)?.name}_`.startsWith(`${name}_`));
    return [1, column === undefined ? null : sourceOf(upstream, column)];
  });
  return { labels: label && categoriesOf(label)?.labels, sources: sources.length > 0 ? sources : undefined };
}

async function fitOne(estimator: AnyEstimator, frame: RemoteFrame, fitting: Fitting): Promise<Fitted> {
  const { models, signal, reporter } = fitting;
  const request = {
    estimator: operatorOf(estimator, 'estimator'),
    params: paramsOf(estimator),
    dataset: await frame[PLAN],
  };
  const stages = estimator.hasParam('maxIter')
    ? Math.min(30, estimator.getOrDefault('maxIter') as number) + 2
    : 3;
  const { operatorInfo } = await models.command({ fit: request }, { signal, reporter, stages });
  const handle = models.hold(operatorInfo?.objRef.id);
  fitting.cached.push(handle);
  if (operatorInfo?.warningMessage) warn(`${estimator.name}: ${operatorInfo.warningMessage}`);
  return {
    handles: [handle],
    apply: (rows) => Promise.resolve(transformed(rows, { objRef: handle })),
    async build(files, stop) {
      const summarize = await trainingSummaryOf({ models, handle, stage: estimator, frame, signal: stop });
      const fields = await frame[FIELDS];
      const notes = { formatVersion: FORMAT_VERSION, state: stateOf(estimator, fields, fitting) };
      const own = new Map((await files).get(handle)).set(KINDLING_FILE, Buffer.from(JSON.stringify(notes)));
      const model = (await StageReader.read(folderOf(estimator.name, own), pacer(stop)).catch(
        (error: unknown) => {
          throw withRemedy(models, error);
        },
      )) as AnyModel;
      estimator.adopt(model, fields);
      const summary = summarize?.(model);
      if (summary) Object.assign(model, { trainingSummary: () => summary });
      models.remember(model, handle);
      return model;
    },
  };
}

function asItIs(stage: AnyTransformer, { models, signal }: Fitting): Fitted {
  return {
    handles: [],
    apply: (rows) => applied(models, stage, rows, { signal }),
    build: () => Promise.resolve(stage),
  };
}

async function fitPipeline(pipeline: Pipeline, frame: RemoteFrame, fitting: Fitting): Promise<Fitted> {
  const { stages } = pipeline;
  const lastEstimator = stages.findLastIndex((stage) => stage instanceof Estimator);
  const reporters = progressShares(stages, fitting.reporter);
  const parts: Fitted[] = [];
  let [rows, upstream] = [frame, fitting.upstream];
  for (const [at, stage] of stages.entries()) {
    const own = { ...fitting, upstream, reporter: reporters[at] };
    own.reporter.report(0);
    parts.push(
      stage instanceof Estimator
        ? await fit(stage as AnyEstimator, rows, own)
        : asItIs(stage as AnyTransformer, own),
    );
    if (at < lastEstimator) rows = await parts[at].apply(rows);
    upstream = [...upstream, ...stage.unfold()];
  }
  return {
    handles: parts.flatMap(({ handles }) => handles),
    apply: (input) => parts.reduce(async (sofar, part) => part.apply(await sofar), Promise.resolve(input)),
    build: async (files, signal) =>
      pipeline.adopt(new PipelineModel(await buildAll(parts, files, signal)), await frame.schema),
  };
}

/** Each class takes a fit, so a label that is a quantity must be refused before the first. */
async function countClasses(
  owner: string,
  frame: RemoteFrame,
  labelCol: string,
  signal: AbortSignal,
): Promise<number> {
  const row = await frame.select(max(named(labelCol)).alias('top')).first<{ top: number | null }>({ signal });
  const top = row?.top ?? 0;
  if (is.integer({ min: 0, below: MOST_CLASSES }).accepts(top)) return top + 1;
  const message =
    `${owner}: column ${shown(labelCol)} holds ${shown(top)}. A label must be a whole number from 0 to ` +
    `${MOST_CLASSES - 1}. Index it with StringIndexer.`;
  throw new KindlingError('INVALID_VALUE', message, { column: labelCol });
}

async function fitOneVsRest(estimator: OneVsRest, frame: RemoteFrame, fitting: Fitting): Promise<Fitted> {
  const { signal, reporter } = fitting;
  const fields = await frame[FIELDS];
  const field = fields[positionOf(fields, estimator.getLabelCol())];
  const label = named(field.name);
  const numClasses = await countClasses(estimator.name, frame, field.name, signal);
  const weightCol = estimator.getWeightCol() || nameOf(estimator.getClassifier() as AnyStage, 'weightCol');
  const classifiers = Array.from({ length: numClasses }, (_, at) =>
    estimator.binaryClassifier(BINARY_LABEL + at, weightCol),
  );
  const parts: Fitted[] = [];
  for (const [at, classifier] of classifiers.entries()) {
    const labelled = frame.withColumn(
      BINARY_LABEL + at,
      when(label.eq(at), 1).when(label.isNotNull(), 0).cast('double'),
    );
    if (fields.some(({ name }) => name === nameOf(classifier, 'probabilityCol')))
      classifier.set('probabilityCol', '');
    parts.push(
      await fit(classifier, labelled, {
        ...fitting,
        reporter: reporter.part(at / numClasses, (at + 1) / numClasses),
      }),
    );
  }
  const apply = highestScore(estimator, classifiers, (rows, at, params) =>
    transformed(rows, { objRef: parts[at].handles[0], params }),
  );
  return {
    handles: parts.flatMap(({ handles }) => handles),
    apply: (rows) => Promise.resolve(apply(rows)),
    async build(files, stop) {
      const model = new OneVsRestModel(
        (await buildAll(parts, files, stop)) as unknown as OneVsRestModel['models'],
      );
      model.labels = categoriesOf(field)?.labels?.slice(0, numClasses);
      return estimator.adopt(model, fields);
    },
  };
}

export function fit(estimator: AnyEstimator, frame: RemoteFrame, fitting: Fitting): Promise<Fitted> {
  if (estimator instanceof Pipeline) return fitPipeline(estimator as Pipeline, frame, fitting);
  if (estimator instanceof Tuner) return search(estimator as AnyTuner, frame, fitting, fit);
  if (estimator instanceof OneVsRest) return fitOneVsRest(estimator as OneVsRest, frame, fitting);
  return fitOne(estimator, frame, fitting);
}
