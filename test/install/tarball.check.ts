import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { OLDEST_GLIBC, run, tool } from './support.js';

const { packed, tarball, objects, project } = inject('release');
const paths = packed.files.map(({ path }) => path);
const root = join(project, 'node_modules/kindling-ml');

test('npm ci and npm pack compile each source once between them', () => {
  expect(objects.length).toBeGreaterThan(100);
  expect(objects).toEqual([...new Set(objects)]);
});

test('it is small, and holds only what runs or builds the package', () => {
  const wanted = [
    /^(package\.json|README\.md|LICENSE|binding\.gyp|scripts\/native-sources\.js)$/,
    /^dist\/.*\.(c?js|d\.ts)$/,
    /^native\/(binding|core|kernels)\/.*\.(cc|h)$/,
    /^prebuilds\/.*\.node$/,
  ];
  expect(paths.filter((path) => !wanted.some((pattern) => pattern.test(path)))).toEqual([]);
  expect(readFileSync(join(root, 'LICENSE'), 'utf8')).toMatch(/Apache License\s+Version 2\.0/);
  expect(packed.size).toBeLessThan(3e6);
});

test('publint has nothing to say', () => {
  expect(run(project, [tool('publint'), 'run', tarball, '--strict'])).toContain('All good');
});

describe.each([
  ['x64', 'X86-64'],
  ['arm64', 'AArch64'],
])('the binary for linux-%s', (arch, machine) => {
  const read = (flag) =>
    run(root, ['readelf', '--wide', flag, `prebuilds/linux-${arch}/kindling-ml.glibc.node`]);

  test('is for that machine, stripped, and asks for no executable stack', () => {
    expect(read('--file-header')).toContain(machine);
    expect(read('--sections')).not.toMatch(/\.symtab|\.debug/);
    expect(read('--segments')).toMatch(/GNU_STACK.* RW /);
  });

  test(`needs glibc ${OLDEST_GLIBC} at most, and no libstdc++`, () => {
    const needs = [...read('--dyn-syms').matchAll(/\S+@GLIBC_([\d.]+)/g)];
    const isTooNew = ([, version]) => version.localeCompare(OLDEST_GLIBC, 'en', { numeric: true }) > 0;
    expect(needs.length).toBeGreaterThan(10);
    expect(needs.filter(isTooNew).map(([symbol]) => symbol)).toEqual([]);
    const libraries = read('--dynamic').match(/(?<=Shared library: \[)lib[^\]]+/g);
    expect(libraries.sort()).toEqual(['libc.so.6', 'libgcc_s.so.1', 'libm.so.6']);
  });

  test('exports only what Node calls', () => {
    const exported = read('--dyn-syms').match(/(?<=(GLOBAL|WEAK|UNIQUE) +DEFAULT +\d+ )\S+/g);
    expect(exported.sort()).toEqual(['napi_register_module_v1', 'node_api_module_get_api_version_v1']);
  });
});
