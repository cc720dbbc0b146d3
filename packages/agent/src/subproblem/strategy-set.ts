import { ownSet, type PublicPlayer } from '@kyfan/game';
import { convexSet, minimizeQuadratic, quadraticMinimizer } from '@kyfan/numerics';
import type { ConvexSet, QuadraticMinimizer, Restriction, SetDescription, Simplex } from '@kyfan/numerics';
import { minimizeOnSameFace } from './same-face';

/** Up to this many coordinates, factoring afresh is cheap, and 100,000 kept factors would not be. */
const FEW = 8;

/** A player's own set. */
export class StrategySet implements SetDescription {
  /** Whether it has bounds alone. */
  readonly isBox: boolean;
  private convex?: ConvexSet;
  private kept?: { hessian: Float64Array; minimize: QuadraticMinimizer };

  constructor(
    readonly lower: ArrayLike<number>,
    readonly upper: ArrayLike<number>,
    readonly simplices: Simplex[] = [],
    readonly restrictions: Restriction[] = [],
  ) {
    this.isBox = simplices.length + restrictions.length === 0;
  }

  /** A linear constraint on one coordinate becomes a bound, which keeps the closed forms open. */
  static of(player: PublicPlayer): StrategySet {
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

  project(v: Float64Array, out: Float64Array, metric: Float64Array): void {
    if (this.isBox) for (let j = 0; j < out.length; j++) out[j] = this.clip(v[j], j);
    else (this.convex ??= convexSet(this)).project(v, out, { metric });
  }

  /** Minimizes gradient·(u − center) + ½ Σ cⱼ(uⱼ − centerⱼ)². `out` must not be `center`. */
  minimizeSeparable(c: Float64Array, gradient: Float64Array, center: Float64Array, out: Float64Array): void {
    for (let j = 0; j < out.length; j++) out[j] = center[j] - gradient[j] / c[j];
    this.project(out, out, c);
  }

  /** The same with a positive definite Hessian, whose factors are kept while it stays the same. */
  minimize(hessian: Float64Array, gradient: Float64Array, center: Float64Array, out: Float64Array): void {
    const size = out.length;
    if (size <= FEW && minimizeOnSameFace(this, hessian, gradient, center, out)) return;
    if (hessian.every((entry, k) => entry === 0 || k % (size + 1) === 0)) {
      return this.minimizeSeparable(
        out.map((_, j) => hessian[j * (size + 1)]),
        gradient,
        center,
        out,
      );
    }
    if (size <= FEW) return minimizeQuadratic(this, hessian, gradient, center, out);
    if (!this.hasFactored(hessian)) {
      this.kept = { hessian: hessian.slice(), minimize: quadraticMinimizer(this, hessian) };
    }
    this.kept!.minimize(gradient, center, out);
  }

  /** Whether the Hessian is known to be positive definite, from the last call of `minimize`. */
  hasFactored(hessian: Float64Array): boolean {
    return this.kept?.hessian.every((entry, k) => entry === hessian[k]) ?? false;
  }

  /** The normals of the set's equalities; with `onFace`, also of the bounds and inequalities that `at` lies on. */
  normals(at: Float64Array, onFace: boolean): Float64Array[] {
    const { lower, upper } = this;
    const normals = this.simplices.map(({ start, size }) => new Float64Array(at.length).fill(1, start, start + size));
    at.forEach((value, j) => {
      const held = lower[j] === upper[j] || (onFace && (value <= lower[j] || value >= upper[j]));
      if (held) normals.push(new Float64Array(at.length).fill(1, j, j + 1));
    });
    for (const { g, equality } of this.restrictions) {
      const normal = new Float64Array(at.length);
      g.gradient(at).forEach((entry, k) => (normal[g.index[k]] = entry));
      const terms = normal.reduce((sum, entry, j) => sum + Math.abs(entry * at[j]), 0);
      if (equality || (onFace && g.value(at) >= -1e-12 * terms)) normals.push(normal);
    }
    return normals;
  }
}
