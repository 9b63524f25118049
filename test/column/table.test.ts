import { expect, test } from 'vitest';
import { positionsOf } from '../../lib/column/table.js';
import { DataFrame, VectorAssembler } from '../../lib/index.js';

const padding = Array.from({ length: 40 }, (_, at) => `x${at}`);

test('a name fits the same columns before and after a long list is indexed', () => {
  const fields = ['a', 'A', 'twice', 'twice', 'Mixed', 'MIXED', ...padding].map((name) => ({ name }));
  for (let round = 0; round < 6; round++) {
    const found = ['a', 'A', 'twice', 'mixed', 'X1', 'none'].map((name) => positionsOf(fields, name));
    expect(found).toEqual([[0], [1], [2, 3], [4, 5], [7], []]);
  }
  fields.push({ name: 'none' }, { name: 'a' });
  expect([positionsOf(fields, 'none'), positionsOf(fields, 'a')]).toEqual([[46], [0, 47]]);
});

test('changing a schema that was handed out changes no frame and no later check', async () => {
  const frame = DataFrame.fromColumns(Object.fromEntries(padding.map((name) => [name, [1]])));
  const assembler = new VectorAssembler({ inputCols: padding, outputCol: 'features' });
  const { schema } = frame;
  expect(assembler.transformSchema(schema)).toHaveLength(41);
  schema[0].name = 'other';
  schema.reverse().length = 30;
  expect(() => assembler.transformSchema(schema)).toThrow('Unknown column "x0"');
  expect((await assembler.transform(frame)).schema[0]).toEqual({ name: 'x0', type: 'double' });
});
