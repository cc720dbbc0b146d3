import type { PredictAnswer, PredictQuestion } from '@kyfan/game';
import { minimize } from './minimize';
import type { Turn } from './turn';

/** The scalings of coordinate j at the last point evaluated. False if they are not finite, and were set to 0. */
function scaleRow(turn: Turn, j: number, question: PredictQuestion, answer: PredictAnswer): boolean {
  const { cost, size } = turn.problem;
  const row = cost.row(j, true);
  let magnitude = 0;
  let coupling = 0;
  let finite = true;
  for (let k = 0; k < size + turn.inputs; k++) {
    if (row[k] === 0) continue;
    if (!Number.isFinite(row[k])) {
      finite = false;
      continue;
    }
    magnitude += (row[k] * turn.viewed(question.size!, k)) ** 2;
    if (k >= size) coupling += (row[k] * turn.viewed(question.length!, k)) ** 2;
  }
  answer.curvature![turn.own + j] = Number.isFinite(row[j]) ? row[j] : 0;
  answer.magnitude![turn.own + j] = Math.sqrt(Math.min(magnitude, Number.MAX_VALUE));
  answer.coupling![turn.own + j] = Math.sqrt(Math.min(coupling, Number.MAX_VALUE));
  return finite;
}

/** Where a second derivative is infinite at x, as that of u^1.8 is at 0, the one a little way inside stands in for it. */
function scale(turn: Turn, question: PredictQuestion, answer: PredictAnswer): void {
  const { cost, set, size, x, y, trial } = turn.problem;
  if (!cost.steady || cost.kinked) cost.evaluate(x);
  const infinite: number[] = [];
  for (let j = 0; j < size; j++) if (!scaleRow(turn, j, question, answer)) infinite.push(j);
  if (infinite.length === 0) return;
  trial.set(x);
  for (const j of infinite) {
    const step = turn.viewed(question.size!, j) / 16 || Math.abs(y[j] - x[j]);
    trial[j] = set.clip(x[j] + (set.upper[j] - x[j] >= x[j] - set.lower[j] ? step : -step), j);
  }
  cost.evaluate(trial);
  for (const j of infinite) scaleRow(turn, j, question, answer);
}

/** Copies the player's numbers into the answer. False if one of them is not finite. */
function report(turn: Turn, answer: PredictAnswer): boolean {
  const { problem, comparison, own, read, player } = turn;
  const { marginal, subgradient, cross } = comparison;
  const { y, size } = problem;
  let zero = 0 * (answer.bend[player] = comparison.bend) + 0 * (answer.slack[player] = comparison.slack);
  for (let j = 0; j < size; j++) {
    zero += 0 * (answer.prediction[own + j] = y[j]);
    zero += 0 * (answer.marginal[own + j] = marginal[j]);
    zero += 0 * (answer.subgradient[own + j] = subgradient[j]);
  }
  for (let k = 0; k < turn.inputs; k++) zero += 0 * (answer.cross[read + k] = cross[k]);
  return zero === 0;
}

/** One player's part of the answer to a prediction, after `turn.begin`. False if its cost is singular. */
export function predict(turn: Turn, question: PredictQuestion, answer: PredictAnswer): boolean {
  const { problem, comparison } = turn;
  const { cost, x, trial, size } = problem;
  const { deviation } = question;
  const direct = minimize(problem);
  if (deviation) for (let j = 0; j < size; j++) trial[j] = deviation[turn.own + j];
  if (!direct && cost.degree <= 2) cost.evaluate(x);
  comparison.compare(cost, x, deviation ? trial : problem.y, turn.inputs);
  if (!report(turn, answer)) return false;
  if (question.size) scale(turn, question, answer);
  return true;
}
