import type { Graph, Quorum, Result } from '@kyfan/game';
import type { Workspace } from './workspace';
import type { Coupling, Prediction } from './rounds/prediction';
import type { Rounds } from './rounds/rounds';
import type { Progress } from './run';
import type { Settings } from './settings';
import type { Stepper } from './paper/step';

export interface Context {
  workspace: Workspace;
  rounds: Rounds;
  coupling: Coupling;
  stepper: Stepper;
  settings: Settings;
  graph?: Graph;
}

/** What the driver reads of a method's state. The whole state is plain data, so a checkpoint is a copy of it. */
export interface MethodState {
  /** The regularization of the next prediction, for each entry of the point. */
  rho: Float64Array;
  /** The coordinates' lengths, to probe the players with. */
  length: Float64Array;
  /** The method wants the scalings at its next point. */
  probing?: boolean;
  /** The method itself sees to it that the marginal costs are linear, so the first scalings need no watching. */
  isLinear?: boolean;
}

export interface Move extends Pick<Progress, 'move' | 'rho' | 'tau' | 'staleness' | 'agreement'> {
  next: Float64Array;
  /** Whether the stepper holds this iteration's two steps and their compromise. */
  stepped: boolean;
}

/**
 * One iteration of every method begins with the predictions (3.1) at its point and the termination test. The driver
 * does those; the method does the rest.
 */
export interface Method<State extends MethodState = MethodState> {
  /** The method uses marginal costs alone, so it needs no inner rounds under `exact` coupling. */
  readonly gradientsOnly?: boolean;
  /** The method comes back to earlier points on purpose, so that is no sign of a cycle. */
  readonly backtracks?: boolean;
  /** How often it begins again when an attempt fails. */
  readonly retries?: number;
  /** Its predictions end at a quorum. A point that seems to pass the test is then put to all the players. */
  readonly lateAnswers?: {
    quorum: Quorum;
    /** Its estimate of the marginal costs at the prediction's point. */
    carry(state: State, prediction: Prediction, iteration: number): Float64Array;
  };
  start(first: Prediction): State;
  /** Changes `state` only after its last round, so that a run can be saved at any moment. */
  advance(state: State, prediction: Prediction, iteration: number): Move | Promise<Move>;
  /** What it adds to the result. */
  figures?(state: State): Partial<Result>;
}
