import { growthOf, leastOf, sumOfGrowths, type Growth, type Shape } from '@kyfan/formula';
import type { BestResponse } from './best-response';
import type { Box } from './relaxation';

/** The most fans of directions that are looked at for one box. */
const MOST_FANS = 48;

/**
 * Whether the cost stays at or above `level` on an unbounded box that lies away from the origin. Each point of it is t·v
 * in the unbounded coordinates, where t is the largest of those in units of `length`. `shapes` hold over the box.
 */
export function staysAbove(
  response: BestResponse,
  { lower, upper }: Box,
  length: Float64Array,
  shapes: Shape[],
  level: number,
): boolean {
  const { cost, tilt, x } = response.problem;
  const open = Array.from(lower.keys()).filter((j) => upper[j] - lower[j] === Infinity);
  const least = Math.max(...open.map((j) => Math.max(lower[j], -upper[j]) / length[j]));
  if (!(least > 0)) return false;
  const { formula } = cost.written!();
  const highest = response.slotsAt(upper);
  const slots = response.slotsAt(lower).map((lo, k): Growth => ({ order: 0, factor: { lo, hi: highest[k] } }));
  const all = open.map((j) => ({
    lo: lower[j] > -Infinity ? Math.min(0, lower[j] / least) : -length[j],
    hi: upper[j] < Infinity ? Math.max(0, upper[j] / least) : length[j],
  }));
  const fans = open.flatMap((j, k) =>
    [-length[j], length[j]]
      .filter((end) => all[k].lo <= end && end <= all[k].hi)
      .map((end) => all.with(k, { lo: end, hi: end })),
  );
  for (const [count, fan] of fans.entries()) {
    if (count === MOST_FANS) return false;
    open.forEach((j, k) => (slots[j] = { order: 1, factor: fan[k] }));
    let growth = growthOf(formula, slots, least, shapes);
    let paid = 0;
    tilt.forEach((price, j) => {
      if (price === 0) return;
      const ends = [price * slots[j].factor.lo, price * slots[j].factor.hi];
      growth = sumOfGrowths(
        growth,
        { order: slots[j].order, factor: { lo: Math.min(...ends), hi: Math.max(...ends) } },
        least,
      );
      paid += price * x[j];
    });
    if (leastOf(growth, least) - paid >= level) continue;
    const widths = fan.map(({ lo, hi }, k) => (hi - lo) / length[open[k]]);
    const k = widths.indexOf(Math.max(...widths));
    if (widths[k] === 0) return false;
    const middle = (fan[k].lo + fan[k].hi) / 2;
    fans.push(fan.with(k, { ...fan[k], hi: middle }), fan.with(k, { ...fan[k], lo: middle }));
  }
  return true;
}
