import { inspect, type InspectOptionsStylized } from 'node:util';
import { KindlingError, shown, suggestion } from '../../errors.js';
import { checked, checkOptions, rule } from '../../options.js';
import { addAccessors } from './accessors.js';
import { refuseCircle } from './nesting.js';
import { ParamMap } from './param-map.js';
import { heldForm, type Options, type Param, type ParamTable, type Values } from './param.js';
import { randomId } from './random-id.js';

/** What `define` records about a class. */
export interface Definition {
  /** The class's name in saved models: Spark's, or one under `kindling.`. */
  readonly className: string;
  readonly params: ParamTable;
}

/** Stands for any parameter table, where only the members that do not depend on it are used. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyTable = any;
export type AnyParams = Params<AnyTable>;

/** What `params` says about one parameter. */
export interface ParamInfo {
  /** The uid of the stage. */
  readonly parent: string;
  readonly name: string;
  readonly doc: string;
}

const NOTHING = Object.freeze({});
const ANYTHING = rule('anything', () => true);

/** What every instance of a class would otherwise work out again at each call. */
interface Digest {
  /** Lets each parameter's name pass a check of options. */
  readonly known: object;
  readonly defaults: Readonly<Record<string, unknown>>;
  /** The parameters whose defaults hold `{uid}`. */
  readonly namedByUid: readonly string[];
}

const digests = new WeakMap<Definition, Digest>();

function digestOf(definition: Definition): Digest {
  const kept = digests.get(definition);
  if (kept) return kept;
  const params = Object.entries(definition.params);
  const defaults = params.flatMap(([name, one]) =>
    one.default === undefined ? [] : [[name, one.default] as const],
  );
  const digest = {
    known: Object.fromEntries(params.map(([name]) => [name, ANYTHING])),
    defaults: Object.fromEntries(defaults),
    namedByUid: defaults
      .filter(([, value]) => typeof value === 'string' && value.includes('{uid}'))
      .map(([name]) => name),
  };
  digests.set(definition, digest);
  return digest;
}

/** Something with a uid and parameters: a stage, an evaluator or a tuner. */
export abstract class Params<T extends ParamTable> {
  /** @internal */
  declare static readonly definition: Definition & { readonly name: string; readonly prototype: object };

  private identity = `${this.name}_${randomId()}`;
  private given: Readonly<Record<string, unknown>> = NOTHING;
  /** The defaults of the Spark that saved it, which may not be today's. */
  private savedDefaults: Readonly<Record<string, unknown>> = NOTHING;

  constructor(options?: Options<T>) {
    const { prototype, params } = (this.constructor as typeof Params).definition;
    addAccessors(prototype, params);
    if (options !== undefined) this.setParams(options);
  }

  get uid(): string {
    return this.identity;
  }

  /** @internal */
  get definition(): Definition {
    return (this.constructor as typeof Params).definition;
  }

  /** The name of the class, which survives minifying. */
  get name(): string {
    return (this.constructor as typeof Params).definition.name;
  }

  /** Every parameter, by name. */
  get params(): ParamInfo[] {
    const names = Object.keys(this.definition.params).sort();
    return names.map((name) => ({ parent: this.uid, name, doc: this.getParam(name).doc }));
  }

  /** The values that were set, without the defaults. */
  get explicitParams(): Options<T> {
    return this.given as Options<T>;
  }

  /** The default of each parameter that has one. @internal */
  get defaultParams(): Options<T> {
    const { defaults, namedByUid } = digestOf(this.definition);
    const own = { ...defaults };
    for (const name of namedByUid) own[name] = (defaults[name] as string).replace('{uid}', this.uid);
    return Object.assign(own, this.savedDefaults) as Options<T>;
  }

  /** Every parameter's value or default. */
  extractParamMap(): Values<T> {
    return Object.assign(this.defaultParams, this.given) as Values<T>;
  }

  setParams(options: Options<T>): this {
    checkOptions<object>(this.name, options, digestOf(this.definition).known);
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    if (given.length === 0) return this;
    const owned = given.map(([name, value]) => [name, this.admit(name, value)]);
    for (const [name] of given) {
      const { replaces } = this.getParam(name);
      if (replaces) this.clear(replaces);
    }
    this.given = Object.freeze({ ...this.given, ...(Object.fromEntries(owned) as object) });
    return this;
  }

  set<Name extends keyof T & string>(name: Name, value: NonNullable<Options<T>[Name]>): this {
    return this.setParams({ [name]: this.admit(name, value) } as Options<T>);
  }

  /** Returns a parameter to its default. */
  clear(name: keyof T & string): this {
    this.getParam(name);
    this.given = Object.freeze(
      Object.fromEntries(Object.entries(this.given).filter(([other]) => other !== name)),
    );
    return this;
  }

  hasParam(name: string): boolean {
    return Object.hasOwn(this.definition.params, name);
  }

  getParam(name: string): Param {
    if (this.hasParam(name)) return this.definition.params[name];
    const hint = suggestion(String(name), Object.keys(this.definition.params));
    throw new KindlingError('INVALID_ARGUMENT', `${this.name} has no parameter ${shown(name)}. ${hint}`);
  }

  isSet(name: keyof T & string): boolean {
    this.getParam(name);
    return Object.hasOwn(this.given, name);
  }

  hasDefault(name: keyof T & string): boolean {
    this.getParam(name);
    return Object.hasOwn(this.defaultParams, name);
  }

  isDefined(name: keyof T & string): boolean {
    return this.getOrDefault(name) !== undefined;
  }

  getOrDefault<Name extends keyof T & string>(name: Name): Values<T>[Name] {
    const { default: fallback } = this.getParam(name);
    if (Object.hasOwn(this.given, name)) return this.given[name] as Values<T>[Name];
    const isPlain =
      !Object.hasOwn(this.savedDefaults, name) && !digestOf(this.definition).namedByUid.includes(name);
    return (isPlain ? fallback : this.defaultParams[name]) as Values<T>[Name];
  }

  explainParam(name: keyof T & string): string {
    const { doc, rule } = this.getParam(name);
    const fallback: unknown = this.defaultParams[name];
    const state = [
      ...(fallback === undefined ? [] : [`default: ${shown(fallback)}`]),
      ...(this.isSet(name) ? [`current: ${shown(this.given[name])}`] : []),
    ];
    return `${name}: ${doc} Takes ${rule.expected}. (${state.join(', ') || 'undefined'})`;
  }

  explainParams(): string {
    return this.params.map(({ name }) => this.explainParam(name)).join('\n');
  }

  /** A copy with the same uid, and with `extra` set. Of a ParamMap it takes the values that are meant for it. */
  copy(extra?: Options<T> | ParamMap): this {
    const copy = Object.assign(Object.create(Object.getPrototypeOf(this) as object) as this, this);
    if (extra === undefined) return copy;
    return copy.setParams(extra instanceof ParamMap ? extra.of(this) : extra);
  }

  /** This and everything inside it that a ParamMap can name. @internal */
  members(): AnyParams[] {
    return [this];
  }

  /**
   * Takes on the identity of the estimator that fitted it, or of the saved stage that it was read from.
   * @internal
   */
  assume(uid: string, given: Options<T>, savedDefaults: Options<T> = NOTHING): this {
    this.identity = uid;
    this.savedDefaults = savedDefaults;
    return this.setParams(given);
  }

  toString(): string {
    return this.uid;
  }

  /** What `console.log` shows: the parameters that were set, and the stages inside. */
  [inspect.custom](depth: number, options: InspectOptionsStylized): string {
    if (depth < 0) return options.stylize(`[${this.name}]`, 'special');
    const holds = this.members().slice(1).map(String);
    const facts = { uid: this.uid, ...this.given, ...(holds.length > 0 && { holds }) };
    return `${this.name} ${inspect(facts, { ...options, depth })}`;
  }

  /** The value of a parameter that has no default and that the stage cannot do without. */
  protected required<Name extends keyof T & string>(name: Name): NonNullable<Values<T>[Name]> {
    const value = this.getOrDefault(name);
    if (value != null) return value;
    throw new KindlingError(
      'INVALID_ARGUMENT',
      `${this.name}: ${name} is not set. Pass it to the constructor.`,
    );
  }

  private admit(name: string, given: unknown): unknown {
    const declared = this.getParam(name);
    const value = checked(this.name, name, heldForm(declared, given), declared.rule);
    refuseCircle(this, name, value);
    return value;
  }
}
