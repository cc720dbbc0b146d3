import { convexSet, linearFunction, simplexRow, succeeds, type Restriction } from '@kyfan/numerics';
import type { StrategySet } from '../subproblem/strategy-set';

export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

/** value + slope·(u − center) ≤ 0, or = 0. */
interface Row {
  value: number;
  slope: Float64Array;
  equality: boolean;
}

/** A player's own constraints as linear rows over a box. A convex one lies above its tangent, which so stands in for it. */
export class Relaxation {
  /** Whether a constraint reads each coordinate. */
  readonly constrained: Uint8Array;
  readonly isLinear: boolean;
  private readonly restrictions: Restriction[];
  private readonly multipliers: Float64Array;

  constructor(private readonly set: StrategySet) {
    const sums = set.simplices.map((simplex) => ({ g: linearFunction(simplexRow(simplex), -1), equality: true }));
    this.restrictions = [...sums, ...set.restrictions];
    this.isLinear = this.restrictions.every(({ g }) => g.linear);
    this.multipliers = new Float64Array(this.restrictions.length);
    this.constrained = new Uint8Array(set.lower.length);
    for (const { g } of this.restrictions) for (let p = 0; p < g.index.length; p++) this.constrained[g.index[p]] = 1;
  }

  /** Takes the multipliers of a minimizer u, where the cost has this slope. They give sharp bounds around u. */
  calibrate(u: Float64Array, slope: Float64Array, size: Float64Array): void {
    const { set, restrictions, multipliers } = this;
    if (restrictions.length === 0) return;
    const force = slope.reduce((most, entry, j) => Math.max(most, Math.abs(entry) * size[j]), 0);
    const metric = size.map((length) => (1e3 * force || 1) / length ** 2);
    const target = u.map((at, j) => at - slope[j] / metric[j]);
    const { lower, upper } = set;
    const project = (): unknown =>
      convexSet({ lower, upper, simplices: [], restrictions }).project(target, target, {
        metric,
        multipliers: multipliers.fill(0),
      });
    if (!succeeds(project) || !multipliers.every(Number.isFinite)) multipliers.fill(0);
  }

  /** The rows around a point. One that is undefined there is left out. */
  rowsAt(center: Float64Array): Row[] {
    return this.restrictions.map(({ g, equality }) => {
      const row = { value: g.value(center), slope: new Float64Array(center.length), equality };
      g.gradient(center).forEach((entry, p) => (row.slope[g.index[p]] = entry));
      return Number.isFinite(row.value) && row.slope.every(Number.isFinite)
        ? row
        : { ...row, value: 0, slope: row.slope.fill(0) };
    });
  }

  /** Shrinks a box to what each row leaves of it. False if that is nothing. */
  tighten({ lower, upper }: Box, center: Float64Array): boolean {
    for (const { value, slope, equality } of this.rowsAt(center)) {
      const margin = 8 * Number.EPSILON * slope.reduce((sum, a, j) => sum + Math.abs(a * center[j]), Math.abs(value));
      for (const side of equality ? [1, -1] : [1]) {
        const least = slope.map((a, j) => a && side * a * ((side * a > 0 ? lower[j] : upper[j]) - center[j]));
        slope.forEach((a, j) => {
          const room = least.reduce((room, term, k) => (k === j ? room : room - term), margin - side * value);
          if (side * a > 0) upper[j] = Math.min(upper[j], center[j] + room / (side * a));
          if (side * a < 0) lower[j] = Math.max(lower[j], center[j] + room / (side * a));
        });
        if (lower.some((from, j) => from > upper[j])) return false;
      }
    }
    return true;
  }

  /** A lower bound on slope·(u − center) over the feasible u of a bounded box, by coordinate ascent on the dual. */
  least(slope: Float64Array, { lower, upper }: Box, center: Float64Array): number {
    const rows = this.rowsAt(center);
    const prices = this.multipliers.slice();
    const dual = (): number =>
      slope.reduce(
        (sum, entry, j) => {
          const net = netSlope(entry, j);
          return sum + net * ((net > 0 ? lower[j] : upper[j]) - center[j]);
        },
        rows.reduce((sum, { value }, r) => sum + prices[r] * value, 0),
      );
    const netSlope = (entry: number, j: number): number =>
      rows.reduce((net, row, r) => net + prices[r] * row.slope[j], entry);
    let best = dual();
    rows.forEach((row, r) => {
      // The dual is piecewise linear in one price, with a corner wherever a net slope changes its sign.
      const corners = Array.from(row.slope, (a, j) => prices[r] - netSlope(slope[j], j) / a);
      let chosen = prices[r];
      for (const corner of [0, ...corners]) {
        if (!Number.isFinite(corner) || (corner < 0 && !row.equality)) continue;
        prices[r] = corner;
        const bound = dual();
        if (bound > best) [best, chosen] = [bound, corner];
      }
      prices[r] = chosen;
    });
    return best;
  }
}
