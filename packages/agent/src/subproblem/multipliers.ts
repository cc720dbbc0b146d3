import { curvaturesOf } from '../costs/hessian';
import { newton } from './newton';
import { NOISE, type Outcome, type Subproblem } from './subproblem';

/**
 * For each kink at y, in its first entry: the size of its gap's terms, and how far the gap would move, were nothing in
 * the way, if the kink's whole force or the whole slope pushed it.
 */
function measure(problem: Subproblem, terms: Float64Array, travel: Float64Array): void {
  const { cost, y, rho, slope, trial: curvature } = problem;
  const kinked = cost.kinked!;
  const { kinks } = kinked;
  kinks.release();
  problem.evaluate(y);
  curvaturesOf(cost, curvature);
  const slopes = kinked.kinkSlopes();
  for (let k = 0; k < kinks.count; k = kinks.ends[k]) {
    const force = Math.abs(kinked.kinkForce(k));
    terms[k] = travel[k] = 0;
    for (let l = k; l < kinks.ends[k]; l++) {
      const { index, value } = slopes[l];
      terms[k] += kinked.kinkTerms(l);
      for (let p = 0; p < index.length; p++) {
        const [j, rate] = [index[p], Math.abs(value[p])];
        if (!(rate < Infinity)) continue;
        terms[k] += rate * Math.abs(y[j]);
        travel[k] += (rate * Math.max(rate * force, Math.abs(slope[j]))) / (rho[j] + (Math.abs(curvature[j]) || 0));
      }
    }
  }
}

/**
 * Minimizes a kinked cost by the method of multipliers: round each corner, minimize, move each kink's weight to the mix
 * of branches found there, and repeat. At the fixed point y lies on its kinks, and the weights, which stay pinned, are
 * those of the optimality condition.
 */
export function minimizeKinked(problem: Subproblem): Outcome {
  const { kinks } = problem.cost.kinked!;
  const [terms, travel, weight, stiffness, miss] = [0, 1, 2, 3, 4].map(() => new Float64Array(kinks.count));
  measure(problem, terms, travel);
  weight.set(kinks.share);
  for (let k = 0; k < kinks.count; k = kinks.ends[k])
    stiffness.fill(10 / (Math.min(terms[k] || Infinity, travel[k]) || terms[k] || 1), k, kinks.ends[k]);
  miss.fill(Infinity);
  let outcome: Outcome = 'stuck';
  let settled = false;
  for (let round = 0; round < 60 && !settled; round++) {
    kinks.weight.set(weight);
    kinks.stiffness.set(stiffness);
    outcome = newton(problem);
    if (Number.isNaN(problem.evaluate(problem.y)) || outcome === 'away') break;
    const changes = kinks.share.map((share, k) => share - weight[k]);
    weight.set(kinks.share);
    measure(problem, terms, travel);
    settled = true;
    for (let k = 0; k < kinks.count; k = kinks.ends[k]) {
      // change/stiffness is the distance from the kink, or from where its weight reaches 0 or 1.
      const change = kinks.lengthOf(changes, k);
      const distance = change / stiffness[k];
      const met = change <= NOISE || distance <= NOISE * terms[k];
      // Stiffness multiplies the rounding in a weight, so a kink that only feels the others move keeps its own.
      const slow = distance > miss[k] / 30 && (distance > 1e4 * NOISE * terms[k] || round >= 30);
      if (!met && slow)
        stiffness.fill(stiffness[k] * (change < 1e-6 && distance > terms[k] / 1e3 ? 1e4 : 10), k, kinks.ends[k]);
      miss[k] = distance;
      settled &&= met;
    }
  }
  kinks.weight.set(weight);
  kinks.stiffness.fill(0);
  return settled || outcome === 'away' ? outcome : 'stuck';
}
