import { Evidence, type CertifyAnswer, type CertifyQuestion } from '@kyfan/game';
import { branchAndBound } from './branch-and-bound';
import { hessianOf } from '../costs/hessian';
import { isSemidefinite } from '../costs/semidefinite';
import { multistart } from './multistart';
import type { BestResponse } from './best-response';
import { fallsIntoPole, runsAway } from './runaway';
import type { Subproblem } from '../subproblem/subproblem';
import type { Turn } from '../turn';

/** Whether the cost, last evaluated at x, is provably convex over the own set. */
function isProvablyConvex({ cost, set, size, x }: Subproblem): boolean {
  if (cost.degree <= 1) return true;
  if (size === 1 && cost.degree === 2) return cost.row(0, false)[0] >= 0;
  if (cost.degree > 2 && cost.shape?.(set.lower, set.upper).convex) return true;
  const hessian =
    cost.degree === 2 ? hessianOf(cost, size) : size > 1 && cost.hessianBesideConvex?.(set.lower, set.upper);
  return !!hessian && isSemidefinite(hessian, set.normals(x, false));
}

/**
 * On a bound, 0·∞ can hide the way down, as it does for −sqrt(u·v) at 0. So a descent that ended on one is repeated
 * from a little way inside.
 */
function respondFromInside(response: BestResponse): void {
  const { problem, best, size } = response;
  const { set, cost } = problem;
  const onBound = (u: number, j: number): boolean => u === set.lower[j] || u === set.upper[j];
  if ((cost.pinnedDegree ?? cost.degree) <= 2 || !best.some(onBound)) return;
  const start = best.map((u, j) => {
    const margin = Math.min(Math.max(size[j], 1), set.upper[j] - set.lower[j]) / 16;
    return Math.min(set.upper[j] - margin, Math.max(set.lower[j] + margin, u));
  });
  response.respondFrom(response.nearest(start));
}

/** Finds the best response over the present set, and says how sure it is. */
function search(response: BestResponse): number {
  const { problem } = response;
  const { cost, set, size, x } = problem;
  response.reset();
  const convex = isProvablyConvex(problem);
  const outcome = response.respondFrom(x);
  if (convex && outcome !== 'stuck') {
    respondFromInside(response);
    return Evidence.proved;
  }
  if (size === 1 && set.isBox && cost.shape && branchAndBound(response)) return Evidence.proved;
  return multistart(response) && (convex || cost.degree > 2) ? Evidence.sampled : Evidence.local;
}

/** One player's part of the certificate, after `turn.begin` gave `value`. False if its cost is singular. */
export function certify(turn: Turn, value: number, question: CertifyQuestion, answer: CertifyAnswer): boolean {
  const { problem, response, player } = turn;
  const { lower, upper } = question;
  if (lower && upper) problem.set = problem.set.between(lower.subarray(turn.own), upper.subarray(turn.own));
  const { cost, set, x } = problem;
  const { size, best } = response;
  turn.gather(question.size, turn.sizes);
  for (let j = 0; j < size.length; j++) {
    const width = set.upper[j] - set.lower[j];
    size[j] = Math.max(1e-50, turn.sizes[j] || Math.abs(x[j]) || (width < Infinity && width) || 1);
  }
  answer.cost[player] = value + cost.offset();
  answer.evidence[player] = search(response);
  const runaway = runsAway(response);
  // Far out along a flat direction, a gain below the cost's rounding there is no gain.
  const drifted =
    response.gain <= response.noise &&
    best.some((u, j) => Math.abs(u - x[j]) > 2 * size[j] && !Number.isFinite(set.upper[j] - set.lower[j]));
  if (runaway || drifted) {
    problem.set = set.within(response.nearest(x), size);
    search(response);
  }
  const bottomless = fallsIntoPole(response);
  answer.runaway[player] = runaway || bottomless ? 1 : 0;
  answer.gain[player] = Math.min(bottomless ? Infinity : response.gain, Number.MAX_VALUE);
  return Number.isFinite(answer.cost[player]);
}
