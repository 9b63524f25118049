// Bundles lib/ into dist/: a file for each entry point of package.json, and chunks that they share or load
// on demand. Node takes about a millisecond to load a module, and lib/ has hundreds.
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import { deferring } from './deferring.js';
import { partOf } from './parts.js';

/** @type {{ bin: Record<string, string>, exports: Record<string, string | { default: string }> }} */
const { bin, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const products = [
  ...Object.values(bin),
  ...Object.values(exports).flatMap((entry) => (typeof entry === 'string' ? [] : [entry.default])),
];
const names = products.map((path) => path.replace(/^(\.\/)?dist\/|\.js$/g, ''));

/** It is CommonJS, and importing the first such module costs Node 10 ms. */
const INLINED = 'fastest-levenshtein';
const licence = readFileSync(`node_modules/${INLINED}/LICENSE.md`, 'utf8');

const MAIN = resolve('lib/index.ts');
const HELPERS = 'chunks/rolldown-runtime.js';

/**
 * Whether the main entry reaches the module without an `import()`.
 * @param {string} id
 * @param {import('rolldown').ChunkingContext} context
 * @returns {boolean}
 */
function isCore(id, context) {
  const importers = new Set([id]);
  for (const one of importers) context.getModuleInfo(one)?.importers.forEach((next) => importers.add(next));
  return id !== MAIN && importers.has(MAIN);
}

/** @type {(unit: string) => string} */
const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

rmSync('dist/chunks', { recursive: true, force: true });
await build({
  input: Object.fromEntries(names.map((name) => [name, `./lib/${name}.ts`])),
  platform: 'node',
  preserveEntrySignatures: 'allow-extension',
  external: (id, _importer, isResolved) => !isResolved && !id.startsWith('.') && id !== INLINED,
  resolve: { extensionAlias: { '.js': ['.ts', '.js'] }, mainFields: ['module', 'main'] },
  plugins: [
    {
      // To import one of its own modules, Node reads every export, and so loads others that go unused.
      name: 'builtins',
      renderChunk: (code) =>
        code.replace(
          /^import (\{[^}]*\}) from ("node:[\w/]+");$/gm,
          (_, /** @type {string} */ names, /** @type {string} */ id) =>
            `const ${names.replaceAll(' as ', ': ')} = process.getBuiltinModule(${id});`,
        ),
    },
    {
      // A namespace would take a getter for each of its hundreds of names, though none of them ever changes.
      name: 'namespaces',
      renderChunk: (code) =>
        code.replace(
          /__exportAll\(\{\n([^}]*)\}\)/g,
          (_, /** @type {string} */ members) =>
            `Object.freeze({\n__proto__: null,\n[Symbol.toStringTag]: "Module",\n${members.replaceAll('() => ', '')}})`,
        ),
    },
    {
      // V8 holds a source with any other character in two bytes a letter, and scans it more slowly.
      name: 'ascii',
      // The bundler prints the code afresh after `renderChunk`, which would undo the escapes.
      generateBundle(_, files) {
        for (const file of Object.values(files)) {
          if (file.type === 'chunk') file.code = file.code.replace(/[\u0080-\uffff]/g, escaped);
        }
      },
    },
    {
      // The bundler keeps its few helpers in a module of their own, which would be one more to load.
      name: 'helpers',
      generateBundle(_, files) {
        const helpers = /** @type {import('rolldown').OutputChunk} */ (files[HELPERS]);
        const declarations = helpers.code.replace(/^(\/\/|export ).*\n?/gm, '');
        for (const file of Object.values(files)) {
          if (file.type === 'chunk')
            file.code = file.code.replace(
              /^import (\{.*\} from )?".*\/rolldown-runtime\.js";$/m,
              (_, names) => (names ? declarations : ''),
            );
        }
        Reflect.deleteProperty(files, HELPERS);
      },
    },
    deferring(),
  ],
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [
        { debugName: 'main', name: (id, context) => (isCore(id, context) ? (partOf(id) ?? 'main') : null) },
      ],
    },
    keepNames: true,
    comments: false,
    postFooter: ({ moduleIds }) =>
      moduleIds.some((id) => id.includes(INLINED)) ? `/*! Holds ${INLINED}.\n${licence}*/` : '',
  },
});
