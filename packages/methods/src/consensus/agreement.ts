import type { Report } from '@kyfan/game';

/** How far the players of a run without a centre are from agreeing. */
export interface Agreement {
  /** The rounds between neighbours so far. */
  exchanges: number;
  /** The largest of `errors`. */
  disagreement: number;
  /** For each player: the largest relative error of its estimates, from 0 to 1. */
  errors: Float64Array;
  /** Each player's estimates, one player after another. */
  estimates: Float64Array;
  /** What they estimate: the true values at the game's `readPositions`, and then the mean prices. */
  targets: Float64Array;
}

/** The players' mean estimate of each total. */
export function meanEstimates({ estimates, damping: { length: players } }: Report): Float64Array {
  const mean = new Float64Array(estimates.length / players);
  estimates.forEach((estimate, at) => (mean[at % mean.length] += estimate / players));
  return mean;
}

/** An error counts against the largest that its target or an estimate of it has been, which `scale` keeps. */
export function errorsOf({ estimates, damping }: Report, targets: Float64Array, scale: Float64Array): Float64Array {
  const count = targets.length;
  estimates.forEach((estimate, at) => {
    const k = at % count;
    scale[k] = Math.max(scale[k], Math.abs(estimate), Math.abs(targets[k]), Math.abs(estimate - targets[k]));
  });
  return damping.map((_, i) =>
    targets.reduce(
      (worst, target, k) => Math.max(worst, Math.abs(estimates[i * count + k] - target) / scale[k] || 0),
      0,
    ),
  );
}
