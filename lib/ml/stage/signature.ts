/** What a stage reads and adds, so that a whole pipeline can be checked before any work starts. */
import { indexedPosition, positionOf, positionsOf, type Derivation } from '../../column/table.js';
import { isArray, isNumeric, isTime, type DataType, type Field, type Schema } from '../../column/types.js';
import { KindlingError, shown } from '../../errors.js';
import { withForms } from './forms.js';

/** The types that an input may have. */
export interface Accepted {
  /** Completes "… must be", and says how to get there. */
  readonly description: string;
  readonly test: (type: DataType) => boolean;
  /** What a column is read as when it has no type of its own, such as one of nulls. */
  readonly usual: DataType;
}

export const accepts = {
  number: {
    description: 'numeric. Cast it, or index text with StringIndexer',
    test: isNumeric,
    usual: 'double',
  },
  vector: {
    description: 'a vector. Make one with VectorAssembler',
    test: (type) => type === 'vector',
    usual: 'vector',
  },
  numberOrVector: {
    description: 'numeric or a vector. Cast it, or index text with StringIndexer',
    test: (type) => isNumeric(type) || type === 'vector',
    usual: 'double',
  },
  text: { description: 'text. Cast it to string', test: (type) => type === 'string', usual: 'string' },
  array: { description: 'an array', test: isArray, usual: 'array<string>' },
} satisfies Record<string, Accepted>;

export interface Input {
  readonly name: string;
  readonly accepts: Accepted;
  /** If the column still waits for this derivation, the step gets its source instead, and saves computing it. */
  readonly shortcut?: Derivation;
  /** Whether the integer 1 and the double 1.0 give different results. */
  readonly typeMatters?: boolean;
  /** The column's type when the model was fitted. The plan fills it in. */
  readonly fittedType?: DataType;
  /** Set on the training column that a predictor is fitted to. */
  readonly isLabel?: boolean;
  /** The size that a predictor's vector must have. */
  readonly size?: number;
  /** The categories that the step knows, if it takes any other without complaint. */
  readonly openCategories?: readonly string[];
}

/** An input for each name that is set. */
export function numericInputs(...names: (string | undefined)[]): Input[] {
  return names.flatMap((name) => (name ? [{ name, accepts: accepts.number }] : []));
}

export interface Output {
  /** An empty name leaves the column out, as in Spark. */
  readonly name: string;
  readonly type: DataType | ((inputTypes: readonly DataType[]) => DataType);
  /** The names of the categories, if it holds their indices. */
  readonly labels?: readonly string[];
  /** Set if it has the name of the step's input, and takes its place. */
  readonly inPlace?: boolean;
}

/** For a step that makes a table of its own, and does not just add columns. It reads and adds what it can foresee. */
export interface Reshaping {
  /** The whole schema that results. It may throw. */
  readonly schemaOf: (schema: Schema) => Schema;
  /** Whether a column from before it is gone, or replaced by one of its outputs. */
  readonly drops: (name: string) => boolean;
  /** Whether each row that it gives comes from one row, whose origin it keeps. */
  readonly tracesRows: boolean;
  /** Whether it may leave a row out. */
  readonly filtersRows: boolean;
  /** Whether what it gives for a row depends on the other rows. */
  readonly comparesRows: boolean;
}

/** One thing that a stage computes. A stage with several pairs of columns has one for each. */
export interface Signature {
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  /** The label and weight columns, which only a fit reads. */
  readonly training?: readonly Input[];
  /** The exact signature, for a stage whose columns depend on what the frame has. It may throw. */
  readonly forSchema?: (schema: Schema) => Signature;
  readonly reshaping?: Reshaping;
  /** The same computation from other inputs, as an object of the same kind. forms.ts chooses. */
  readonly otherForm?: Signature;
}

/** A signature, with the stage that it belongs to. */
export interface OwnedSignature extends Signature {
  readonly owner: string;
  /** Whether the stage is still to be fitted, and so needs its training columns. */
  readonly unfitted?: boolean;
}

/** Whether a column from before the step is gone after it, or holds something else. */
export function replaces({ outputs, reshaping }: Signature, name: string): boolean {
  return reshaping?.drops(name) ?? positionsOf(outputs, name).some((at) => outputs[at].inPlace);
}

/** The type that an input is converted to before a stage reads it. */
export function typeToRead({ accepts, fittedType, typeMatters }: Input, actual: DataType): DataType {
  if (actual === 'void') return fittedType ?? accepts.usual;
  if (!fittedType && (actual === 'double' || !isArray(actual))) return actual;
  if (/^array<(double|float|void)>$/.test(actual) && fittedType !== actual && accepts.test('vector')) {
    return (fittedType ?? accepts.usual) === 'vector' ? 'vector' : actual;
  }
  if (actual === 'array<void>' && isArray(fittedType ?? accepts.usual)) return fittedType ?? accepts.usual;
  const isScalar = (type: DataType): boolean => type !== 'vector' && !isArray(type);
  if (!fittedType || !isScalar(fittedType) || !isScalar(actual)) return actual;
  if (actual === 'string' || !accepts.test(actual)) return fittedType;
  return typeMatters && fittedType !== 'string' ? fittedType : actual;
}

/** `later` are the signatures after the owner's, one of which may be why the column is missing. */
function checkInput(
  owner: string,
  input: Input,
  schema: Schema,
  later: readonly OwnedSignature[] = [],
): DataType {
  const at = indexedPosition(schema, input.name);
  const actual = schema[at >= 0 ? at : findInput(owner, input.name, schema, later)].type;
  const type = typeToRead(input, actual);
  if (input.accepts.test(type)) return type;
  const hint = isTime(actual) && input.accepts.test('int') ? ' DateParts makes numbers of a time.' : '';
  const message = `${owner}: column ${shown(input.name)} is ${actual}, and must be ${input.accepts.description}.${hint}`;
  throw new KindlingError('WRONG_TYPE', message, { column: input.name });
}

function findInput(owner: string, column: string, schema: Schema, later: readonly OwnedSignature[]): number {
  const found = positionsOf(schema, column);
  if (found.length === 1) return found[0];
  const maker = found.length === 0 && later.find(({ outputs }) => positionsOf(outputs, column).length > 0);
  if (!maker) return positionOf(schema, column, `${owner}: `);
  const message = `${owner}: column ${shown(column)} is only made later, by ${maker.owner}. Put that stage first.`;
  throw new KindlingError('UNKNOWN_COLUMN', message, { column });
}

/** The schema that results, or an error for the first column that is missing, mistyped or in the way. */
export function checkSignatures(signatures: readonly OwnedSignature[], schema: Schema): Schema {
  let fields = schema;
  let own: Field[] = [];
  const chosen = withForms(signatures, (name) => positionsOf(schema, name).length > 0);
  for (const [at, signature] of chosen.entries()) {
    const { owner, unfitted, reshaping } = signature;
    if (reshaping) {
      fields = reshaping.schemaOf(fields);
      continue;
    }
    const { inputs, outputs, training = [] } = signature.forSchema?.(fields) ?? signature;
    const later = chosen.slice(at + 1);
    const types = inputs.map((input) => checkInput(owner, input, fields, later));
    if (unfitted) for (const input of training) checkInput(owner, input, fields);
    // The given schema serves until it has to change, as its names may be indexed already.
    if (fields !== own) fields = own = [...fields];
    for (const { name, type, inPlace } of outputs.filter((output) => output.name !== '')) {
      const taken = positionsOf(fields, name).at(0);
      if (taken !== undefined && !inPlace) {
        const message = `${owner}: column ${shown(name)} already exists. Drop it, or give the output another name.`;
        throw new KindlingError('DUPLICATE_COLUMN', message, { column: name });
      }
      own[taken ?? own.length] = { name, type: typeof type === 'function' ? type(types) : type };
    }
  }
  return fields;
}

/** Throws for the first of `inputs` that is missing or mistyped. */
export function checkInputs(owner: string, inputs: readonly Input[], schema: Schema): void {
  for (const input of inputs) checkInput(owner, input, schema);
}
