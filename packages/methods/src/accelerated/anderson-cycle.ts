import { Anderson, type History } from './anderson';
import type { Workspace } from '../workspace';
import { Correction, type Estimates as Fitted } from './correction';
import { PAIRS } from './factors';
import { type Holds, nextHolds } from './holds';
import { type Jumps, noJumps, noteJumps } from './jumps';
import type { Prediction } from '../rounds/prediction';
import type { Context } from '../method';
import { mayRotate, type Scaling } from './scaling';
import { capped, lowerCeiling } from './stiffness';

/** A cycle ends when its error has not halved in this many trials more than the extrapolation remembers. */
const EXTRA_PATIENCE = 5;
/** A large game remembers few samples, but news may still take many rounds to pass along a chain of players. */
const LARGE_PATIENCE = 25;
/** The correction's damping changes by these factors after a trial that is the best so far, and after any other. */
const DAMPING = { fall: 0.4, rise: 4, least: 0.01 };
/** Errors within this factor are level, as they are all across a face that holds no equilibrium. */
export const LEVEL = 1.01;

/** A run of trial points, each extrapolated from those before it. It is free to fail: the safeguard judges its end. */
export interface Cycle {
  /**
   * Which marginal costs are mixed. Those at x are affine in a linear-quadratic game whatever the faces, so a cycle
   * ends about as soon as it has seen every direction. Those carried back from y⁺ have the players' own
   * ill-conditioning and kinks solved out of them. Cycles take turns.
   */
  source: 'profile' | 'prediction';
  history: History;
  /** The least error seen, and the last point that was level with it. */
  error: number;
  best: Float64Array;
  /** The last error that halved the one before, and the trials since. */
  mark: number;
  idle: number;
  trials: number;
  jumps?: Jumps;
  /** Present once a cost has shown a kink. */
  holds?: Holds;
  /** Present once a cost has proved stiff: for each coordinate, the most curvature that the cycle assumes. */
  ceiling?: Float64Array;
}

/** What cycles have learned of the game. */
export interface Estimates extends Fitted {
  cycles: number;
}

export function startCycle(estimates: Estimates, point: Float64Array): Cycle {
  const source = estimates.cycles++ % 2 ? 'prediction' : 'profile';
  estimates.damping = 1;
  return {
    source,
    history: { samples: [], error: Infinity, stuck: 0 },
    error: Infinity,
    best: point.slice(),
    mark: Infinity,
    idle: 0,
    trials: 0,
  };
}

/** The cycle goes on from its next trial as if that were its first. */
export function forgetTrials(cycle: Cycle): void {
  cycle.history = { samples: [], error: Infinity, stuck: 0 };
  cycle.error = cycle.mark = Infinity;
}

/** Marginal costs that jump at a kink, or are carried back from y⁺, do not show a player's own Hessian. */
function showsOwnHessians({ source }: Cycle, { kinked }: Estimates): boolean {
  return source === 'profile' && !kinked;
}

export class Extrapolator {
  private readonly workspace: Workspace;
  private readonly correction: Correction;
  private readonly anderson: Anderson;
  private readonly aggregates: number;
  private readonly patience: number;

  constructor(context: Context) {
    const workspace = (this.workspace = context.workspace);
    this.aggregates = context.rounds.reads.aggregates.length;
    this.correction = new Correction(context);
    this.anderson = new Anderson(workspace, this.correction);
    this.patience = Math.max(this.anderson.memory, Math.min(workspace.extent, LARGE_PATIENCE)) + EXTRA_PATIENCE;
  }

  newEstimates(): Estimates {
    return {
      cycles: 0,
      slopes: new Float64Array(this.aggregates),
      shares: this.correction.shares.newSlopes(),
      factors: {},
      ownMultipliers: new Float64Array(this.workspace.own.length),
      damping: 1,
      kinked: false,
    };
  }

  /** Notes how a trial fared, and says whether the cycle deserves another. */
  assess(cycle: Cycle, estimates: Estimates, error: number, trial: Float64Array): boolean {
    const factor = error < cycle.error ? DAMPING.fall : DAMPING.rise;
    if (cycle.history.samples.length > 0)
      estimates.damping = Math.min(1, Math.max(DAMPING.least, factor * estimates.damping));
    if (error <= LEVEL * cycle.error) cycle.best.set(trial);
    cycle.error = Math.min(cycle.error, error);
    if (error < cycle.mark / 2) Object.assign(cycle, { mark: error, idle: 0 });
    return cycle.idle++ <= this.patience;
  }

  /**
   * Lowers the cycle's ceiling if a prediction shows stiffness, and says whether it did. The stiff directions are then
   * left to the players. Marginal costs at x need no such help if the cycle can remember every direction, or if the
   * factors, which take a few trials to find, explain them.
   */
  softens(cycle: Cycle, estimates: Estimates & Scaling, prediction: Prediction): boolean {
    if (cycle.source === 'profile' && this.anderson.memory >= this.workspace.extent) return false;
    if (showsOwnHessians(cycle, estimates) && cycle.trials < PAIRS.most) return false;
    // It takes two points to show that a game is curved.
    const isQuadratic = !prediction.curved && cycle.history.samples.length > 1;
    const measures = { pulls: this.correction.blocks.pulls, length: estimates.length };
    const ceiling = lowerCeiling(this.workspace, prediction, measures, isQuadratic, cycle.ceiling);
    if (ceiling) Object.assign(cycle, { ceiling, source: 'prediction' });
    return Boolean(ceiling);
  }

  /**
   * Once the metric swings in a cycle, what makes it swing is left to the players, as stiff directions are. Not so
   * in a rotation, which only that curvature damps.
   */
  heedJumps(cycle: Cycle, before: Float64Array, after: Float64Array, prediction: Prediction): void {
    const { curvature, coupling } = prediction.scalings;
    if (!cycle.trials || mayRotate(coupling, curvature)) return;
    const jumps = (cycle.jumps ??= noJumps(after.length));
    if (!noteJumps(jumps, before, after, prediction)) return;
    Object.assign(cycle, { ceiling: capped(jumps.low.slice(), cycle.ceiling), source: 'prediction' });
  }

  nextTrial(cycle: Cycle, estimates: Estimates & Scaling, prediction: Prediction): Float64Array {
    const { metric, length } = estimates;
    const { point, yPlus, reply, scalings } = prediction;
    const curvature = capped(scalings.curvature, cycle.ceiling);
    const areOwn = showsOwnHessians(cycle, estimates);
    cycle.trials++;
    const scaled = capped(metric, cycle.ceiling);
    this.correction.fit(prediction, estimates, { curvature, scaled, length }, areOwn);
    if (estimates.kinked) cycle.holds = nextHolds(cycle.holds, this.workspace.profile(yPlus), metric);
    this.correction.hold(cycle.holds);

    const sample = this.anderson.remember(cycle.history);
    sample.point.set(point);
    sample.marginal.set(prediction.marginal);
    if (cycle.source === 'prediction') {
      for (let j = 0; j < this.workspace.dimension; j++) {
        sample.marginal[j] = reply.subgradient[j] + Math.max(0, curvature[j]) * (point[j] - yPlus[j]);
      }
    }
    const trial = this.anderson.extrapolate(cycle.history, areOwn ? undefined : this.workspace.prices(metric));
    this.correction.remember(estimates);
    return trial;
  }
}
