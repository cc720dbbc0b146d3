import { poll } from '@kyfan/numerics';
import type { BestResponse } from './best-response';
import { IntervalSearch, type Node } from './interval-search';

/** The most boxes looked at for one coordinate and for several, and the most steps of the formula over all of them. */
const BUDGET = { interval: 600, boxes: 12_000, steps: 3e6 };

/**
 * Searches the whole own set of a player whose cost is a formula. A box is dropped once intervals show that it holds
 * nothing better than the best response so far, or that one descent settles it. True if none is left: the best response
 * is then global, up to rounding. `effort` is the part of the budget to spend.
 */
export function branchAndBound(response: BestResponse, effort: number): boolean {
  const { cost, set, size } = response.problem;
  const { formula } = cost.written!();
  const affordable = BUDGET.steps / ((size + 1) * (formula.steps.length + size * set.restrictions.length));
  const budget = effort * (size === 1 ? BUDGET.interval : Math.min(BUDGET.boxes, affordable));
  if (budget < 2 * size) return false;
  const search = new IntervalSearch(response, formula);
  const [lower, upper] = [Float64Array.from(set.lower), Float64Array.from(set.upper)];
  // The box with the least bound finds wells soonest. Those without a bound take turns with it, oldest first.
  const bounded: Node[] = [];
  const open: Node[] = [{ lower, upper, cuts: new Int32Array(size), bound: -Infinity }];
  for (let count = 0; bounded.length + open.length > 0; count++) {
    if (count > budget) return false;
    poll();
    const node = (count % 2 ? bounded.pop() : undefined) ?? open.shift() ?? bounded.pop()!;
    const halves = search.visit(node);
    if (!halves) return false;
    for (const half of halves) {
      if (half.bound === -Infinity) open.push(half);
      else bounded.splice(bounded.findLastIndex(({ bound }) => bound >= half.bound) + 1, 0, half);
    }
  }
  return true;
}
