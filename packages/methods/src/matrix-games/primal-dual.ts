import { axpy } from '@kyfan/numerics';
import { isRestartDue } from '../accelerated/halpern';
import type { Sample } from '../accelerated/mixer';
import type { Sides } from './sides';

/** An epoch has at least this many iterations, and asks as often whether it has arrived. */
const PERIOD = 8;
/** An epoch leaves about this many samples. */
const SAMPLES = 8;
/** Under safe steps the error never exceeds that at the anchor. It is taken to have blown up at this many times that. */
const BLOW_UP = 2;

export interface EpochPlan {
  /** The step sizes τ and σ. */
  steps: number[];
  /** The epoch ends after this many iterations, if not before. */
  longest: number;
  /** It is also told the part of the anchor's error that is left. */
  hasArrived?(sample: Sample, errorLeft: number): boolean;
  /** Is added to the marginal costs, for the steps alone. */
  shift?: Float64Array;
}

export interface Epoch {
  /** Evenly spaced among the points that the players were asked about, and ending with the last. */
  samples: Sample[];
  iterations: number;
  /** `unstable` if the steps proved too long. */
  end: 'restart' | 'arrived' | 'unstable';
}

/**
 * One epoch of the reflected Halpern iteration on the primal-dual hybrid gradient step T (Lu and Yang, 2024):
 *
 *     x⁺ = P[x − τM₁(y)],   y⁺ = P[y − σ(2M₂(x⁺) − M₂(x))],   z ← 2T(z) − z, pulled towards the anchor by 1/(k + 2).
 *
 * z = (x, y) leaves the simplices, but the `leader` is asked only about T(z), and the marginal costs at z follow by
 * linearity. One round serves a whole iteration. It gives M₁(y⁺). The next x⁺ is the leader's prediction, for a ρ and a
 * tilt that stand for the reflection. And since the game is zero-sum, the leader's `cross` is how M₂ changes on the way
 * there, in the leader's units, which are σ/τ times the follower's.
 */
export async function runEpoch(
  [leader, follower]: Sides,
  anchor: Sample,
  { steps: [tau, sigma], longest, hasArrived, shift = new Float64Array(anchor.point.length) }: EpochPlan,
): Promise<Epoch> {
  const [z, t] = [copyOf(anchor), copyOf(anchor)];
  const samples: Sample[] = [];
  const spacing = Math.ceil(longest / SAMPLES);
  const [rho, tilt] = [new Float64Array(shift.length), shift.slice()];
  const [shift1, shift2] = [leader.of(shift), follower.of(shift)];
  const [x, m1, xPlus, m1Plus] = [z.point, z.marginal, t.point, t.marginal].map((v) => leader.of(v));
  const [y, m2, yPlus, m2Plus] = [z.point, z.marginal, t.point, t.marginal].map((v) => follower.of(v));
  const [xAnchor, m1Anchor, ownTilt] = [anchor.point, anchor.marginal, tilt].map((v) => leader.of(v));
  let [anchorError, lastError] = [0, Infinity];
  let reply = await leader.predict(t.point, rho.fill(1 / tau), tilt);
  for (let steps = 1; ; steps++) {
    xPlus.set(leader.of(reply.prediction));
    axpy(tau / sigma, follower.of(reply.cross), m2Plus);
    descend(y, sigma, m2Plus, m2, yPlus);
    axpy(-sigma, shift2, yPlus);
    follower.set.project(yPlus, yPlus);

    // The next x − τ(M₁(y) + shift) is x⁺ − (M₁(y⁺) + tilt)/ρ.
    const pull = 1 / (steps + 1);
    const weight = 1 / (2 * (1 - pull) * tau);
    for (let j = 0; j < x.length; j++) {
      const known = (1 - pull) * (2 * xPlus[j] - x[j] + tau * m1[j]) + pull * (xAnchor[j] - tau * m1Anchor[j]);
      ownTilt[j] = weight * (xPlus[j] - known + tau * shift1[j]);
    }
    reply = await leader.predict(t.point, rho.fill(weight), tilt);
    m1Plus.set(leader.of(reply.marginal));

    // ‖z − T(z)‖, in the norm in which T is firmly nonexpansive. It is NaN if the steps are too long for that to be one.
    const error = Math.sqrt(squaredDistance(z.point, t.point) - 2 * sigma * productOfChanges(y, yPlus, m2, m2Plus));
    if (steps === 1) anchorError = error;
    const ending = (end: Epoch['end']): Epoch => ({ samples: [...samples, t], iterations: steps, end });
    if (steps % PERIOD === 0 && hasArrived?.(t, error / anchorError || 0)) return ending('arrived');
    if (!(error <= BLOW_UP * anchorError)) return ending('unstable');
    const isDue = steps >= longest || isRestartDue({ anchorError, lastError, steps, total: Infinity }, error);
    if (isDue && steps >= PERIOD) return ending('restart');
    if (steps % spacing === 0) samples.push(copyOf(t));
    lastError = error;
    reflect(z.point, t.point, anchor.point, pull);
    reflect(z.marginal, t.marginal, anchor.marginal, pull);
  }
}

export function copyOf({ point, marginal }: Sample): Sample {
  return { point: point.slice(), marginal: marginal.slice() };
}

/** from − step·(2·now − before). */
function descend(from: Float64Array, step: number, now: Float64Array, before: Float64Array, out: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] = from[j] - step * (2 * now[j] - before[j]);
}

function reflect(z: Float64Array, t: Float64Array, anchor: Float64Array, pull: number): void {
  for (let j = 0; j < z.length; j++) {
    const reflection = 2 * t[j] - z[j];
    z[j] = reflection + pull * (anchor[j] - reflection);
  }
}

function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += (a[j] - b[j]) * (a[j] - b[j]);
  return sum;
}

/** (b − a)·(d − c). */
function productOfChanges(a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += (b[j] - a[j]) * (d[j] - c[j]);
  return sum;
}
