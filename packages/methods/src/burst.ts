import { Anderson, type Trail } from './anderson';
import type { Arena } from './arena';
import { Correction } from './correction';
import type { Forecast } from './forecast';
import type { Reads } from './reads';

/** A burst ends when its error has not halved in this many trials more than the extrapolation remembers. */
const EXTRA_PATIENCE = 5;
/** Errors within this factor are level, as they are all across a face that holds no equilibrium. */
export const LEVEL = 1.01;

/** A run of trial points, each extrapolated from those before it. It is free to fail: the safeguard judges its end. */
export interface Burst {
  /**
   * Which marginal costs are mixed. Those at x are affine in a linear-quadratic game whatever the faces, so a burst
   * ends about as soon as it has seen every direction. Those carried back from y⁺ have the players' own
   * ill-conditioning and kinks solved out of them. Bursts take turns.
   */
  source: 'profile' | 'prediction';
  trail: Trail;
  /** The least error seen, and the paper's step from the last point that was level with it. */
  error: number;
  successor: Float64Array;
  /** The last error that halved the one before, and the trials since. */
  mark: number;
  idle: number;
}

/** What bursts have learned of the game. */
export interface Lessons {
  bursts: number;
  /** For each aggregate. */
  stiffness: Float64Array;
  /** A cost has a kink, so marginal costs depend on the prices. */
  kinked: boolean;
}

export function startBurst(lessons: Lessons, point: Float64Array): Burst {
  const source = lessons.bursts++ % 2 ? 'prediction' : 'profile';
  return {
    source,
    trail: { history: [], error: Infinity, stuck: 0 },
    error: Infinity,
    successor: point.slice(),
    mark: Infinity,
    idle: 0,
  };
}

export class Extrapolator {
  private readonly correction: Correction;
  private readonly anderson: Anderson;

  constructor(
    private readonly arena: Arena,
    reads: Reads,
  ) {
    this.correction = new Correction(arena, reads);
    this.anderson = new Anderson(arena, this.correction);
  }

  /** Notes how a trial fared, and says whether the burst deserves another. */
  assess(burst: Burst, error: number, successor: Float64Array): boolean {
    if (error <= LEVEL * burst.error) burst.successor.set(successor);
    burst.error = Math.min(burst.error, error);
    if (error < burst.mark / 2) Object.assign(burst, { mark: error, idle: 0 });
    return burst.idle++ <= this.anderson.memory + EXTRA_PATIENCE;
  }

  nextTrial(burst: Burst, lessons: Lessons, forecast: Forecast, metric: Float64Array): Float64Array {
    const { point, prediction, reply, scalings } = forecast;
    lessons.kinked ||= forecast.slack > 0;
    this.correction.fit(forecast, lessons.stiffness, metric);

    const sample = this.anderson.remember(burst.trail);
    sample.point.set(point);
    sample.marginal.set(forecast.marginal);
    if (burst.source === 'prediction') {
      for (let j = 0; j < this.arena.dimension; j++) {
        sample.marginal[j] = reply.subgradient[j] + Math.max(0, scalings.curvature[j]) * (point[j] - prediction[j]);
      }
    }
    const pricesMatter = lessons.kinked || burst.source === 'prediction';
    return this.anderson.extrapolate(burst.trail, pricesMatter ? this.arena.prices(metric) : undefined);
  }
}
