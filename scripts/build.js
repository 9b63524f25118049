// Brings a checkout up to date: dependencies, the addon and dist/. Each step is skipped when its
// inputs have not changed. It runs before anything is installed, so it imports no package.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { JOBS, node, NODE_GYP, NPM } from './node.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/**
 * @param {string} folder
 * @returns {string[]}
 */
function filesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((file) => join(folder, file))
    .filter((file) => statSync(file).isFile())
    .sort();
}

/**
 * Does `work` unless `product` exists and was made from the same `inputs`.
 * @param {{ title: string, product: string, stamp: string, inputs: (string | Buffer)[] }} step
 * @param {() => void} work
 * @returns {void}
 */
function update({ title, product, stamp, inputs }, work) {
  const digest = inputs.reduce((hash, input) => hash.update(input), createHash('sha256')).digest('hex');
  if (existsSync(product) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(`${title}…`);
  rmSync(stamp, { force: true });
  work();
  writeFileSync(stamp, digest);
}

/** @type {(files: string[]) => (string | Buffer)[]} */
const contents = (files) => files.flatMap((file) => [file, readFileSync(file)]);

update(
  {
    title: 'Installing dependencies',
    product: 'node_modules/typescript',
    stamp: 'node_modules/.kindling-stamp',
    inputs: contents(['package-lock.json']),
  },
  () => {
    // npm has just installed them if it runs `prepare`, and is still at work in node_modules.
    if (process.env.npm_lifecycle_event === 'prepare' && existsSync('node_modules/typescript')) return;
    node([NPM, 'ci', '--ignore-scripts', '--include=dev', '--no-dry-run']);
  },
);

update(
  {
    title: 'Compiling the native core',
    product: 'build/Release/kindling.node',
    stamp: 'build/.kindling-stamp',
    inputs: contents(['binding.gyp', ...filesIn('native')]),
  },
  () => node([NODE_GYP, 'configure', 'build', '--jobs', JOBS]),
);

const AFTER_TSC = ['scripts/bundle.js', 'scripts/public-types.js'];
const BUNDLE_PLUGINS = ['scripts/chunk.js', 'scripts/deferring.js', 'scripts/parts.js'];

update(
  {
    title: 'Compiling TypeScript',
    product: 'dist/index.js',
    stamp: 'dist/.kindling-stamp',
    inputs: contents(['package.json', 'tsconfig.json', ...AFTER_TSC, ...BUNDLE_PLUGINS, ...filesIn('lib')]),
  },
  () => {
    if (!existsSync('dist/index.js')) rmSync('dist', { recursive: true, force: true });
    node(['node_modules/typescript/bin/tsc']);
    for (const script of AFTER_TSC) node([script]);
  },
);
