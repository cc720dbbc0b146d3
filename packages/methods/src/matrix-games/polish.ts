import { allFinite, axpy, dot, leastSquares, norm } from '@kyfan/numerics';
import type { Sample } from '../accelerated/mixer';
import { copyOf } from './primal-dual';
import type { Side, Sides } from './sides';

/**
 * An epoch that leaves this part of its error is drifting. A jump along the drift may multiply the error by `growth`,
 * and is at most `longest` times the epoch's own move.
 */
const DRIFT = { left: 0.8, growth: 10, longest: 1e6 };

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

  const mixed = { point: new Float64Array(last.point.length), marginal: new Float64Array(last.marginal.length) };
  addMixture(sides[0], sides[1], steps[1], samples, mixed);
  addMixture(sides[1], sides[0], steps[0], samples, mixed);
  for (const share of [1, 0.5, 0.25]) {
    const candidate = moved(last, share, mixed);
    const error = errorAt(candidate);
    if (error < least) [best, least] = [candidate, error];
  }

  if (anchor && least > DRIFT.left * errorAt(anchor)) {
    // From the polished point, since what is left of the circling would grow with the jump.
    const drift = moved(best, -1, anchor);
    let length = Math.min(...sides.map((side) => distanceToNewSupport(side, best, drift)));
    while (length > 1 && !(errorAt(moved(best, length, drift)) < DRIFT.growth * lastError)) length /= 2;
    if (length > 1) best = moved(best, length, drift);
  }

  const point = best.point.map((share, j) => (last.point[j] > 0 ? Math.max(0, share) : 0));
  for (const side of sides) {
    const mix = side.of(point);
    const sum = mix.reduce((sum, share) => sum + share, 0);
    mix.forEach((share, j) => (mix[j] = share / sum));
  }
  return allFinite(point) ? point : last.point;
}

/** Moves one player's mix so as to leave its rival indifferent on the rival's support, by least squares. */
function addMixture(mover: Side, rival: Side, step: number, samples: Sample[], out: Sample): void {
  const last = samples.at(-1)!;
  const [mix, rivalMix] = [mover.of(last.point), rival.of(last.point)];
  const used = Int32Array.from(rivalMix.keys()).filter((j) => rivalMix[j] > 0);
  const unused = Int32Array.from(mix.keys()).filter((j) => mix[j] === 0);
  /** The spread of the rival's marginal costs on its support, and then the mover's shares off its own. */
  const mismatch = ({ point, marginal }: Sample): Float64Array => {
    const [shares, costs] = [mover.of(point), rival.of(marginal)];
    const level = dot(costs, rivalMix);
    const entries = new Float64Array(used.length + unused.length);
    for (let k = 0; k < used.length; k++) entries[k] = step * (costs[used[k]] - level);
    for (let k = 0; k < unused.length; k++) entries[used.length + k] = shares[unused[k]];
    return entries;
  };
  const columns = samples.map(mismatch);
  const target = columns.pop()!;
  for (const column of columns) axpy(-1, target, column);
  leastSquares(columns, target).forEach((weight, k) => {
    addChange(weight, mover.of(last.point), mover.of(samples[k].point), mover.of(out.point));
    addChange(weight, rival.of(last.marginal), rival.of(samples[k].marginal), rival.of(out.marginal));
  });
}

function addChange(weight: number, from: Float64Array, to: Float64Array, out: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] += weight * (to[j] - from[j]);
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
