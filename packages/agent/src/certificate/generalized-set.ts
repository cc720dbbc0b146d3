import { degreeIn } from '@kyfan/formula';
import { smoothFunction, type GeneralizedConstraints, type ProfileFunction } from '@kyfan/game';
import { HessianSum, type Restriction, type SmoothFunction } from '@kyfan/numerics';

/**
 * A player's constraints that read its rivals, with the rivals held at `reads`. One that its strategy x breaks is eased
 * until x meets it, so the set is never empty; the residual is what bounds the breach.
 */
export function restrictionsFacing(
  { constraints, shares }: GeneralizedConstraints,
  x: Float64Array,
  reads: Float64Array,
): Restriction[] {
  const slots = Float64Array.from([...x, ...reads]);
  for (const { input, sum } of shares) slots[x.length + input] -= smoothFunction(sum).value(x);
  return constraints.map(({ g, equality }) => {
    const value = smoothFunction(g).value(slots);
    const eased = { ...g, constant: g.constant - (equality ? value : Math.max(0, value)) };
    return { g: inOwnCoordinates(eased, slots.slice(), x.length), equality };
  });
}

/** g as a function of the first `size` slots, which come first in its `index` too. */
function inOwnCoordinates(g: ProfileFunction, slots: Float64Array, size: number): SmoothFunction {
  const whole = smoothFunction(g);
  const index = Int32Array.from(whole.index).filter((slot) => slot < size);
  const at = (u: Float64Array): Float64Array => {
    for (const j of index) slots[j] = u[j];
    return slots;
  };
  return {
    index,
    linear: g.terms.every(({ formula, variables }) => degreeIn(formula, (slot) => variables[slot] < size) <= 1),
    value: (u) => whole.value(at(u)),
    gradient: (u) => whole.gradient(at(u)).subarray(0, index.length),
    hessian: (u) => new HessianSum(index.length).add(whole.hessian(at(u))).finish(),
  };
}
