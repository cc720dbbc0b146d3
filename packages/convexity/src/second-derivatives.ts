import type { Cost } from '@kyfan/agent';
import { Evaluator, type Formula } from '@kyfan/formula';
import type { SparseVector } from '@kyfan/numerics';

/** Takes the rows of a cost's Hessian that belong to its own coordinates. A slot is an own coordinate, or an input after those. */
export interface HessianRows {
  entry(row: number, slot: number, value: number): void;
  /** The term slope·vvᵀ, over all slots. */
  outer(v: SparseVector, slope: number): void;
}

const evaluators = new WeakMap<Formula, Evaluator>();

/** Hands on the second derivatives at the point where the cost was last evaluated. For a formula the work is linear in its size. */
export function secondDerivatives(cost: Cost, size: number, inputs: number, rows: HessianRows): void {
  if (!cost.written || size === 1) {
    for (let j = 0; j < size; j++) {
      const row = cost.row(j, true);
      for (let slot = 0; slot < size + inputs; slot++) rows.entry(j, slot, row[slot]);
    }
    return;
  }
  const { formula, slots } = cost.written();
  if (!evaluators.has(formula)) evaluators.set(formula, new Evaluator(formula, size + inputs));
  const evaluator = evaluators.get(formula)!;
  for (let k = 0; k < formula.slots; k++) evaluator.slots[k] = slots[k];
  evaluator.differentiate();
  const { diagonal, offDiagonal, lowRank = [] } = evaluator.hessian();
  for (let j = 0; j < size; j++) rows.entry(j, j, diagonal[j]);
  offDiagonal?.value.forEach((value, k) => {
    const [i, j] = [offDiagonal.row[k], offDiagonal.column[k]];
    if (i < size) rows.entry(i, j, value);
    if (j < size) rows.entry(j, i, value);
  });
  for (const { row, slope } of lowRank) if (slope !== 0) rows.outer(row, slope);
}
