// A chunk of the bundle, parsed, so that deferring.js can edit it by what its names refer to.
import { analyze } from 'eslint-scope';
import { parseSync, Visitor } from 'rolldown/utils';

/** @import { Identifier, ImportDeclaration, Node, Program } from 'estree' */

/** @type {(node: Node) => string} */
export const nameOf = (node) => /** @type {Identifier} */ (node).name;

/** @type {(node: Node) => [start: number, end: number]} */
const rangeOf = (node) => /** @type {[number, number]} */ (node.range);

/** @type {(specifier: ImportDeclaration['specifiers'][number]) => string} */
export const importedBy = (specifier) =>
  specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : '*';

export class Chunk {
  /** @type {[start: number, end: number, text: string][]} */
  #edits = [];
  /** Where a name stands for both key and value, as in `{ name }`. */
  #shorthands = new Set();
  #variables;

  /**
   * Its uses of `import.meta`, and the statements and static blocks that it runs for their effects.
   * @type {string[]}
   */
  ties = [];
  /** @type {Node[]} */
  dynamicImports = [];

  /** @param {import('rolldown').OutputChunk} file */
  constructor(file) {
    this.file = file;
    const parsed = parseSync(file.fileName, file.code, { range: true, preserveParens: false }).program;
    const program = /** @type {Program} */ (/** @type {unknown} */ (parsed));
    this.#variables = analyze(program, { ecmaVersion: 2025, sourceType: 'module' }).scopes[1].set;
    this.imports = program.body.filter((statement) => statement.type === 'ImportDeclaration');
    this.exports = program.body.filter((statement) => statement.type === 'ExportNamedDeclaration');
    /** For each export, its name within the chunk. */
    this.locals = new Map(
      this.exports.flatMap(({ specifiers }) =>
        specifiers.map((one) => [nameOf(one.exported), nameOf(one.local)]),
      ),
    );
    /** @type {(node: { start: number, end: number }) => void} */
    const tie = ({ start, end }) => void this.ties.push(file.code.slice(start, end));
    parsed.body
      .filter((one) => one.type === 'ExpressionStatement' && !file.code.startsWith('__name(', one.start))
      .forEach(tie);
    new Visitor({
      Property: ({ shorthand, start }) => void (shorthand && this.#shorthands.add(start)),
      ImportExpression: (node) => void this.dynamicImports.push(/** @type {Node} */ (node)),
      StaticBlock: tie,
      MetaProperty: (node) => void (node.meta.name === 'import' && tie(node)),
    }).visit(parsed);
  }

  /** @type {(name: string) => boolean} */
  declares = (name) => this.#variables.has(name);

  /**
   * The name here of an export whose value is to be copied to another chunk.
   * @param {string} exported
   * @returns {string}
   */
  constant(exported) {
    const name = this.locals.get(exported) ?? exported;
    const uses = this.#variables.get(name)?.references;
    if (uses?.every((use) => use.init === true || !use.isWrite())) return name;
    throw new Error(
      `${name} is no constant of ${this.file.name}, so a part cannot share it. Wrap it in a function.`,
    );
  }

  /** @type {(node: Node) => string} */
  textOf = (node) => this.file.code.slice(...rangeOf(node));

  /** @type {(node: Node, text: string) => void} */
  replace = (node, text) => void this.#edits.push([...rangeOf(node), text]);

  /**
   * Puts an expression wherever a top-level name is read.
   * @param {string} name
   * @param {string} expression
   * @returns {void}
   */
  replaceUses(name, expression) {
    if ([...this.locals.values()].includes(name)) {
      throw new Error(`${this.file.name} exports ${name}, so its module cannot be in a part.`);
    }
    for (const { identifier } of this.#variables.get(name)?.references ?? []) {
      const node = /** @type {Node} */ (identifier);
      this.replace(node, this.#shorthands.has(rangeOf(node)[0]) ? `${name}: ${expression}` : expression);
    }
  }

  /** @returns {string} */
  edited() {
    const { code } = this.file;
    let [text, done] = ['', 0];
    for (const [start, end, replacement] of this.#edits.toSorted(([a], [b]) => a - b)) {
      text += code.slice(done, start) + replacement;
      done = end;
    }
    return text + code.slice(done);
  }
}
