/** From raw texts to a classifier: tokenize, hash, fit. */
import { readFileSync, writeFileSync } from 'node:fs';
import { BinaryClassificationEvaluator, DataFrame, HashingTF, LogisticRegression } from 'kindling-ml';
import { Pipeline, Tokenizer, type PipelineModel } from 'kindling-ml';
import { Random } from '../../examples/random.js';
import { cached } from '../data/cache.js';
import type { Workload } from '../workload.js';
import { leanestPeers } from './training.js';

const TRAIN_TEXTS = 200_000;
const TEST_TEXTS = 20_000;
const WORDS_PER_TEXT = 60;
const VOCABULARY = 100_000;
const BUCKETS = 2 ** 18;
const L2 = 0.01;

interface Word {
  readonly spelling: string;
  /** What each use adds to the log-odds of the label. */
  readonly effect: number;
  /** The total frequency of this word and all commoner ones. */
  readonly cumulative: number;
}

/** A word's frequency falls as 1 / rank. As in English, rarer words are longer, and some are capitalized. */
function vocabulary(): Word[] {
  const random = new Random(11);
  let cumulative = 0;
  return Array.from({ length: VOCABULARY }, (_, rank) => {
    const length = 2 + Math.floor(Math.log10(rank + 1)) + random.below(4);
    const letters = Array.from({ length }, () => String.fromCharCode(97 + random.below(26)));
    if (random.uniform() < 0.1) letters[0] = letters[0].toUpperCase();
    cumulative += 1 / (rank + 1);
    return { spelling: letters.join(''), effect: rank < 10 ? 0 : 0.3 * random.normal(), cumulative };
  });
}

function draw(words: readonly Word[], random: Random): Word {
  const target = random.uniform() * words[words.length - 1].cumulative;
  let [low, high] = [0, words.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (words[middle].cumulative < target) low = middle + 1;
    else high = middle;
  }
  return words[low];
}

/** A line for each text: its label, a tab and its words. */
function writeTexts(path: string, count: number): void {
  const words = vocabulary();
  const random = new Random(count);
  const lines = Array.from({ length: count }, () => {
    const drawn = Array.from({ length: WORDS_PER_TEXT }, () => draw(words, random));
    const margin = drawn.reduce((sum, { effect }) => sum + effect, 0);
    const label = Number(random.uniform() < 1 / (1 + Math.exp(-margin)));
    return `${label}\t${drawn.map(({ spelling }) => spelling).join(' ')}`;
  });
  writeFileSync(path, lines.join('\n'));
}

export function trainingTexts(): Promise<string> {
  return cached('texts.tsv', (path) => writeTexts(path, TRAIN_TEXTS));
}

export function readTexts(path: string): { label: Float64Array; text: string[] } {
  const lines = readFileSync(path, 'utf8').split('\n');
  return {
    label: Float64Array.from(lines, (line) => Number(line[0])),
    text: lines.map((line) => line.slice(2)),
  };
}

export const text: Workload<{ train: string; test: string; buckets: number; l2: number }, PipelineModel> = {
  name: 'text',
  headline: 'Text pipeline',
  description: `200,000 generated texts of 60 words: tokenize, hash to 2^18, logistic with L2 ${L2}, unstandardized`,
  input: async () => ({
    train: await trainingTexts(),
    test: await cached('texts-test.tsv', (path) => writeTexts(path, TEST_TEXTS)),
    buckets: BUCKETS,
    l2: L2,
  }),
  ours({ train, test }) {
    const columns = readTexts(train);
    const pipeline = new Pipeline({
      stages: [
        new Tokenizer({ inputCol: 'text', outputCol: 'words' }),
        new HashingTF({ inputCol: 'words', outputCol: 'features', numFeatures: BUCKETS }),
        new LogisticRegression({ regParam: L2, standardization: false }),
      ],
    });
    return Promise.resolve({
      run: () => pipeline.fit(DataFrame.fromColumns(columns)),
      quality: async (model) =>
        new BinaryClassificationEvaluator().evaluate(
          await model.transform(DataFrame.fromColumns(readTexts(test))),
        ),
    });
  },
  peers: ['scikit-learn lbfgs', 'scikit-learn liblinear'],
  quality: { name: 'held-out AUC', matches: (ours, peer) => ours >= peer - 0.002 },
  leastSpeedup: 5,
  mostExtraMemory: leanestPeers,
};
