import type { PredictAnswer, PredictQuestion } from '@kyfan/game';
import { allFinite, copyRun } from '@kyfan/numerics';
import { isEvenMix, minimizeAugmented } from '../subproblem/augmented';
import { minimize } from '../subproblem/minimize';
import type { Turn } from '../turn';
import { reportScalings } from './scalings';

/** The most that a kink's weight is off by, after the stiffest pass of the method of multipliers. */
const WEIGHT_NOISE = 1e-12;

/** Copies the player's numbers into the answer. False if one of them is not finite. */
function report(turn: Turn, answer: PredictAnswer): boolean {
  const { problem, comparison, own, read, inputs, player } = turn;
  const { marginal, subgradient, cross } = comparison;
  const { y, size } = problem;
  copyRun(y, 0, answer.prediction, own, size);
  copyRun(marginal, 0, answer.marginal, own, size);
  copyRun(subgradient, 0, answer.subgradient, own, size);
  copyRun(cross, 0, answer.cross, read, inputs);
  const zero = 0 * (answer.bend[player] = comparison.bend) + 0 * (answer.slack[player] = comparison.slack);
  return zero === 0 && allFinite(y) && allFinite(marginal) && allFinite(subgradient) && allFinite(cross, inputs);
}

/**
 * A kink's weight is rounded, and the kink's force multiplies that. Under a steep penalty, a step along the marginal cost
 * would then miss the kink that y⁺ lies on. So what is left of a slope of (3.1) at y⁺ is taken out, if it is only rounding.
 */
function dropRounding({ problem, comparison }: Turn): void {
  const { cost, y, slope } = problem;
  problem.evaluate(y);
  const terms = cost.gradientTerms!();
  for (let j = 0; j < y.length; j++) {
    if (!(Math.abs(slope[j]) <= WEIGHT_NOISE * terms[j])) continue;
    comparison.marginal[j] -= slope[j];
    comparison.subgradient[j] -= slope[j];
  }
}

/** False unless the question augments (3.1), and the cost is of the kind that heeds that. */
function solvesAugmented({ problem, player, own, read, inputs }: Turn, question: PredictQuestion): boolean {
  const { mixed, degree } = problem.cost;
  if (!(question.condition && question.condition[player] > 1 && mixed && degree <= 1 && isEvenMix(problem)))
    return false;
  minimizeAugmented(problem, mixed, {
    origin: question.origin!.subarray(own, own + problem.size),
    penalty: question.penalty!.subarray(read, read + inputs),
    condition: question.condition[player],
  });
  return true;
}

/** One player's part of the answer to a prediction, after `turn.begin`. False if its cost is singular. */
export function predict(turn: Turn, question: PredictQuestion, answer: PredictAnswer): boolean {
  const { problem, comparison } = turn;
  const { cost, x, trial, size } = problem;
  const { deviation } = question;
  const direct = solvesAugmented(turn, question) || minimize(problem);
  if (deviation) for (let j = 0; j < size; j++) trial[j] = deviation[turn.own + j];
  // The branches that suit y⁺ may be undefined at a deviation, as those of |u|^1.5 are.
  if (deviation && cost.kinked && !Number.isFinite(cost.evaluate(trial))) cost.kinked.kinks.release();
  if (!direct && cost.degree <= 2) cost.evaluate(x);
  comparison.compare(cost, x, deviation ? trial : problem.y, turn.inputs);
  if (cost.kinked && !deviation) dropRounding(turn);
  if (!report(turn, answer)) return false;
  if (question.size) reportScalings(turn, question, answer);
  return true;
}
