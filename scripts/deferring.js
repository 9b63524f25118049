// Makes the bundle load each of its parts (parts.js) when one of the part's names is first read:
//
//   import { a as join } from './verbs.js';      (gone)
//   join(left, right);                           ($verbs().join)(left, right);
//
// Loading has to be synchronous, as frame verbs are. So a part becomes a CommonJS file with one function, which takes
// what the part needs of the main chunk and returns its exports. It imports nothing, so no class can exist twice.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { Chunk, importedBy, nameOf } from './chunk.js';
import { PARTS } from './parts.js';

/** @import { OutputChunk, Plugin } from 'rolldown' */
/** @import { ImportDeclaration } from 'estree' */

/** @type {(file: OutputChunk, statement: ImportDeclaration) => string} */
const fileOf = ({ fileName }, { source }) => posix.join(posix.dirname(fileName), String(source.value));

/** @type {(part: Chunk) => string} */
const loaderOf = (part) => `$${part.file.name}`;

/**
 * Sends every use of a part's name through the part's loader, and returns the loaders so used.
 * @param {Chunk} chunk
 * @param {Chunk[]} parts
 * @returns {string[]}
 */
function deferImports(chunk, parts) {
  return chunk.imports.flatMap((statement) => {
    const part = parts.find(({ file }) => file.fileName === fileOf(chunk.file, statement));
    if (!part) return [];
    chunk.replace(statement, '');
    for (const specifier of statement.specifiers) {
      chunk.replaceUses(
        specifier.local.name,
        `(${loaderOf(part)}().${part.constant(importedBy(specifier))})`,
      );
    }
    return statement.specifiers.length > 0 ? [loaderOf(part)] : [];
  });
}

/**
 * The text of a part's file, and of its loader in the main chunk.
 * @param {Chunk} part
 * @param {Chunk[]} parts
 * @param {Chunk} main
 * @param {string} path Where the file goes, within dist/.
 * @returns {{ source: string, loader: string }}
 */
function asFunction(part, parts, main, path) {
  const { name } = part.file;
  if (part.ties.length > 0)
    throw new Error(`Take the module that holds this out of the part ${name}: ${part.ties[0]}`);
  const given = deferImports(part, parts);
  const taken = [...given];
  for (const statement of part.imports) {
    const from = fileOf(part.file, statement);
    if (parts.some(({ file }) => file.fileName === from)) continue;
    if (from !== main.file.fileName)
      throw new Error(`The part ${name} imports ${from}, which it cannot wait for.`);
    part.replace(statement, '');
    given.push(...statement.specifiers.map((one) => main.constant(importedBy(one))));
    taken.push(...statement.specifiers.map((one) => one.local.name));
  }
  part.dynamicImports.forEach((call, at) => {
    part.replace(call, `$import${at}()`);
    given.push(`() => ${part.textOf(call)}`);
    taken.push(`$import${at}`);
  });
  for (const statement of part.exports) part.replace(statement, '');
  const body = `const [${taken.join(', ')}] = $given;\n${part.edited()}\nreturn { ${[...part.locals.values()].join(', ')} };`;
  const loader = loaderOf(part);
  return {
    // The parentheses tell V8 that the function will run, which saves scanning it twice.
    source: `"use strict";\nmodule.exports = (function ($given) {\n${body}\n});\n`,
    loader: `let ${loader}$;\nfunction ${loader}() { return ${loader}$ ??= requirePart("./dist/${path}")([${given.join(', ')}]); }\n`,
  };
}

/** @type {() => Plugin} */
export const deferring = () => ({
  name: 'deferring',
  // Only the loaders that are written below call requirePart, so the bundler would drop it, before rendering or after.
  transform: (_, id) => (/native[\\/]package\.ts$/.test(id) ? { moduleSideEffects: 'no-treeshake' } : null),
  renderChunk: (code, { name }) => (name === 'main' ? `${code}\nexport { requirePart };` : null),
  generateBundle(_, files) {
    const chunks = Object.values(files).flatMap((file) => (file.type === 'chunk' ? [new Chunk(file)] : []));
    const [main, ...parts] = ['main', ...PARTS].map((name) => {
      const chunk = chunks.find(({ file }) => file.fileName === `chunks/${name}.js`);
      if (!chunk) throw new Error(`No module is in the part ${name}.`);
      return chunk;
    });
    if (!main.declares('requirePart'))
      throw new Error('The main chunk lacks requirePart, which loads the parts.');

    for (const chunk of chunks) {
      const whole = chunk.file.dynamicImports.find((path) =>
        [main, ...parts].some(({ file }) => file.fileName === path),
      );
      if (whole)
        throw new Error(
          `${chunk.file.fileName} loads a module of ${whole} with import(). Import it statically.`,
        );
    }

    // What a part is given is matched by position, so it must never meet the main chunk of another build.
    const stamp = chunks
      .reduce((hash, { file }) => hash.update(file.code), createHash('sha256'))
      .digest('hex')
      .slice(0, 8);
    let loaders = '';
    for (const part of parts) {
      const fileName = `chunks/${part.file.name}.${stamp}.cjs`;
      const { source, loader } = asFunction(part, parts, main, fileName);
      Reflect.deleteProperty(files, part.file.fileName);
      this.emitFile({ type: 'asset', fileName, source });
      loaders += loader;
    }

    // The main chunk keeps only the exports that a module still imports.
    const exported = new Set(parts.map(loaderOf));
    for (const chunk of chunks.filter((one) => one !== main && !parts.includes(one))) {
      const used = deferImports(chunk, parts);
      const path = posix.relative(posix.dirname(chunk.file.fileName), main.file.fileName);
      const names = [
        ...chunk.imports.flatMap((one) =>
          fileOf(chunk.file, one) === main.file.fileName ? one.specifiers.map(importedBy) : [],
        ),
        ...chunk.exports.flatMap((one) =>
          one.source ? one.specifiers.map(({ local }) => nameOf(local)) : [],
        ),
      ];
      for (const name of names)
        if (main.locals.has(name)) exported.add(`${main.locals.get(name)} as ${name}`);
      chunk.file.code =
        chunk.edited() + (used.length > 0 ? `\nimport { ${used.join(', ')} } from "./${path}";\n` : '');
    }
    deferImports(main, parts);
    for (const statement of main.exports) main.replace(statement, '');
    main.file.code = `${loaders}${main.edited()}\nexport { ${[...exported].join(', ')} };\n`;
  },
});
