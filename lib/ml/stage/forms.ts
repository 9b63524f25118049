/** Chooses between the two forms of a step that can take either of two sets of columns. */
import type { Signature } from './signature.js';

/** A step's other form is taken where its own inputs are not all there, and those of the other are. */
export function withForms<S extends Signature>(
  steps: readonly S[],
  has: (column: string) => boolean,
): readonly S[] {
  if (!steps.some(({ otherForm }) => otherForm)) return steps;
  const added = new Set<string>();
  const isFed = ({ inputs }: Signature): boolean =>
    inputs.every(({ name }) => added.has(name.toLowerCase()) || has(name));
  return steps.map((step) => {
    const { otherForm } = step;
    const chosen = otherForm && isFed(otherForm) && !isFed(step) ? (otherForm as S) : step;
    for (const { name } of chosen.outputs) added.add(name.toLowerCase());
    return chosen;
  });
}
