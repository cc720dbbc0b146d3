import { hasLimit } from '@kyfan/formula';
import { Evidence, Runaway, type CertifyAnswer, type CertifyQuestion } from '@kyfan/game';
import { partsOf, type Part } from './parts';
import { relativeFall, relativeGain } from './relative-gain';
import { runsAway } from './runaway';
import { endsAtUndefinedPoint, fallsIntoPole } from './singularities';
import { isProvablyConvex, search } from './search';
import type { Turn } from '../turn';

/** Up to this many coordinates a convex cost is split into parts too. It then costs little. */
const FEW = 16;

interface Finding {
  gain: number;
  relativeGain: number;
  evidence: number;
  runaway: number;
}

/** Leaves the best response in `part.response.best`. */
function examine(part: Part, convex: boolean): Finding {
  const { response } = part;
  const { problem, best, size } = response;
  const { set, x } = problem;
  const evidence = search(response, convex);
  if (fallsIntoPole(response)) return { gain: Infinity, relativeGain: 1, evidence, runaway: Runaway.pole };
  if (endsAtUndefinedPoint(response))
    return { gain: response.gain, relativeGain: 1, evidence, runaway: Runaway.undefined };
  const away = runsAway(response);
  // Far out along a flat direction, a gain below the cost's rounding there is no gain.
  const drifted =
    response.gain <= response.noise &&
    best.some((u, j) => Math.abs(u - x[j]) > 2 * size[j] && !Number.isFinite(set.upper[j] - set.lower[j]));
  if (away || drifted) {
    problem.set = set.within(response.nearest(x), size);
    search(response, convex);
  }
  const { gain } = response;
  if (!away) return { gain, relativeGain: relativeGain(part, convex), evidence, runaway: Runaway.none };
  const isRay = convex || evidence === Evidence.sampled;
  return { gain, relativeGain: isRay ? relativeFall(part) : 1, evidence, runaway: Runaway.infinity };
}

/** The player's whole problem as one part, with its set and typical sizes as the question has them. */
function wholeOf(turn: Turn, question: CertifyQuestion): Part {
  const { problem, response, own, inputs, sizes, lengths: terms } = turn;
  const { lower, upper } = question;
  if (lower && upper) problem.set = problem.set.between(lower.subarray(own), upper.subarray(own));
  const { set, x, size } = problem;
  turn.gather(question.size, sizes);
  turn.gather(question.terms ?? question.size, terms);
  for (let j = 0; j < size; j++) {
    const width = set.upper[j] - set.lower[j];
    response.size[j] = Math.max(1e-50, sizes[j] || Math.abs(x[j]) || (width < Infinity && width) || 1);
  }
  return {
    response,
    inputs,
    terms,
    tiltTerms: question.tiltTerms?.subarray(own, own + size) ?? problem.tilt.map(Math.abs),
  };
}

/** Whether the cost at x is more than the convention that 0·∞ is 0. */
function isDefined({ problem: { cost, size }, response, sizes, inputs }: Turn): boolean {
  if (!cost.written || cost.isRegular!()) return true;
  const { formula, slots } = cost.written();
  return hasLimit(formula, slots, [...response.size, ...sizes.subarray(size, size + inputs)]);
}

/** One player's part of the certificate, after `turn.begin` gave `value`. False if its cost is singular. */
export function certify(turn: Turn, value: number, question: CertifyQuestion, answer: CertifyAnswer): boolean {
  const { problem, player, own } = turn;
  const { cost, size } = problem;
  const whole = wholeOf(turn, question);
  answer.cost[player] = value + cost.offset();
  if (!Number.isFinite(answer.cost[player]) || !isDefined(turn)) return false;

  const isSmall = size <= FEW && (size > 1 || cost.degree > 2);
  const convex = !(cost.written && isSmall) && isProvablyConvex(problem);
  const total: Finding = { gain: 0, relativeGain: 0, evidence: Evidence.proved, runaway: Runaway.none };
  for (const part of cost.written && !convex ? partsOf(whole) : [whole]) {
    const { response, coordinates } = part;
    const found = examine(part, part === whole ? convex : isProvablyConvex(response.problem));
    total.gain += found.gain;
    total.relativeGain = Math.max(total.relativeGain, found.relativeGain);
    total.evidence = Math.max(total.evidence, found.evidence);
    total.runaway = Math.max(total.runaway, found.runaway);
    if (answer.response) response.best.forEach((u, j) => (answer.response![own + (coordinates?.[j] ?? j)] = u));
  }
  answer.gain[player] = Math.min(total.gain, Number.MAX_VALUE);
  answer.evidence[player] = total.evidence;
  // A coordinator that sends no `terms` knows one kind of runaway only.
  answer.runaway[player] = question.terms ? total.runaway : Math.min(1, total.runaway);
  if (answer.relativeGain) answer.relativeGain[player] = total.relativeGain;
  return true;
}
