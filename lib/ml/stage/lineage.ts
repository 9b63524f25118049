/** Which steps and columns a column depends on. */
import type { PlannedStep } from './step.js';
import type { Input, Signature } from './signature.js';

const key = ({ name }: { name: string }): string => name.toLowerCase();

/** The steps that `columns` depend on. */
export function stepsBehind<S extends Signature>(
  steps: readonly S[],
  columns: readonly { name: string }[],
): Set<S> {
  const needed = new Set(columns.map(key));
  const behind = new Set<S>();
  for (const step of steps.toReversed()) {
    if (!step.outputs.some((output) => needed.has(key(output)))) continue;
    behind.add(step);
    for (const input of step.inputs) needed.add(key(input));
  }
  return behind;
}

/** Whether a step counts although none of its outputs is among the `needed` columns. */
type AlsoRuns = (step: PlannedStep, needed: ReadonlySet<string>) => boolean;

/** The steps that `columns` depend on, in order, each narrowed to what they need. */
function narrowedSteps(
  steps: readonly PlannedStep[],
  columns: readonly { name: string }[],
  alsoRuns?: AlsoRuns,
): PlannedStep[] {
  const needed = new Set(columns.map(key));
  const chosen: PlannedStep[] = [];
  for (const whole of steps.toReversed()) {
    const part = whole.narrowed?.((name) => needed.has(key({ name })));
    const isKept = (input: Input): boolean => part?.inputs.some((kept) => key(kept) === key(input)) ?? true;
    const step = part ? { ...whole, ...part, inputs: whole.inputs.filter(isKept) } : whole;
    if (!whole.outputs.some((output) => needed.has(key(output))) && !alsoRuns?.(step, needed)) continue;
    chosen.unshift(step);
    for (const input of step.inputs) needed.add(key(input));
  }
  return chosen;
}

/** The user's columns that `columns` are made from. */
export function sourcesOf(steps: readonly PlannedStep[], columns: readonly { name: string }[]): Input[] {
  return outsideInputs(narrowedSteps(steps, columns));
}

/**
 * What gives `columns`, and what decides which rows get them: checks of the columns that are read anyway, and
 * queries that filter, unless they need a label to do so.
 */
export function stepsFor(steps: readonly PlannedStep[], columns: readonly { name: string }[]): PlannedStep[] {
  const training = steps.flatMap((step) => step.training ?? []);
  const behindLabel = narrowedSteps(steps, training).flatMap(({ inputs }) => inputs);
  const labelled = new Set([...training, ...behindLabel].map(key));
  return narrowedSteps(steps, columns, ({ reshaping, inputs, outputs }, needed) => {
    const further = inputs.map(key).filter((name) => !needed.has(name));
    if (!reshaping) return inputs.length > 0 && outputs.length === 0 && further.length === 0;
    return (
      reshaping.filtersRows &&
      !further.some((name) => labelled.has(name)) &&
      ![...needed].some(reshaping.drops)
    );
  });
}

/** The inputs that no earlier step provides, each once. */
export function outsideInputs(steps: readonly Signature[]): Input[] {
  const known = new Set<string>();
  const outside: Input[] = [];
  for (const { inputs, outputs } of steps) {
    for (const input of inputs) {
      if (!known.has(key(input))) outside.push(input);
      known.add(key(input));
    }
    for (const output of outputs) known.add(key(output));
  }
  return outside;
}

/** The user's column that `name` was made from, as far back as each step has one input. */
export function sourceOf(steps: readonly Signature[], name: string): string {
  return steps.reduceRight(
    (source, { inputs, outputs }) =>
      inputs.length === 1 && outputs.some((output) => key(output) === key(source)) ? inputs[0] : source,
    { name },
  ).name;
}

/** The steps that lead to a label or a weight, and to nothing that a prediction needs. */
export function trainingSteps(steps: readonly PlannedStep[]): Set<PlannedStep> {
  if (!steps.some((step) => step.training)) return new Set();
  const training = stepsBehind(
    steps,
    steps.flatMap((step) => step.training ?? []),
  );
  const others = steps.filter((step) => !training.has(step));
  for (const step of stepsBehind(
    steps,
    others.flatMap(({ inputs }) => inputs),
  ))
    training.delete(step);
  return training;
}
