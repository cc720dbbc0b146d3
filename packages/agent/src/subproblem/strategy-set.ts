import { ownSet, type PublicPlayer } from '@kyfan/game';
import { convexSet, simplexRow } from '@kyfan/numerics';
import type { ConvexSet, Hessian, Restriction, SetDescription, Simplex, SparseVector } from '@kyfan/numerics';

const NONE: never[] = [];

/** Whether a restriction's value at a point is 0, up to `tolerance` of its terms there. */
function isZero(value: number, { g }: Restriction, at: Float64Array, tolerance: number): boolean {
  const gradient = g.gradient(at);
  let terms = 0;
  for (let k = 0; k < g.index.length; k++) terms += Math.abs(gradient[k] * at[g.index[k]]);
  return Math.abs(value) <= tolerance * terms;
}

/** A player's own set. */
export class StrategySet implements SetDescription {
  /** Whether it has bounds alone. */
  readonly isBox: boolean;
  private convex?: ConvexSet;
  /** Those of the last minimum, from which the search for the next starts. */
  private multipliers?: Float64Array;

  constructor(
    readonly lower: ArrayLike<number>,
    readonly upper: ArrayLike<number>,
    readonly simplices: Simplex[] = NONE,
    readonly restrictions: Restriction[] = NONE,
  ) {
    this.isBox = simplices.length + restrictions.length === 0;
  }

  /** A linear constraint on one coordinate becomes a bound, which keeps the closed forms open. */
  static of(player: PublicPlayer): StrategySet {
    const isPlain = player.constraints.length === 0 && !player.variables.some(({ simplex }) => simplex);
    if (isPlain) return new StrategySet(player.lower, player.upper);
    const { simplices, restrictions } = ownSet(player);
    if (restrictions.length === 0) return new StrategySet(player.lower, player.upper, simplices, restrictions);
    const [lower, upper] = [[...player.lower], [...player.upper]];
    const others = restrictions.filter((_, r) => {
      const { g, equality } = player.constraints[r];
      const [j, a] = [g.index[0], g.coefficient[0]];
      if (g.terms.length > 0 || g.index.length !== 1 || a === 0) return true;
      if (simplices.some(({ start, size }) => j >= start && j < start + size)) return true;
      const bound = Math.min(upper[j], Math.max(lower[j], -g.constant / a));
      if (a > 0 || equality) upper[j] = bound;
      if (a < 0 || equality) lower[j] = bound;
      return false;
    });
    return new StrategySet(lower, upper, simplices, others);
  }

  /** The part of the set that lies within `reach` of `center` on each side that has no bound. */
  within(center: Float64Array, reach: Float64Array): StrategySet {
    const lower = center.map((at, j) => (this.lower[j] > -Infinity ? this.lower[j] : at - reach[j]));
    const upper = center.map((at, j) => (this.upper[j] < Infinity ? this.upper[j] : at + reach[j]));
    return new StrategySet(lower, upper, this.simplices, this.restrictions);
  }

  /** The part of the set between further bounds, of which the largest finite number is none. Simplices stay whole. */
  between(from: Float64Array, to: Float64Array): StrategySet {
    const [lower, upper] = [Array.from(this.lower), Array.from(this.upper)];
    for (let j = 0; j < lower.length; j++) {
      if (this.simplices.some(({ start, size }) => j >= start && j < start + size)) continue;
      if (from[j] > -Number.MAX_VALUE) lower[j] = this.clip(from[j], j);
      if (to[j] < Number.MAX_VALUE) upper[j] = Math.max(lower[j], this.clip(to[j], j));
    }
    return new StrategySet(lower, upper, this.simplices, this.restrictions);
  }

  /** The part of the set that meets further restrictions. */
  restricted(further: Restriction[]): StrategySet {
    return new StrategySet(this.lower, this.upper, this.simplices, [...this.restrictions, ...further]);
  }

  clip(value: number, j: number): number {
    return Math.min(this.upper[j], Math.max(this.lower[j], value));
  }

  /** Whether a point meets the bounds, and the restrictions up to rounding. It is taken to lie on the simplices. */
  contains(at: Float64Array): boolean {
    const { lower, upper } = this;
    for (let j = 0; j < at.length; j++) if (!(at[j] >= lower[j] && at[j] <= upper[j])) return false;
    for (const restriction of this.restrictions) {
      const value = restriction.g.value(at);
      const holds = restriction.equality ? value === 0 : value <= 0;
      if (!holds && !isZero(value, restriction, at, 4 * Number.EPSILON)) return false;
    }
    return true;
  }

  project(
    v: Float64Array,
    out: Float64Array,
    metric: Float64Array,
    near?: Float64Array,
    multipliers?: Float64Array,
  ): void {
    if (this.isBox) for (let j = 0; j < out.length; j++) out[j] = this.clip(v[j], j);
    else (this.convex ??= convexSet(this)).project(v, out, { metric, near, multipliers });
  }

  /** Minimizes gradient·(u − center) + ½ Σ cⱼ(uⱼ − centerⱼ)². `out` must not be `center`. */
  minimizeSeparable(c: Float64Array, gradient: Float64Array, center: Float64Array, out: Float64Array): void {
    for (let j = 0; j < out.length; j++) out[j] = center[j] - gradient[j] / c[j];
    this.project(out, out, c, center, this.guess());
  }

  /** The same with a positive definite Hessian. */
  minimize(hessian: Hessian, gradient: Float64Array, center: Float64Array, out: Float64Array): void {
    if (!hessian.offDiagonal && !hessian.lowRank) this.minimizeSeparable(hessian.diagonal, gradient, center, out);
    else (this.convex ??= convexSet(this)).minimize(hessian, gradient, center, out, this.guess());
  }

  /** Makes what follows independent of the minima so far. */
  forget(): void {
    this.multipliers?.fill(0);
  }

  private guess(): Float64Array | undefined {
    return this.restrictions.length ? (this.multipliers ??= new Float64Array(this.restrictions.length)) : undefined;
  }

  /** The normals of the set's equalities; with `onFace`, also of the bounds and inequalities that `at` lies on. */
  normals(at: Float64Array, onFace: boolean): SparseVector[] {
    const { lower, upper } = this;
    const normals = this.simplices.map(simplexRow);
    at.forEach((value, j) => {
      const held = lower[j] === upper[j] || (onFace && (value <= lower[j] || value >= upper[j]));
      if (held) normals.push({ index: [j], value: [1] });
    });
    for (const restriction of this.restrictions) {
      const { g, equality } = restriction;
      if (equality || (onFace && isZero(Math.min(0, g.value(at)), restriction, at, 1e-12)))
        normals.push({ index: g.index, value: g.gradient(at).slice() });
    }
    return normals;
  }
}
