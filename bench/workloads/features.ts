/** Feature stages that learn from much data: PCA, and word counts weighed by IDF. */
import { CountVectorizer, DataFrame, IDF, PCA, Summarizer, Tokenizer } from 'kindling-ml';
import type { PCAModel, Vector } from 'kindling-ml';
import { assembled, denseInput, readDense, type DenseInput } from '../data/dense.js';
import type { Workload } from '../workload.js';
import { readTexts, trainingTexts } from './text.js';
import { leanestPeers } from './training.js';

const COMPONENTS = 8;

const agrees = (ours: number, peer: number): boolean => Math.abs(ours - peer) <= 1e-9 * peer;

const pca: Workload<DenseInput & { components: number }, PCAModel> = {
  name: 'pca',
  description: `1,000,000 × 28 generated; fit ${COMPONENTS} components`,
  input: async () => ({ ...(await denseInput()), components: COMPONENTS }),
  ours({ train }) {
    const columns = readDense(train);
    return Promise.resolve({
      run: async () => new PCA({ inputCol: 'features', k: COMPONENTS }).fit(await assembled(columns)),
      quality: ({ explainedVariance }) =>
        Promise.resolve(explainedVariance.toArray().reduce((a, b) => a + b)),
    });
  },
  peerFile: 'features',
  peers: ['oneDAL pca', 'scikit-learn pca'],
  quality: { name: 'explained variance', matches: agrees },
  leastSpeedup: 1,
  mostExtraMemory: leanestPeers,
};

const tfIdf: Workload<{ train: string }, DataFrame> = {
  name: 'tf-idf',
  description: '200,000 generated texts of 60 words: tokenize, learn the vocabulary, count, and weigh by IDF',
  input: async () => ({ train: await trainingTexts() }),
  ours({ train }) {
    const { text } = readTexts(train);
    return Promise.resolve({
      async run() {
        const tokenizer = new Tokenizer({ inputCol: 'text', outputCol: 'words' });
        const words = await tokenizer.transform(DataFrame.fromColumns({ text }));
        const counter = await new CountVectorizer({ inputCol: 'words', outputCol: 'counts' }).fit(words);
        const counts = await counter.transform(words);
        return (await new IDF({ inputCol: 'counts', outputCol: 'weights' }).fit(counts)).transform(counts);
      },
      quality(frame) {
        const [{ sum }] = frame
          .select(Summarizer.metrics('sum').summary('weights'))
          .collect<{ sum: Vector }>();
        return Promise.resolve(sum.toArray().reduce((a, b) => a + b) / frame.count());
      },
    });
  },
  peerFile: 'features',
  peers: ['scikit-learn tf-idf'],
  quality: { name: "a text's mean total weight", matches: agrees },
  leastSpeedup: 1,
  mostExtraMemory: leanestPeers,
};

export const FEATURE_WORKLOADS = [pca, tfIdf];
