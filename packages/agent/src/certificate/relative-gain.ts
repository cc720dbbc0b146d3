import { curvaturesOf } from '../costs/hessian';
import type { Part } from './parts';
import type { StrategySet } from '../subproblem/strategy-set';
import { NOISE } from '../subproblem/subproblem';

/** A constraint that holds within this part of its terms is meant to bind. */
const BINDING = 1e-7;

/** By what part of their terms u misses the own constraints that bind at it. */
function misfit({ restrictions }: StrategySet, u: Float64Array): number {
  let missed = 0;
  let all = 0;
  for (const { g } of restrictions) {
    const terms = g.gradient(u).reduce((sum, slope, p) => sum + Math.abs(slope * u[g.index[p]]), 0);
    const value = Math.abs(g.value(u));
    if (value <= BINDING * terms) [missed, all] = [missed + value, all + terms];
  }
  return missed && missed / all;
}

/** The part of the gain that is no fault of x: rounding, and the slope's worth of each short move. */
function excused({ response }: Part): number {
  const { problem, best } = response;
  const { set, x } = problem;
  response.evaluateForErrors(x);
  const slope = problem.slope.slice();
  for (const { start, size } of set.simplices) {
    let level = 0;
    for (let j = start; j < start + size; j++) level += x[j] * slope[j];
    for (let j = start; j < start + size; j++) slope[j] -= level;
  }
  const offSet = set.restrictions.length && NOISE + misfit(set, x) + misfit(set, best);
  return x.reduce((sum, at, j) => {
    if (at === best[j]) return sum;
    const short = response.movesFar(j) ? 0 : 1.001 * Math.max(0, slope[j] * (at - best[j]));
    return sum + short + offSet * Math.abs(slope[j]) * (Math.abs(at) + Math.abs(best[j]));
  }, response.noise + response.valueNoise);
}

/**
 * The jump of a steep kink, such as the penalty 1e9·|u − v|, is so large a term that it would explain any gain. So the gain
 * is also held against the cost's value and curvature at the best response, unless those vanish. Only one rounding of each
 * term is excused, since the jump multiplies it.
 */
function besideKinks({ response }: Part): number {
  const { problem, best, gain } = response;
  const rounding = response.noise + response.valueNoise;
  const unexplained = gain - (rounding * Number.EPSILON) / NOISE;
  if (!problem.cost.kinked || !(unexplained > 0)) return 0;
  const value = Math.abs(response.evaluateForErrors(best));
  const curvature = new Float64Array(best.length);
  curvaturesOf(problem.cost, curvature);
  const smooth = best.reduce((sum, u, j) => sum + (Math.abs(curvature[j] * u * u) || 0), value);
  return smooth > 1e3 * rounding ? Math.min(1, unexplained / smooth) : 0;
}

/**
 * Σ |∂G/∂z|·(terms of z) for the gain G = f(x) − f(u) + tilt·(x − u) of the best response u, and z in x, the inputs and the
 * tilt. A large term that the move does not change, such as a constant or the payoff of a strategy that nobody plays, has
 * no part in it.
 */
function sensitivity({ response, inputs, terms, tiltTerms }: Part): number {
  const { problem, best } = response;
  const { cost, set, size, x, tilt } = problem;
  const [here, there] = [x, best].map((u) => {
    response.evaluateForErrors(u);
    return cost.wholeGradient().slice(0, size + inputs);
  });
  let sum = 0;
  for (let j = 0; j < size; j++) {
    // What a constraint bears of an own slope is the same at both points, and no error in x can change it.
    // Nor is a coordinate in doubt by more than its way to the bound that it leans on.
    const slope = here[j] + tilt[j];
    const room = slope > 0 ? x[j] - set.lower[j] : set.upper[j] - x[j];
    const term = Math.min(terms[j], room) * Math.min(Math.abs(here[j] - there[j]), Math.abs(slope));
    if (term < Infinity) sum += term;
    sum += tiltTerms[j] * Math.abs(x[j] - best[j]);
  }
  for (let k = size; k < size + inputs; k++) {
    const term = terms[k] * Math.abs(here[k] - there[k]);
    if (term < Infinity) sum += term;
  }
  return sum;
}

/** The relative error in the profile and the tilt that would explain the gain. See `CertifyAnswer.relativeGain`. */
export function relativeGain(part: Part, convex: boolean): number {
  const { response } = part;
  // The tangent bounds a convex cost, so its slopes explain the whole gain of short moves.
  const isExplained = response.gain === 0 || (convex && !response.hasMovedFar());
  const unexplained = isExplained ? 0 : response.gain - excused(part);
  return Math.max(unexplained > 0 ? Math.min(1, unexplained / sensitivity(part)) : 0, besideKinks(part));
}

/**
 * The same for a cost that keeps falling towards infinity. One that is linear along an open ray does so at any error in the
 * others' strategies or the prices, and nothing else can excuse that: not even that the gain is below rounding.
 */
export function relativeFall(part: Part): number {
  const { response } = part;
  return response.gain > 0 && response.hasMovedFar() ? Math.min(1, response.gain / sensitivity(part)) : 1;
}
