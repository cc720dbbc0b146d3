import { isRestartDue } from '../accelerated/halpern';
import type { Sample } from '../accelerated/mixer';
import type { Side, Sides } from './sides';

/** An epoch has at least this many iterations, and asks as often whether it has arrived. */
const PERIOD = 8;
/** An epoch leaves about this many samples. */
const SAMPLES = 8;
/** Under safe steps the error never exceeds that at the anchor. It is taken to have blown up at this many times that. */
const BLOW_UP = 2;
/** Rough answers will do while the anchor's error is this many times what their rounding adds up to in an epoch. */
const OVER_NOISE = 8;

export interface EpochPlan {
  /** The step sizes τ and σ. */
  steps: number[];
  /** The epoch ends after this many iterations, if not before. */
  longest: number;
  /** Whether to try answers in single precision. */
  isRough: boolean;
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
  const { longest, isRough, hasArrived, shift = new Float64Array(anchor.point.length) } = plan;
  const [[leader, follower], [tau, sigma]] = [sides, plan.steps];
  const [z, t] = [copyOf(anchor), copyOf(anchor)];
  const samples: Sample[] = [];
  const spacing = Math.ceil(longest / SAMPLES);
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
  let reply = await leader.predict(t.point, rho.fill(1 / tau), tilt, isRough);
  // The anchor's marginal costs are known, so this answer shows the rounding. Over an epoch it adds up as a random walk.
  const noise = isRough ? Math.sqrt(longest) * tau * distance(leader.of(reply.marginal), x.anchorCosts) : 0;
  for (let steps = 1; ; steps++) {
    const pull = 1 / (steps + 1);
    x.mixPlus.set(leader.of(reply.prediction));
    descend(y, sigma, tau / sigma, follower.of(reply.cross));
    follower.set.project(y.mixPlus, y.mixPlus);
    ownRho.fill(foresee(x, tau, pull, ownTilt));
    reply = await leader.predict(t.point, rho, tilt, isRough);
    x.costsPlus.set(leader.of(reply.marginal));

    // ‖z − T(z)‖, in the norm in which T is firmly nonexpansive. It is NaN if the steps are too long for that to be one.
    const error = Math.sqrt(reflect(x, pull, 0) + reflect(y, pull, sigma));
    if (steps === 1) anchorError = error;
    if (anchorError < OVER_NOISE * noise) return runEpoch(sides, anchor, { ...plan, isRough: false });
    const ending = (end: Epoch['end']): Epoch => ({ samples: [...samples, t], iterations: steps, end, isRough });
    if (steps % PERIOD === 0 && hasArrived?.(t, error / anchorError || 0)) return ending('arrived');
    if (!(error <= BLOW_UP * anchorError)) return ending('unstable');
    const isDue = steps >= longest || isRestartDue({ anchorError, lastError, steps, total: Infinity }, error);
    if (isDue && steps >= PERIOD) return ending('restart');
    if (steps % spacing === 0) samples.push(copyOf(t));
    lastError = error;
  }
}

export function copyOf({ point, marginal }: Sample): Sample {
  return { point: point.slice(), marginal: marginal.slice() };
}

/** Moves the follower's marginal costs by `units` times `cross`, and leaves in y⁺ the point that is to be projected. */
function descend({ mix, costs, mixPlus, costsPlus, shift }: Half, step: number, units: number, cross: Float64Array): void {
  for (let j = 0; j < mix.length; j++) {
    const cost = (costsPlus[j] += units * cross[j]);
    mixPlus[j] = mix[j] - step * (2 * cost - costs[j] + shift[j]);
  }
}

/** Gives the ρ, and writes the tilt, for which the next x − τ(M₁(y) + shift) is x⁺ − (M₁(y⁺) + tilt)/ρ. */
function foresee(leader: Half, tau: number, pull: number, tilt: Float64Array): number {
  const { mix, costs, mixPlus, anchorMix, anchorCosts, shift } = leader;
  const rho = 1 / (2 * (1 - pull) * tau);
  for (let j = 0; j < mix.length; j++) {
    const known = (1 - pull) * (2 * mixPlus[j] - mix[j] + tau * costs[j]) + pull * (anchorMix[j] - tau * anchorCosts[j]);
    tilt[j] = rho * (mixPlus[j] - known + tau * shift[j]);
  }
  return rho;
}

/** Moves a half of z on. Gives its part of the squared error, Σ Δmix·(Δmix − 2·step·Δcosts), from before the move. */
function reflect({ mix, costs, mixPlus, costsPlus, anchorMix, anchorCosts }: Half, pull: number, step: number): number {
  let sum = 0;
  for (let j = 0; j < mix.length; j++) {
    const share = mixPlus[j];
    const cost = costsPlus[j];
    const move = share - mix[j];
    const change = cost - costs[j];
    sum += move * (move - 2 * step * change);
    mix[j] = share + move + pull * (anchorMix[j] - (share + move));
    costs[j] = cost + change + pull * (anchorCosts[j] - (cost + change));
  }
  return sum;
}

function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += (a[j] - b[j]) ** 2;
  return Math.sqrt(sum);
}
