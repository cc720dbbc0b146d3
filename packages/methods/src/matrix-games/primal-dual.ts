import { norm } from '@kyfan/numerics';
import { isRestartDue } from '../accelerated/halpern';
import type { Sample } from '../accelerated/mixer';
import type { Reply } from '../rounds/rounds';
import { type Augmenting, unevenness } from './augmentation';
import type { Side, Sides } from './sides';

/** An epoch has at least this many steps, and asks twice as often whether it has arrived. */
const FEWEST = 8;
/** An epoch leaves about this many samples. */
const SAMPLES = 8;
/** Under safe steps the error never exceeds that at the anchor. It is taken to have blown up at this many times that. */
const BLOW_UP = 2;
/** Rough answers will do while the anchor's error is this many times what their rounding adds up to in an epoch. */
const OVER_NOISE = 8;

export interface EpochPlan {
  /** The step sizes τ and σ. */
  steps: number[];
  /** The epoch ends after this many iterations, if not before. A stretched step counts as the plain ones that it is worth. */
  longest: number;
  /** Whether to try answers in single precision. */
  isRough: boolean;
  augmented?: Augmenting;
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
  /** Whether answers in single precision were tried, and good enough. */
  isRough: boolean;
}

/** One player's mix and marginal costs at z, at T(z) and at the anchor. */
type Half = Record<'mix' | 'costs' | 'mixPlus' | 'costsPlus' | 'anchorMix' | 'anchorCosts' | 'shift', Float64Array>;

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
export async function runEpoch(sides: Sides, anchor: Sample, plan: EpochPlan): Promise<Epoch> {
  const { longest, isRough, augmented, hasArrived, shift = new Float64Array(anchor.point.length) } = plan;
  const [leader, follower] = sides;
  const { covered, stretch = 1, room = 1 } = augmented ?? {};
  const [tau, sigma] = plan.steps.map((step) => stretch * step);
  const [z, t] = [copyOf(anchor), copyOf(anchor)];
  const samples: Sample[] = [];
  const spacing = Math.ceil(longest / stretch / SAMPLES);
  const [rho, tilt] = [new Float64Array(shift.length), shift.slice()];
  const [x, y] = [leader, follower].map((side: Side): Half => {
    const [mix, costs, mixPlus, costsPlus, anchorMix, anchorCosts] = [z, t, anchor].flatMap(({ point, marginal }) => [
      side.of(point),
      side.of(marginal),
    ]);
    return { mix, costs, mixPlus, costsPlus, anchorMix, anchorCosts, shift: side.of(shift) };
  });
  const [ownRho, ownTilt] = [leader.of(rho), leader.of(tilt)];
  let [anchorError, lastError] = [0, Infinity];
  const ask = (weight: number): Promise<Reply> => {
    ownRho.fill(weight);
    const augmentation = augmented && { ...augmented, origin: z.point, penalty: weight * tau * tau };
    return leader.predict(t.point, { rho, tilt, augmentation }, isRough);
  };
  rho.fill(1 / tau);
  let reply = await ask(1 / tau);
  // The anchor's marginal costs are known, so this answer shows the rounding. Over an epoch it adds up as a random walk.
  const rounding = leader.of(reply.marginal).map((cost, j) => cost - x.anchorCosts[j]);
  const noise = isRough ? Math.sqrt(longest / stretch) * tau * norm(rounding) : 0;
  for (let steps = 1; ; steps++) {
    const pull = 1 / (steps + 1);
    x.mixPlus.set(leader.of(reply.prediction));
    descend(y, room * sigma, tau / sigma, follower.of(reply.cross));
    follower.set.project(y.mixPlus, y.mixPlus);
    const leaderError = reflect(x.mix, x.mixPlus, x.anchorMix, pull);
    const asking = ask(foresee(x, tau, pull, ownTilt));

    // While the leader computes: ‖z − T(z)‖, in the norm in which T is firmly nonexpansive. It is NaN if the steps are
    // too long for that to be one.
    const penalty = covered ? sigma * sigma * unevenness(follower.of(covered), y.costs, y.costsPlus) : 0;
    const mutual = 2 * sigma * productOfChanges(y);
    const error = Math.sqrt(leaderError + penalty + reflect(y.mix, y.mixPlus, y.anchorMix, pull) / room - mutual);
    reflect(y.costs, y.costsPlus, y.anchorCosts, pull);
    reply = await asking;
    x.costsPlus.set(leader.of(reply.marginal));
    reflect(x.costs, x.costsPlus, x.anchorCosts, pull);

    if (steps === 1) anchorError = error;
    if (anchorError < OVER_NOISE * noise) return runEpoch(sides, anchor, { ...plan, isRough: false });
    const ending = (end: Epoch['end']): Epoch => ({
      samples: [...samples, t],
      iterations: Math.round(stretch * steps),
      end,
      isRough,
    });
    if (steps % (FEWEST / 2) === 0 && hasArrived?.(t, error / anchorError || 0)) return ending('arrived');
    if (!(error <= BLOW_UP * anchorError)) return ending('unstable');
    const isDue = stretch * steps >= longest || isRestartDue({ anchorError, lastError, steps, total: Infinity }, error);
    if (isDue && steps >= FEWEST) return ending('restart');
    if (steps % spacing === 0) samples.push(copyOf(t));
    lastError = error;
  }
}

export function copyOf({ point, marginal }: Sample): Sample {
  return { point: point.slice(), marginal: marginal.slice() };
}

/** Moves the follower's marginal costs by `units` times `cross`, and leaves in y⁺ the point that is to be projected. */
function descend(
  { mix, costs, mixPlus, costsPlus, shift }: Half,
  step: number,
  units: number,
  cross: Float64Array,
): void {
  for (let j = 0; j < mix.length; j++) {
    const cost = (costsPlus[j] += units * cross[j]);
    mixPlus[j] = mix[j] - step * (2 * cost - costs[j] + shift[j]);
  }
}

/**
 * Gives the ρ, and writes the tilt, for which the next x − τ(M₁(y) + shift) is x⁺ − (M₁(y⁺) + tilt)/ρ. The leader's mix
 * has been moved on already, and its marginal costs have not.
 */
function foresee(
  { mix, costs, mixPlus, anchorCosts, shift }: Half,
  tau: number,
  pull: number,
  tilt: Float64Array,
): number {
  const rho = 1 / (2 * (1 - pull) * tau);
  for (let j = 0; j < mix.length; j++)
    tilt[j] = rho * (mixPlus[j] - mix[j] + tau * (pull * anchorCosts[j] - (1 - pull) * costs[j] + shift[j]));
  return rho;
}

/** Moves a part of z on. Gives its squared distance from T(z) before the move. */
function reflect(z: Float64Array, t: Float64Array, anchor: Float64Array, pull: number): number {
  let sum = 0;
  for (let j = 0; j < z.length; j++) {
    const move = t[j] - z[j];
    const reflection = t[j] + move;
    z[j] = reflection + pull * (anchor[j] - reflection);
    sum += move * move;
  }
  return sum;
}

/** Δmix·Δcosts, from z to T(z). */
function productOfChanges({ mix, costs, mixPlus, costsPlus }: Half): number {
  let sum = 0;
  for (let j = 0; j < mix.length; j++) sum += (mixPlus[j] - mix[j]) * (costsPlus[j] - costs[j]);
  return sum;
}
