import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PARTS } from '../../scripts/parts.js';
import { runNode } from '../safety/program.js';
import { ROOT } from '../support/files.js';
import { outputWithoutPeers } from '../support/peers.js';

/** Runs a program on the built package, and gives what it returns and the parts that it loaded. */
function inPackage(body) {
  const { stdout, stderr } = runNode([
    '--input-type=module',
    '-e',
    `import { createRequire } from 'node:module';
     import { basename } from 'node:path';
     const result = await (${body})(await import('kindling-ml'));
     const files = Object.keys(createRequire(import.meta.url).cache).filter((file) => /chunks.[\\w.]+\\.cjs$/.test(file));
     console.log(JSON.stringify({ result, parts: files.map((file) => basename(file).split('.')[0]).sort() }));`,
  ]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('importing the package loads no part', () => {
  expect(inPackage(`(k) => typeof k.sql`)).toEqual({ result: 'function', parts: [] });
});

test('a query loads the parts that it needs, and their errors are of the public class', () => {
  const { result, parts } = inPackage(`(k) => {
    try { k.sql('SELECT missing'); } catch (error) { return [error instanceof k.KindlingError, k.sql('SELECT 1 + 1 AS n').collect()]; }
  }`);
  expect(result).toEqual([true, [{ n: 2 }]]);
  expect(parts).toContain('sql');
  expect(parts).not.toContain('trees');
});

test('a linear fit loads neither SQL nor the expression engine', () => {
  const { result, parts } = inPackage(`async (k) => {
    const stages = [new k.VectorAssembler({ inputCols: ['x'], outputCol: 'features' }), new k.LinearRegression()];
    const model = await new k.Pipeline({ stages }).fit(k.DataFrame.fromColumns({ x: [1, 2, 3], label: [3, 5, 7] }));
    return model.scorer()({ x: 4 }).prediction;
  }`);
  expect(result).toBeCloseTo(9);
  expect(parts.filter((part) => ['running', 'sql', 'expressions'].includes(part))).toEqual(['running']);
});

test('a package that is replaced under a running program says so', () => {
  const output = outputWithoutPeers(`
    const { sql } = require('kindling-ml');
    require('node:fs').rmSync('dist/chunks', { recursive: true });
    try { sql('SELECT 1'); } catch (error) { console.log(error.code, error.message); }`);
  expect(output).toMatch(
    /^IO Kindling cannot load its file .*cjs\. The package was moved or upgraded.*Restart/,
  );
});

test.each(PARTS)('the part %s can be the first to load', (part) => {
  const { result } = inPackage(
    `async () => Object.keys((await import('./dist/chunks/main.js')).$${part}()).length`,
  );
  expect(result).toBeGreaterThan(0);
});

test.each(['index', 'plot/index', 'mllib/index', 'spark/index'])(
  'the built %s exports what its source does',
  async (entry) => {
    const { result } = inPackage(`async () => Object.keys(await import('./dist/${entry}.js'))`);
    expect(result).toEqual(Object.keys(await import(join(ROOT, `lib/${entry}.ts`))).sort());
  },
);
