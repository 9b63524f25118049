/** The classes that a saved model may name. Loading builds only these, and never runs code from a file. */
import type { Definition } from '../params/params.js';
import type { StageReader } from './reader.js';
import type { RecordSchema } from './record-types.js';
import type { AnySaveable } from './saveable.js';

export interface ClassDefinition extends Definition {
  /** Other names under which the class has been saved. */
  readonly aliases?: readonly string[];
  /** The instance's fields that are saved as its one record of data. Other layouts take a `writeState`. */
  readonly data?: RecordSchema;
  /** Builds an instance from its saved data; its parameters are set afterwards. Without it, `new Class()`. */
  readonly read?: (saved: StageReader) => AnySaveable | Promise<AnySaveable>;
}

type Registered = ClassDefinition & Required<Pick<ClassDefinition, 'read'>>;

const classes = new Map<string, Registered>();

/** Registers a class with its parameters, from which its getters and setters follow. Call it in the class's static block. */
export function define(Class: new (...args: never[]) => AnySaveable, given: ClassDefinition): void {
  const name = given.className.slice(given.className.lastIndexOf('.') + 1);
  const definition = {
    aliases: [],
    read: () => new Class(),
    ...given,
    name,
    prototype: Class.prototype as object,
  };
  Object.defineProperty(Class, 'definition', { value: definition });
  for (const saved of [definition.className, ...definition.aliases]) classes.set(saved, definition);
}

/** Whether a class name is Spark's or ours, and so not one for a user's stage. */
export function isBuiltInName(className: string): boolean {
  return /^(org\.apache\.spark|pyspark|kindling)\./.test(className);
}

export function definitionOf(className: string): Registered | undefined {
  return classes.get(className);
}

/** Every registered class, once. */
export function definitions(): ClassDefinition[] {
  return [...new Set(classes.values())];
}
