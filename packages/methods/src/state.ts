import type { RunState } from './run';
import type { Distance } from './stopping/farthest';
import type { Origin } from './stopping/flight';
import type { StallDetector } from './stopping/stall-detection';
import type { Trial } from './stopping/termination';
import type { Workspace } from './workspace';

/** Raise it with any change to what `State` holds or means, a method's own state included. */
export const MEMORY_REVISION = 15;

export interface Candidate {
  point: Float64Array;
  residual: number;
  farthest?: Distance[];
}

/** The way from one start, between two iterations. */
export interface Attempt extends Trial {
  detector: StallDetector;
}

/** The driver's working memory. It is plain data. */
export interface State {
  iterations: number;
  best: Candidate;
  /** How many attempts have failed, how many more have ended in a better response, and where the next begins. */
  failures: number;
  responses: number;
  start: Float64Array;
  weights: Float64Array;
  first?: Origin;
  attempt?: Attempt;
}

export function newState({ game }: Workspace, start: Float64Array): State {
  return {
    iterations: 0,
    best: { point: start.slice(), residual: Infinity },
    failures: 0,
    responses: 0,
    start,
    weights: Float64Array.from(game.players, ({ weight }) => weight),
  };
}

export function savedState(workspace: Workspace, state: State, rounds: number): RunState {
  const parts = (point: Float64Array): RunState['current'] => ({
    profile: workspace.profile(point),
    prices: workspace.prices(point),
  });
  return {
    rounds,
    iterations: state.iterations,
    current: parts(state.attempt?.point ?? state.start),
    best: { ...parts(state.best.point), residual: state.best.residual },
    memory: { revision: MEMORY_REVISION, state },
  };
}

/** Whether a run goes on from a saved state bit for bit, rather than from its points alone. */
export function hasUsableMemory({ memory }: RunState): boolean {
  return memory?.revision === MEMORY_REVISION;
}

/** The current point of a method that `backtracks` may be a mere trial, so without its memory it goes on from the best. */
export function resumedState(workspace: Workspace, saved: RunState, backtracks = false): State {
  if (hasUsableMemory(saved)) return saved.memory!.state as State;
  const [current, best] = [saved.current, saved.best].map(({ profile, prices }) => {
    const point = workspace.newPoint();
    point.set(profile);
    point.set(prices, workspace.dimension);
    return point;
  });
  const start = backtracks || !current.every(Number.isFinite) ? best.slice() : current;
  return {
    ...newState(workspace, start),
    iterations: saved.iterations,
    best: { point: best, residual: saved.best.residual },
  };
}
