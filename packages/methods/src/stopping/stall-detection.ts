import { constraintName, coordinateName } from '@kyfan/game';
import { maxNorm } from '@kyfan/numerics';
import type { Context } from '../method';
import { breach, type Workspace } from '../workspace';
import type { Prediction } from '../rounds/prediction';
import { FailedAttempt, Stop } from './stop';

/** Iterations without a tenth off the residual before a run has stalled, at least. */
const PATIENCE = { monotone: 4_000, other: 600 };
/** How many times larger than at the best point a profile has grown when the run has diverged. */
const GROWTH = { atStall: 1e3, atOnce: 1e40 };

/** What tells a slow run from a hopeless one. */
export interface StallDetector {
  /** The last residual that was a tenth below the one before, and its iteration. */
  mark: number;
  markedAt: number;
  markSize: number;
  /** The point of the last iteration that was a power of 2, for Brent's cycle test. */
  landmark: Float64Array;
  landmarkAt: number;
  last: Float64Array;
  lastMarginal: Float64Array;
  lastSlack: number;
  /** False once two iterates have shown that M, as the run weighs it, is not monotone. */
  monotone: boolean;
  /** The same was shown of the game as it is stated: with its own weights, and at feasible profiles. */
  disproved: boolean;
  lastFeasible: boolean;
  /**
   * For how many iterations in a row some player has been where its cost bends downwards, and wanted to move,
   * while the residual has stayed above half of `concaveMark`.
   */
  concave: number;
  concaveMark: number;
}

export function startDetector(first: Prediction): StallDetector {
  return {
    mark: Infinity,
    markedAt: 0,
    markSize: maxNorm(first.point),
    landmark: first.point.slice(),
    landmarkAt: 0,
    last: first.point.slice(),
    lastMarginal: first.marginal.slice(),
    lastSlack: first.slack,
    monotone: true,
    disproved: false,
    lastFeasible: false,
    concave: 0,
    concaveMark: Infinity,
  };
}

/** Throws `Stop` if the run cycles, diverges or has stalled. A method that backtracks is not tested for cycles. */
export function detectStall(
  workspace: Workspace,
  detector: StallDetector,
  point: Float64Array,
  iteration: number,
  mayCycle: boolean,
): void {
  const size = maxNorm(point);
  const growth = size / Math.max(1, detector.markSize);
  const idle = iteration - detector.markedAt;
  const stalled = idle > (detector.monotone ? Math.max(PATIENCE.monotone, detector.markedAt) : PATIENCE.other);
  const reason = detector.disproved
    ? 'The game is not monotone, so no theorem covers it; a `start` near an equilibrium may still find it.'
    : 'Run `kyfan check` to see whether the theorems cover this game.';
  if (growth > (stalled ? GROWTH.atStall : GROWTH.atOnce)) {
    const fleeing = point.findIndex((value) => Math.abs(value) === size);
    const what =
      fleeing < workspace.dimension
        ? `variable ${coordinateName(workspace.game, fleeing)}`
        : `price of ${constraintName(workspace.game, workspace.game.shared[fleeing - workspace.dimension])}`;
    throw new FailedAttempt(
      'diverged',
      `The ${what} grows without limit: the method diverges, or there is no equilibrium. Try bounding the variables. ${reason}`,
      !detector.monotone,
    );
  }
  if (mayCycle && idle > 50 && iteration - detector.landmarkAt > 1 && hasReturned(detector, point)) {
    throw new Stop('cycling', 'The iterates go round in a cycle. Try the default method.');
  }
  if (stalled) {
    const remedy = detector.mark < 1e-10 ? 'Rounding allows no more: try a larger --tol.' : reason;
    throw new FailedAttempt(
      'stalled',
      `The iterates circle or creep: the residual has hardly fallen in ${idle} iterations. ${remedy}`,
      !detector.monotone,
    );
  }
}

/**
 * Whether it is time to ask for the players' best responses. Where a cost bends downwards its marginal cost fades uphill,
 * as on the flat tail of a demand curve, and extrapolation follows it there. The waits double.
 */
export function isAdrift({ concave }: StallDetector): boolean {
  return concave >= 4 && (concave & (concave - 1)) === 0;
}

export function record(
  context: Context,
  detector: StallDetector,
  prediction: Prediction,
  terms: Float64Array,
  residual: number,
  iteration: number,
): void {
  const { point, marginal, slack } = prediction;
  // Near an equilibrium the point hardly moves, so a residual that falls because the point grows shows no progress.
  const growth = residual < 1e-6 && detector.mark < 1e-6 ? maxNorm(point) / detector.markSize || 1 : 1;
  if (residual * Math.max(1, growth) < 0.9 * detector.mark)
    Object.assign(detector, { mark: residual, markedAt: iteration, markSize: maxNorm(point) });
  if ((iteration & (iteration - 1)) === 0) {
    detector.landmark.set(point);
    detector.landmarkAt = iteration;
  }
  const isConcave = prediction.scalings.curvature.some((bend, j) => bend < 0 && prediction.yPlus[j] !== point[j]);
  if (!isConcave || residual < detector.concaveMark / 2) Object.assign(detector, { concave: 0, concaveMark: residual });
  if (isConcave) detector.concave++;
  const { workspace, rounds } = context;
  const { players } = workspace.game;
  const isFeasible = workspace.shared.every((constraint, k) => breach(constraint, prediction.excess[k]) <= 0);
  // Marginal costs of different points show nothing about monotonicity, in this comparison or the next.
  if (prediction.reply.delays) detector.lastSlack = Infinity;
  if (detector.monotone && falls(detector, prediction, terms, () => 1)) detector.monotone = false;
  if (!detector.monotone && !detector.disproved && isFeasible && detector.lastFeasible) {
    const restated = (j: number): number => players[workspace.owner[j]].weight / rounds.weights[workspace.owner[j]];
    // The kinks' slack is known only in the run's weights.
    const isComparable =
      slack + detector.lastSlack === 0 || players.every(({ weight }, i) => weight === rounds.weights[i]);
    detector.disproved = isComparable && falls(detector, prediction, terms, restated);
  }
  detector.lastFeasible = isFeasible;
  detector.last.set(point);
  detector.lastMarginal.set(marginal);
  detector.lastSlack = prediction.reply.delays ? Infinity : slack;
}

/** Whether (M − M′)·(x − x′) is negative beyond doubt, between the last two points and with each entry of M times `factor`. */
function falls(
  { last, lastMarginal, lastSlack }: StallDetector,
  { point, marginal, slack }: Prediction,
  terms: Float64Array,
  factor: (coordinate: number) => number,
): boolean {
  let product = 0;
  let doubt = 0;
  for (let j = 0; j < marginal.length; j++) {
    const moved = factor(j) * (point[j] - last[j]);
    product += (marginal[j] - lastMarginal[j]) * moved;
    doubt += (1e-6 * (Math.abs(marginal[j]) + Math.abs(lastMarginal[j])) + 1e-11 * terms[j]) * Math.abs(moved);
  }
  return product + slack + lastSlack < -doubt;
}

/** Whether the point is back at the landmark, to within a tiny part of its last move. */
function hasReturned({ landmark, last }: StallDetector, point: Float64Array): boolean {
  let away = 0;
  let moved = 0;
  for (let j = 0; j < point.length; j++) {
    away = Math.max(away, Math.abs(point[j] - landmark[j]));
    moved = Math.max(moved, Math.abs(point[j] - last[j]));
  }
  return moved > 1e-9 * maxNorm(point) && away <= 1e-7 * moved;
}
