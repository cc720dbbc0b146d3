import type { Graph, Staleness, Start } from '@kyfan/game';
import type { Agreement } from './consensus/agreement';
import type { CustomMethod } from './custom/interface';
import type { Deadline } from './stopping/deadline';

/** One iteration's points in the space of profiles, for drawing. A method gives those that it has. */
export interface Geometry {
  /** x. */
  from: Float64Array;
  /** y⁺. */
  prediction: Float64Array;
  /** x⁺⁺ and y⁺⁺, the two projected steps, and their compromise. */
  stepX?: Float64Array;
  stepY?: Float64Array;
  compromise?: Float64Array;
  /** Where the next iteration starts. It differs from the compromise after an extrapolation. */
  next: Float64Array;
}

/** The state of a run after an iteration. Its arrays are reused: copy what you keep. */
export interface Progress {
  iteration: number;
  rounds: number;
  messages: number;
  bytes: number;
  seconds: number;
  /** Of the profile `geometry.from`, like the other figures. */
  residual: number;
  /** L(x, y⁺), the regularized Ky Fan gap. */
  gap: number;
  violation: number;
  /** The factor on the regularization, and the step size τ. */
  rho: number;
  tau: number;
  /** What led to `geometry.next`. */
  move: 'step' | 'anchored step' | 'extrapolation';
  /** For each shared constraint: its price, and g(x), which is 0 when it is used up. */
  prices: Float64Array;
  excess: Float64Array;
  geometry: Geometry;
  /** Of this iteration's answers, under the asynchronous method. With late ones, `residual` and `gap` are estimates. */
  staleness?: Staleness;
  /** Under the method `consensus`, at `geometry.next`. */
  agreement?: Agreement;
}

/** All players' variables in the game's order, and a price for each row of the shared constraints. */
interface SavedPoint {
  profile: Float64Array;
  prices: Float64Array;
}

/** All that is needed to go on with a run. Every later release reads all of it but `memory`. */
export interface RunState {
  /** The rounds that the method has asked for. */
  rounds: number;
  iterations: number;
  current: SavedPoint;
  best: SavedPoint & { residual: number };
  /** The method's working memory: plain objects, arrays, strings, booleans, any doubles and typed arrays. */
  memory?: { revision: number; state: unknown };
}

export interface RunOptions {
  /** Seconds on the run's clock, real or virtual. */
  now(): number;
  /** The user's own method, which the settings only name. */
  method?: CustomMethod;
  /** The graph that the settings name, which the method `consensus` needs. */
  graph?: Graph;
  /** Without one, the run has no time limit, and cannot be interrupted. */
  deadline?: Deadline;
  /** Awaited after each iteration, so it can pace the run. */
  onProgress?(progress: Progress): void | Promise<void>;
  /**
   * Called once, before the first round, with a function that gives the state at the last finished iteration. That
   * function may be called at any time, also after the run. Its result shares memory with the run: encode it at once.
   */
  onState?(state: () => RunState): void;
  /** Goes on from a saved state, under the same settings apart from limits and `tol`. */
  resume?: RunState;
  /** Starts from an earlier result's strategies and prices, matched by name. */
  start?: Start;
}
