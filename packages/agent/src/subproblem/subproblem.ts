import { dropInfinite, type Hessian } from '@kyfan/numerics';
import type { Cost } from '../costs/cost';
import { hessianOf } from '../costs/hessian';
import type { StrategySet } from './strategy-set';

/** A value's rounding error, for each unit of its terms. */
export const NOISE = 8 * Number.EPSILON;

/** A value below this is on its way to overflow, not to a minimum. */
export const ABYSS = -1e100;

/** How a minimization ended: at a minimizer, short of one, or far out on a slope that keeps falling. */
export type Outcome = 'minimum' | 'stuck' | 'away';

/**
 * Subproblem (3.1): minimize φ(u) = f(u) + tilt·u + ½ Σ rhoⱼ(uⱼ − centerⱼ)² over the own set.
 * Players with equally many coordinates take turns in one of these, so a round allocates little.
 */
export class Subproblem {
  cost!: Cost;
  set!: StrategySet;
  /** The player's strategy in the profile. */
  readonly x: Float64Array;
  readonly center: Float64Array;
  readonly rho: Float64Array;
  readonly tilt: Float64Array;
  /** The start of a minimization, and then its result. */
  readonly y: Float64Array;
  /** ∇φ at the last point evaluated. */
  readonly slope: Float64Array;
  /** Working space. */
  readonly trial: Float64Array;

  constructor(readonly size: number) {
    const vector = (): Float64Array => new Float64Array(size);
    [this.x, this.center, this.rho, this.tilt] = [vector(), vector(), vector(), vector()];
    [this.y, this.slope, this.trial] = [vector(), vector(), vector()];
  }

  /** φ(u) less tilt·x, or NaN where it or its slope is not finite. */
  evaluate(u: Float64Array): number {
    const { cost, x, center, rho, tilt, slope } = this;
    let value = cost.evaluate(u);
    const { gradient } = cost;
    for (let j = 0; j < u.length; j++) {
      const pull = rho[j] * (u[j] - center[j]);
      slope[j] = gradient[j] + tilt[j] + pull;
      value += tilt[j] * (u[j] - x[j]) + 0.5 * pull * (u[j] - center[j]) + 0 * slope[j];
    }
    return Number.isFinite(value) ? value : NaN;
  }

  /** The rounding error of the last `evaluate`, which was at u. */
  noise(u: Float64Array): number {
    const { x, center, rho, tilt, slope } = this;
    let terms = this.cost.terms();
    for (let j = 0; j < u.length; j++) {
      terms += Math.abs(tilt[j] * (u[j] - x[j])) + rho[j] * (u[j] - center[j]) ** 2 + Math.abs(slope[j] * u[j]);
    }
    return NOISE * terms;
  }

  /** ∇²φ at the last point evaluated. An infinite curvature, as of u^1.8 at 0, counts as none: a line search follows. */
  hessian(): Hessian {
    const { size, rho } = this;
    const hessian = hessianOf(this.cost, size);
    dropInfinite(hessian);
    for (let j = 0; j < size; j++) hessian.diagonal[j] += rho[j];
    return hessian;
  }
}
