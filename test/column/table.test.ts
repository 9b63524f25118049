import { expect, test } from 'vitest';
import { positionsOf } from '../../lib/column/table.js';
import { DataFrame, VectorAssembler } from '../../lib/index.js';

const padding = Array.from({ length: 40 }, (_, at) => `x${at}`);

test('a name fits the same columns before and after a long list is indexed', () => {
  const fields = ['a', 'A', 'twice', 'twice', 'Mixed', 'MIXED', ...padding].map((name) => ({ name }));
  for (let round = 0; round < 12; round++) {
    const found = ['a', 'A', 'twice', 'mixed', 'X1', 'none'].map((name) => positionsOf(fields, name));
    expect(found).toEqual([[0], [1], [2, 3], [4, 5], [7], []]);
  }
  fields.push({ name: 'none' }, { name: 'a' });
  expect([positionsOf(fields, 'none'), positionsOf(fields, 'a')]).toEqual([[46], [0, 47]]);
});

test('a name is found in a letter case of another length', () => {
  const fields = [{ name: 'İl' }, { name: 'ÇOK'.toLowerCase() }, { name: 'İZ'.toLowerCase() }];
  expect(['İL', 'İl'.toLowerCase(), 'ÇOK', 'İZ'].map((name) => positionsOf(fields, name))).toEqual([
    [0],
    [0],
    [1],
    [2],
  ]);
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

test('each of many renames sees the names that those before it gave', () => {
  const frame = DataFrame.fromColumns(Object.fromEntries(padding.map((name) => [name, [1]])));
  const misses = Object.fromEntries(padding.map((name) => [`no ${name}`, 'other']));
  const swapped = frame.withColumnsRenamed({
    ...misses,
    x0: 'spare',
    x1: 'x0',
    spare: 'x1',
    x2: 'x3',
    x3: 'both',
  });
  expect(swapped.columns.slice(0, 5)).toEqual(['x1', 'x0', 'both', 'both', 'x4']);
});

test('a frozen frame can be read', () => {
  expect(
    Object.freeze(DataFrame.fromColumns({ a: [1] }))
      .select('a')
      .collect(),
  ).toEqual([{ a: 1 }]);
});
