import type { Dataset } from '../../frame/engine.js';
import type { RunOptions } from '../../native/progress.js';
import type { Task } from '../../native/task.js';
import type { Accessors } from '../params/param.js';
import { classifierParams } from '../params/shared.js';
import { define } from '../persistence/registry.js';
import { classifierSignature, type ClassScores, type Features } from '../prediction/model.js';
import type { RowScores } from '../prediction/row-scores.js';
import { onTrainingRows, summarize, summaryOf } from '../prediction/summary.js';
import { Estimator, type FitContext } from '../stage/estimator.js';
import type { RowBuilder, RowVector } from '../stage/row.js';
import type { Signature } from '../stage/signature.js';
import type { Site } from '../stage/site.js';
import type { Ensemble } from '../tree/ensemble.js';
import { withExtraOutputs } from '../tree/extra-outputs.js';
import { treeClassRow } from '../tree/one-row.js';
import { classImpurity, pruneTree, forestParams } from '../tree/params.js';
import { readEnsemble } from '../tree/saved-form.js';
import { scoreClasses, sumsOf } from '../tree/scoring.js';
import { readTreeClassExamples, trainForest } from '../tree/training.js';
import { DecisionTreeClassificationModel } from './decision-tree-classifier.js';
import { ClassificationSummary, ClassificationTrainingSummary } from './summary.js';
import { EnsembleClassificationModel } from './tree-ensemble-model.js';

const params = { ...classifierParams, ...forestParams, impurity: classImpurity, pruneTree };
type Params = typeof params;

export interface RandomForestClassifier extends Accessors<Params> {}

/** A vote of trees that each learn from a draw of the rows, and split on draws of the features. */
export class RandomForestClassifier extends Estimator<Params, RandomForestClassificationModel> {
  static {
    define(this, { className: 'org.apache.spark.ml.classification.RandomForestClassifier', params });
  }

  protected signatures(): Signature[] {
    const values = this.extractParamMap();
    return [withExtraOutputs(classifierSignature(values), values, 'forest')];
  }

  protected *train(site: Site, context: FitContext): Task<RandomForestClassificationModel> {
    const values = this.extractParamMap();
    const examples = yield* readTreeClassExamples(site, values);
    const ensemble = yield* trainForest(site, context, values, examples);
    const model = new RandomForestClassificationModel(ensemble, examples.classNames);
    model.trainingSummary = onTrainingRows(
      model,
      this,
      site.table,
      (subject) => new ClassificationTrainingSummary(subject),
    );
    return model;
  }
}

export interface RandomForestClassificationModel extends Omit<Accessors<Params>, 'getNumTrees'> {}

export class RandomForestClassificationModel extends EnsembleClassificationModel<
  Params,
  DecisionTreeClassificationModel
> {
  static {
    define(this, {
      className: 'org.apache.spark.ml.classification.RandomForestClassificationModel',
      params,
      read: async (saved) => new this(await readEnsemble(saved, 'classes')),
    });
  }

  /** @internal */
  readonly shape = 'forest';
  /** @internal */
  trainingSummary?: () => ClassificationTrainingSummary;

  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): ClassificationTrainingSummary {
    return summaryOf(this, this.trainingSummary);
  }

  /** A summary on other rows. */
  evaluate(data: Dataset, options: RunOptions = {}): Promise<ClassificationSummary> {
    return summarize(this, data, options, ClassificationSummary);
  }

  protected memberOf(tree: Ensemble): DecisionTreeClassificationModel {
    return new DecisionTreeClassificationModel(tree, this.labels);
  }

  protected scoreAll(features: Features): Task<ClassScores> {
    return scoreClasses(sumsOf(this.ensemble, 'classShares'), features, 'normalize', this.numClasses);
  }

  protected override scoreRow(row: RowBuilder, features: RowVector): RowScores {
    return treeClassRow(row, features, this.ensemble, 'classShares', 'normalize');
  }
}
