/** What the workloads that fit a model to a numeric table share. */
import { DataFrame, VectorAssembler } from 'kindling-ml';
import { readColumns, type SplitTable } from '../data/columns.js';
import { encodingOf } from '../data/tables.js';
import type { Contender } from '../workload.js';

/** Times `fit` on a fresh frame. `judge` is given the training or the held-out rows, as it asks. */
export async function training<Model>(
  input: SplitTable,
  fit: (data: DataFrame) => Promise<Model>,
  judge: (model: Model, rows: (part: 'train' | 'test') => Promise<DataFrame>) => Promise<number>,
): Promise<Contender<Model>> {
  const frameOf = (path: string): DataFrame => DataFrame.fromColumns(readColumns(path, input));
  const raw = frameOf(input.train);
  const { inputCols, encode } = await encodingOf(raw, input);
  const assembler = new VectorAssembler({ inputCols, outputCol: 'features' });
  const train = await encode(raw);
  const rows = async (part: 'train' | 'test'): Promise<DataFrame> =>
    assembler.transform(part === 'train' ? train : await encode(frameOf(input.test)));
  return { run: async () => fit(await rows('train')), quality: (model) => judge(model, rows) };
}

/** As a limit on extra memory. */
export const leanestPeers = (_: unknown, leanest: number): number => leanest;
