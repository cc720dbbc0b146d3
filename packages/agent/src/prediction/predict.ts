import type { PredictAnswer, PredictQuestion } from '@kyfan/game';
import { minimize } from '../subproblem/minimize';
import type { Turn } from '../turn';

/** The scalings of coordinate j, from its row. False if they are not finite. */
function scaleRow(turn: Turn, j: number, row: Float64Array, answer: PredictAnswer): boolean {
  const { sizes, lengths, problem, own } = turn;
  let magnitude = 0;
  let coupling = 0;
  if (problem.cost.degree > 1) for (let k = 0; k < problem.size; k++) magnitude += (row[k] * sizes[k]) ** 2;
  for (let k = problem.size, end = k + turn.inputs; k < end; k++) {
    const term = row[k] * sizes[k];
    const pull = row[k] * lengths[k];
    magnitude += term * term;
    coupling += pull * pull;
  }
  // On a kink, the slopes of its two branches cancel in the marginal cost too.
  const { kinked } = problem.cost;
  for (let k = 0; kinked && k < kinked.kinks.count; k++) {
    const weight = kinked.kinks.weight[k];
    if (weight > 0 && weight < 1) magnitude += (kinked.kinkForce(k) * kinked.kinkSlope(k)) ** 2 || 0;
  }
  answer.curvature![own + j] = row[j];
  answer.magnitude![own + j] = Math.sqrt(Math.min(magnitude, Number.MAX_VALUE));
  answer.coupling![own + j] = Math.sqrt(Math.min(coupling, Number.MAX_VALUE));
  return Number.isFinite(magnitude + coupling);
}

/** The part of its size over which a coordinate's curvature has to last. */
const SHORT = 1e-6;

/**
 * Next to a pole, as of −log(1 − u) at 1, the curvature is vast, but is gone within a short step that still leads
 * downhill. Nothing that large cancels in the marginal cost, and the terms are only what that step takes off it.
 */
function discountPoles({ problem, comparison, sizes, own }: Turn, answer: PredictAnswer): void {
  const { cost, set, size, x, tilt, trial } = problem;
  trial.set(x);
  for (let j = 0; j < size; j++) {
    const slope = comparison.marginal[j] + tilt[j];
    trial[j] = set.clip(x[j] - Math.sign(slope) * SHORT * sizes[j], j);
    const expected = Math.abs(answer.curvature![own + j] * (trial[j] - x[j]));
    if (expected > 10 * Math.abs(slope) && Number.isFinite(cost.evaluate(trial))) {
      const left = (cost.gradient[j] + tilt[j]) / slope;
      if (left > 0 && left < 1) answer.magnitude![own + j] = Math.abs(slope) * (1 - left);
    }
    trial[j] = x[j];
  }
}

/** Where a second derivative is infinite at x, as that of u^1.8 is at 0, the one a little way inside stands in for it. */
function scale(turn: Turn, question: PredictQuestion, answer: PredictAnswer): void {
  const { cost, set, size, x, y, trial } = turn.problem;
  turn.gather(question.size!, turn.sizes);
  turn.gather(question.length!, turn.lengths);
  if (!cost.steady || cost.kinked) cost.evaluate(x);
  let infinite: number[] | undefined;
  for (let j = 0; j < size; j++) if (!scaleRow(turn, j, cost.row(j, true), answer)) (infinite ??= []).push(j);
  if ((cost.pinnedDegree ?? cost.degree) > 2) discountPoles(turn, answer);
  if (!infinite) return;
  trial.set(x);
  for (const j of infinite) {
    const step = turn.sizes[j] / 16 || Math.abs(y[j] - x[j]);
    trial[j] = set.clip(x[j] + (set.upper[j] - x[j] >= x[j] - set.lower[j] ? step : -step), j);
  }
  cost.evaluate(trial);
  for (const j of infinite) {
    const row = cost.row(j, true).map((entry) => (Number.isFinite(entry) ? entry : 0));
    scaleRow(turn, j, row, answer);
  }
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
  // The branches that suit y⁺ may be undefined at a deviation, as those of |u|^1.5 are.
  if (deviation && cost.kinked && !Number.isFinite(cost.evaluate(trial))) cost.kinked.kinks.release();
  if (!direct && cost.degree <= 2) cost.evaluate(x);
  comparison.compare(cost, x, deviation ? trial : problem.y, turn.inputs);
  if (!report(turn, answer)) return false;
  if (question.size) scale(turn, question, answer);
  return true;
}
