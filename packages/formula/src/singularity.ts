import type { Formula } from './formula';
import { shapesOf } from './shape';

/** The value of each step. As in the evaluator, 0·∞ is 0. */
export function stepValues(formula: Formula, slots: ArrayLike<number>): number[] {
  return shapesOf(formula, slots, slots, () => false).map(({ range: { lo, hi } }) => (lo === hi ? lo : NaN));
}

/** Whether a root, a logarithm or a quotient is at the edge of its domain, where 0·∞ can hide a slope. */
export function isOnSingularity(formula: Formula, slots: ArrayLike<number>): boolean {
  const values = stepValues(formula, slots);
  return formula.steps.some((step) => {
    if (step.op === 'power') return values[step.a] === 0 && !(values[step.b] >= 1);
    return step.op === 'divide'
      ? values[step.b] === 0
      : (step.op === 'sqrt' || step.op === 'log') && values[step.a] === 0;
  });
}

/** The slots move at these powers of one small number, in turn, so that each pair meets at several ratios. */
const RATES = [[1], [1, 4], [4, 1], [1, 1, 4], [4, 4, 1]];

/**
 * Whether each product 0·∞ in the formula has the limit 0 that it is evaluated as. That of a·log(a) at 0 has; that of
 * b·a⁻² at the origin depends on the path, and so the formula is undefined there. Slot k is moved by parts of `sizes[k]`.
 */
export function hasLimit(formula: Formula, slots: ArrayLike<number>, sizes: ArrayLike<number>): boolean {
  const values = stepValues(formula, slots);
  const isIndeterminate = (a: number, b: number): boolean => values[a] === 0 && Math.abs(values[b]) === Infinity;
  const products = formula.steps.flatMap((step, k) =>
    step.op === 'multiply' && (isIndeterminate(step.a, step.b) || isIndeterminate(step.b, step.a)) ? k : [],
  );
  if (products.length === 0) return true;
  return RATES.every((rates) =>
    [1, -1].every((side) => {
      const [near, nearer] = [1e-3, 1e-12].map((t) => {
        let zeros = 0;
        // Only a slot at 0 can move by less than its rounding.
        const step = (at: number): number => (at === 0 ? t ** rates[zeros++ % rates.length] : t);
        const moved = Array.from(
          { length: formula.slots },
          (_, k) => slots[k] + (sizes[k] ? side * sizes[k] * step(slots[k]) : 0),
        );
        return stepValues(formula, moved);
      });
      // A path on which the product is not finite has left the domain.
      return products.every((k) => !(Math.abs(nearer[k]) > Math.abs(near[k]) / 2 && Number.isFinite(nearer[k])));
    }),
  );
}
