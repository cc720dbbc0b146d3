import { axpy, dot, leastSquares, norm } from '@kyfan/numerics';
import type { Sample } from '../accelerated/mixer';
import { copyOf } from './primal-dual';
import type { Side, Sides } from './sides';

/**
 * An epoch that leaves this part of its error is drifting. A jump along the drift may multiply the error by `growth`,
 * and is at most `longest` times the epoch's own move.
 */
const DRIFT = { left: 0.8, growth: 3, longest: 1e6 };

/**
 * A better point than the last of `samples`, where an epoch ended. It takes no round, since the marginal costs
 * at a combination of samples follow by linearity.
 *
 * Once the supports have settled, the error that is left lies along a few directions in which the steps circle slowly,
 * and a combination of samples cancels it. If the supports hold no equilibrium, the points drift at an even pace until
 * a strategy joins or leaves, and a jump gets there at once. That is tried if the epoch's `anchor` is given.
 */
export function polish(sides: Sides, steps: number[], samples: Sample[], anchor?: Sample): Float64Array {
  const last = samples.at(-1)!;
  const errorAt = (sample: Sample): number => naturalResidual(sides, steps, sample);
  const lastError = errorAt(last);
  let [best, least] = [last, lastError];

  const mixed = { point: last.point.map(() => 0), marginal: last.marginal.map(() => 0) };
  const changes = samples.slice(0, -1).map((sample) => difference(sample, last));
  addMixture(sides[0], sides[1], steps[1], last, changes, mixed);
  addMixture(sides[1], sides[0], steps[0], last, changes, mixed);
  for (const share of [1, 0.5, 0.25]) {
    const candidate = moved(last, share, mixed);
    const error = errorAt(candidate);
    if (error < least) [best, least] = [candidate, error];
  }

  if (anchor && least > DRIFT.left * errorAt(anchor)) {
    const drift = difference(last, anchor);
    let length = Math.min(...sides.map((side) => distanceToNewSupport(side, last, drift)));
    while (length > 1 && !(errorAt(moved(last, length, drift)) < DRIFT.growth * lastError)) length /= 2;
    if (length > 1) best = moved(last, length, drift);
  }

  const point = best.point.map((share, j) => (last.point[j] > 0 ? Math.max(0, share) : 0));
  for (const side of sides) {
    const mix = side.of(point);
    const sum = mix.reduce((sum, share) => sum + share, 0);
    mix.forEach((share, j) => (mix[j] = share / sum));
  }
  return point.every(Number.isFinite) ? point : last.point;
}

/** Moves one player's mix so as to leave its rival indifferent on the rival's support, by least squares. */
function addMixture(mover: Side, rival: Side, step: number, last: Sample, changes: Sample[], out: Sample): void {
  const [mix, rivalMix] = [mover.of(last.point), rival.of(last.point)];
  /** The spread of the rival's marginal costs on its support, and then the mover's shares off its own. */
  const mismatch = ({ point, marginal }: Sample): Float64Array => {
    const [shares, costs] = [mover.of(point), rival.of(marginal)];
    const level = dot(costs, rivalMix);
    const entries = new Float64Array(point.length);
    for (let j = 0; j < costs.length; j++) if (rivalMix[j] > 0) entries[j] = step * (costs[j] - level);
    for (let j = 0; j < shares.length; j++) if (mix[j] === 0) entries[costs.length + j] = shares[j];
    return entries;
  };
  leastSquares(changes.map(mismatch), mismatch(last)).forEach((weight, k) => {
    axpy(weight, mover.of(changes[k].point), mover.of(out.point));
    axpy(weight, rival.of(changes[k].marginal), rival.of(out.marginal));
  });
}

/** The ratio test: how far along `drift` a share reaches 0, or an unused strategy becomes as good as the used ones. */
function distanceToNewSupport(side: Side, at: Sample, drift: Sample): number {
  const [mix, costs, dMix, dCosts] = [at.point, at.marginal, drift.point, drift.marginal].map((v) => side.of(v));
  const [level, dLevel] = [dot(costs, mix), dot(dCosts, mix)];
  let nearest = DRIFT.longest;
  for (let j = 0; j < mix.length; j++) {
    const distance = mix[j] > 0 ? -mix[j] / dMix[j] : (costs[j] - level) / (dLevel - dCosts[j]);
    if (distance > 0 && distance < nearest) nearest = distance;
  }
  return nearest;
}

/** ‖z − P[z − sM]‖. */
function naturalResidual(sides: Sides, steps: number[], { point, marginal }: Sample): number {
  const move = point.slice();
  sides.forEach((side, k) => {
    const part = side.of(move);
    axpy(-steps[k], side.of(marginal), part);
    side.set.project(part, part);
  });
  axpy(-1, point, move);
  return norm(move);
}

function moved(from: Sample, share: number, change: Sample): Sample {
  const to = copyOf(from);
  axpy(share, change.point, to.point);
  axpy(share, change.marginal, to.marginal);
  return to;
}

function difference(a: Sample, b: Sample): Sample {
  return moved(a, -1, b);
}
