import { Runaway } from '@kyfan/game';
import type { Context } from './method';
import { otherStart } from './start';
import type { State } from './state';
import type { Certificate } from './stopping/certificate';
import type { FailedAttempt } from './stopping/stop';

/**
 * How often a run goes on from better responses, and how often before its residual is small. In a game without an
 * equilibrium there is always another.
 */
export const MOST_RESPONSES = { all: 12, adrift: 8 };

/**
 * Begins the next attempt where players have moved from `point` to the better responses that its certificate found, and
 * says whether there were any. Players who all move at once may chase each other, so every other time one moves alone.
 */
export function beginAtResponses(
  { workspace, settings }: Context,
  state: State,
  point: Float64Array,
  { relativeGain, runaway, response }: Certificate,
): boolean {
  const movers = Array.from(relativeGain.keys()).filter(
    (i) => relativeGain[i] > settings.tol && runaway[i] === Runaway.none,
  );
  if (movers.length === 0 || state.responses === MOST_RESPONSES.all) return false;
  const start = point.slice();
  for (const i of state.responses % 2 ? [movers[(state.responses >> 1) % movers.length]] : movers) {
    const { offset, lower } = workspace.game.players[i];
    start.set(response.subarray(offset, offset + lower.length), offset);
  }
  const metric = start.map((value) => 1 / (value * value || 1));
  if (workspace.shared.length > 0) workspace.project(workspace.feasible, start, metric);
  if (!start.every(Number.isFinite)) return false;
  state.start = start;
  state.responses++;
  delete state.attempt;
  return true;
}

/**
 * Begins the next attempt from the best point in a fresh scaling, or else from another start. Without shared constraints
 * the equilibria do not depend on the weights, and equal cost scales may suit a game better.
 */
export function beginElsewhere(
  { workspace, rounds }: Context,
  state: State,
  { outsideTheorems, status }: FailedAttempt,
): void {
  const isWorthAnotherLook = status === 'stalled' && !state.failures;
  const start = isWorthAnotherLook ? state.best.point.slice() : otherStart(workspace, state.failures + 1);
  state.failures++;
  state.start = start;
  if ((outsideTheorems || state.failures > 1) && !workspace.shared.length) {
    const scales = new Float64Array(state.weights.length);
    state.first!.scale.forEach((scale, j) => (scales[workspace.owner[j]] += scale));
    state.weights = scales.map((scale, i) => (1 / scale < Infinity && 1 / scale) || state.weights[i]);
    rounds.weigh(state.weights);
  }
  delete state.attempt;
}
