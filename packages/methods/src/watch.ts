import { maxNorm } from '@kyfan/numerics';
import type { Arena } from './arena';
import type { Forecast } from './forecast';
import { Astray, Stop } from './stop';

/** Iterations without a tenth off the residual before a run has stalled, at least. */
const PATIENCE = { monotone: 4_000, other: 600 };
/** How many times larger than at the best point a profile has grown when the run has diverged. */
const GROWTH = { atStall: 1e3, atOnce: 1e40 };

/** What tells a slow run from a hopeless one. */
export interface Watch {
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
  /** False once two profiles have shown that M is not monotone. */
  monotone: boolean;
}

export function startWatch(first: Forecast): Watch {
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
  };
}

/** Throws `Stop` if the run cycles, diverges or has stalled. A method that backtracks is not tested for cycles. */
export function judge(arena: Arena, watch: Watch, point: Float64Array, iteration: number, mayCycle: boolean): void {
  const size = maxNorm(point);
  const growth = size / Math.max(1, watch.markSize);
  const idle = iteration - watch.markedAt;
  const stalled = idle > (watch.monotone ? Math.max(PATIENCE.monotone, watch.markedAt) : PATIENCE.other);
  const reason = watch.monotone
    ? 'Run `kyfan check` to see whether the theorems cover this game.'
    : 'The game is not monotone, so no theorem covers it; a `start` near an equilibrium may still find it.';
  if (growth > (stalled ? GROWTH.atStall : GROWTH.atOnce)) {
    const fleeing = point.findIndex((value) => Math.abs(value) === size);
    const what =
      fleeing < arena.dimension
        ? `strategy of ${arena.game.players[arena.owner[fleeing]].name}`
        : `price of ${arena.game.shared[fleeing - arena.dimension].name}`;
    throw new Astray(
      'diverged',
      `The ${what} grows without limit: the method diverges, or there is no equilibrium. Try bounding the variables. ${reason}`,
      !watch.monotone,
    );
  }
  if (mayCycle && idle > 50 && iteration - watch.landmarkAt > 1 && hasReturned(watch, point)) {
    throw new Stop('cycling', 'The iterates go round in a cycle. Try the default method.');
  }
  if (stalled) {
    const remedy = watch.mark < 1e-10 ? 'Rounding allows no more: try a larger --tol.' : reason;
    throw new Astray(
      'stalled',
      `The iterates circle or creep: the residual has hardly fallen in ${idle} iterations. ${remedy}`,
      !watch.monotone,
    );
  }
}

export function record(
  watch: Watch,
  forecast: Forecast,
  terms: Float64Array,
  residual: number,
  iteration: number,
): void {
  const { point, marginal, slack } = forecast;
  // Near an equilibrium the point hardly moves, so a residual that falls because the point grows shows no progress.
  const growth = residual < 1e-6 && watch.mark < 1e-6 ? maxNorm(point) / watch.markSize || 1 : 1;
  if (residual * Math.max(1, growth) < 0.9 * watch.mark)
    Object.assign(watch, { mark: residual, markedAt: iteration, markSize: maxNorm(point) });
  if ((iteration & (iteration - 1)) === 0) {
    watch.landmark.set(point);
    watch.landmarkAt = iteration;
  }
  let [product, doubt] = [0, 0];
  for (let j = 0; j < marginal.length; j++) {
    const moved = point[j] - watch.last[j];
    product += (marginal[j] - watch.lastMarginal[j]) * moved;
    doubt += (1e-6 * (Math.abs(marginal[j]) + Math.abs(watch.lastMarginal[j])) + 1e-11 * terms[j]) * Math.abs(moved);
  }
  if (product + slack + watch.lastSlack < -doubt) watch.monotone = false;
  watch.last.set(point);
  watch.lastMarginal.set(marginal);
  watch.lastSlack = slack;
}

/** Whether the point is back at the landmark, to within a tiny part of its last move. */
function hasReturned({ landmark, last }: Watch, point: Float64Array): boolean {
  let [away, moved] = [0, 0];
  for (let j = 0; j < point.length; j++) {
    away = Math.max(away, Math.abs(point[j] - landmark[j]));
    moved = Math.max(moved, Math.abs(point[j] - last[j]));
  }
  return moved > 1e-9 * maxNorm(point) && away <= 1e-7 * moved;
}
