import { maxNorm, norm } from '@kyfan/numerics';
import type { Workspace } from '../workspace';
import type { Prediction } from '../rounds/prediction';
import type { MethodState } from '../method';
import { capped } from './stiffness';
import { setPriceMetric, type PriceWeight } from '../coupling/price-metric';

/** No entry of the metric leaves this range, so ρ is bounded away from 0 and ∞. */
const RANGE = 1e90;
/** The metric is left alone until some entry is off by this factor. */
const TOLERATED = 2.5;
/** A coordinate is flat when its curvature is less than this part of its metric. */
export const FLAT = 0.01;
/** A flat coordinate is taken to range over this many times its size, if its bounds allow. */
const ROAM = 10;
const PASSES = 5;
/** See `raiseVanishing`. */
const LEAP = 1e4;
/** Entries within this factor differ by chance more than by scale. */
const ALIKE = 10;

/**
 * The diagonal metric W of the accelerated method: Wⱼ = curvatureⱼ + couplingⱼ/ℓⱼ, from the diagonal scalings that the
 * players report against the lengths ℓ. Taking ℓ = 1/√W equilibrates the Jacobian in the manner of Ruiz. This scales
 * the variables, not the costs, so the normalized equilibrium is the same.
 */
export interface Scaling extends MethodState {
  metric: Float64Array;
  prices: PriceWeight;
  /** How often the metric has changed. */
  rescalings: number;
  /** Some flat coordinate is outside the simplices, so its length is a guess. */
  guessing: boolean;
  /**
   * Passes of Ruiz's iteration that are left for flat coordinates. It undoes any units of the variables, but it need
   * not settle: it can trade one player's lengths for another's forever.
   */
  passes: number;
  /** Flat coordinates get lengths in proportion to their ranges instead, which undoes any units of the costs. */
  byRange: boolean;
}

export function startScaling(workspace: Workspace, first: Prediction): Scaling {
  const scaling = {
    metric: workspace.newPoint(),
    prices: { weight: 1, mark: first.point.slice() },
    rho: workspace.newPoint(),
    length: workspace.newProfile().fill(1),
    rescalings: 0,
    guessing: false,
    passes: PASSES,
    byRange: false,
  };
  const { curvature, coupling } = first.scalings;
  const wanted = curvature.map((entry, j) => bounded(Math.abs(entry) || coupling[j]));
  adopt(workspace, scaling, first, complete(workspace, first, wanted));
  return scaling;
}

/** Tries the other guess at the flat coordinates' lengths. The next probe brings it into the metric. */
export function guessAgain(workspace: Workspace, scaling: Scaling, prediction: Prediction): void {
  scaling.byRange = !scaling.byRange;
  scaling.passes = PASSES;
  setLengths(workspace, scaling, prediction);
}

/** Takes up the scalings of a probed prediction if they differ enough from the metric below the `ceiling`, and says whether it did. */
export function rescale(
  workspace: Workspace,
  scaling: Scaling,
  prediction: Prediction,
  ceiling?: Float64Array,
): boolean {
  const { metric, length } = scaling;
  const { curvature, coupling } = prediction.scalings;
  const wanted = curvature.map((entry, j) => bounded(Math.abs(entry) + coupling[j] / length[j]));
  complete(workspace, prediction, wanted);
  const [now, then] = [capped(wanted, ceiling), capped(metric, ceiling)];
  if (now.every((entry, j) => entry <= TOLERATED * then[j] && then[j] <= TOLERATED * entry)) return false;
  scaling.rescalings++;
  adopt(workspace, scaling, prediction, wanted);
  return true;
}

/** Whether a coupled coordinate has no curvature, as an auctioneer's price has none, so that the game may be a pure rotation. */
export function mayRotate(coupling: Float64Array, curvature: Float64Array): boolean {
  return coupling.some((entry, j) => entry > 0 && !(curvature[j] > 0));
}

/** Evens out a simplex whose entries are alike, and gives an entry to each coordinate on which no marginal cost depends. */
function complete(workspace: Workspace, { point, marginal, scalings }: Prediction, wanted: Float64Array): Float64Array {
  for (const { start, size } of workspace.simplices) {
    const block = wanted.subarray(start, start + size);
    const least = block.reduce((least, entry) => Math.min(least, entry || least), Infinity);
    if (least === Infinity || maxNorm(block) < ALIKE * least) block.fill(norm(block) / Math.sqrt(size));
    else block.forEach((entry, j) => (block[j] = entry || least));
  }
  const size = usualSizes(workspace, point, 1);
  // One step along a constant marginal cost, or over the jump of a kink, moves a coordinate by its size.
  for (let j = 0; j < wanted.length; j++)
    wanted[j] ||= bounded((Math.abs(marginal[j]) + scalings.magnitude[j]) / size[j]);
  if (wanted.includes(0)) {
    const logs = wanted.map((entry, j) => Math.log(entry * size[j] ** 2)).filter(Number.isFinite);
    const typical = Math.exp(logs.reduce((sum, log) => sum + log / logs.length, 0));
    for (let j = 0; j < wanted.length; j++) wanted[j] ||= bounded(typical / size[j] ** 2);
  }
  raiseVanishing(workspace, size, marginal, wanted);
  return wanted;
}

/**
 * A curvature can all but vanish at one point, as that of a delay does on an empty road. A step in such a metric would be
 * absurdly long. So an entry is raised until its step is at most `LEAP` times the coordinate's size, but to no more than
 * the variable's largest entry over `LEAP`.
 */
function raiseVanishing(workspace: Workspace, size: Float64Array, marginal: Float64Array, wanted: Float64Array): void {
  forEachVector(workspace, (from, to) => {
    const most = maxNorm(wanted.subarray(from, to));
    for (let j = from; j < to; j++)
      wanted[j] = Math.max(wanted[j], Math.min(most, Math.abs(marginal[j]) / size[j]) / LEAP);
  });
}

/**
 * How far each coordinate may have to move, which is `least` or more. One that is near 0 goes by the mean of its vector, as
 * far as its bounds allow.
 */
export function usualSizes(workspace: Workspace, point: Float64Array, least: number): Float64Array {
  const size = workspace.newProfile();
  for (let j = 0; j < size.length; j++) size[j] = Math.max(least, Math.abs(point[j]));
  forEachVector(workspace, (from, to) => {
    let mean = 0;
    for (let j = from; j < to; j++) mean += Math.abs(point[j]) / (to - from);
    for (let j = from; j < to; j++)
      size[j] = Math.max(size[j], Math.min(mean, workspace.upper[j] - workspace.lower[j]));
  });
  return size;
}

/** Visits the coordinates of each variable that has several and is no simplex. */
function forEachVector(workspace: Workspace, visit: (from: number, to: number) => void): void {
  workspace.forEachVariable((from, to, simplex) => {
    if (to - from > 1 && !simplex) visit(from, to);
  });
}

function adopt(workspace: Workspace, scaling: Scaling, prediction: Prediction, wanted: Float64Array): void {
  scaling.metric.set(wanted);
  setLengths(workspace, scaling, prediction);
  setPriceMetric(workspace, prediction.point, scaling.prices.weight, scaling.metric);
}

/** ℓ = 1/√W, but mixes, and flat coordinates `byRange`, take only their geometric mean from that. */
function setLengths(workspace: Workspace, scaling: Scaling, { point, scalings }: Prediction): void {
  const { metric, length, byRange } = scaling;
  const isPassLeft = scaling.passes-- > 0;
  const range = workspace.newProfile();
  for (const { start, size } of workspace.simplices) range.fill(1, start, start + size);
  scaling.guessing = false;
  let count = 0;
  let logs = 0;
  for (let j = 0; j < length.length; j++) {
    // What a price taker takes as given moves with its own coordinate too, which sets a length as a curvature does.
    const isTaker = scalings.coupling[j] > 0 && workspace.game.players[workspace.owner[j]].taken?.length;
    const isGuess = !range[j] && !isTaker && Math.abs(scalings.curvature[j]) < FLAT * metric[j];
    scaling.guessing ||= isGuess;
    if (isGuess && byRange)
      range[j] = Math.min(workspace.upper[j] - workspace.lower[j], ROAM * Math.max(1, Math.abs(point[j])));
    if (!isGuess || isPassLeft) length[j] = 1 / Math.sqrt(metric[j]);
    if (range[j]) {
      count++;
      logs -= Math.log(Math.sqrt(metric[j]) * range[j]);
    }
  }
  const common = Math.exp(logs / count);
  for (let j = 0; j < length.length; j++) if (range[j]) length[j] = common * range[j];
}

function bounded(entry: number): number {
  return entry && Math.min(RANGE, Math.max(1 / RANGE, entry));
}
