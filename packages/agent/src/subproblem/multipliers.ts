import { newton } from './newton';
import { NOISE, type Outcome, type Subproblem } from './subproblem';

/**
 * For each kink at y: the size of its gap's terms, and how far the gap would move, were nothing in the way, if the
 * kink's whole force or the whole slope pushed it.
 */
function measure(problem: Subproblem, terms: Float64Array, travel: Float64Array): void {
  const { cost, y, rho, slope } = problem;
  const kinked = cost.kinked!;
  kinked.kinks.release();
  problem.evaluate(y);
  terms.forEach((_, k) => (terms[k] = kinked.kinkTerms(k)));
  travel.fill(0);
  for (let j = 0; j < y.length; j++) {
    const stiffness = rho[j] + (Math.abs(cost.row(j, false)[j]) || 0);
    for (let k = 0; k < terms.length; k++) {
      const rate = Math.abs(kinked.kinkSlope(k));
      if (!(rate < Infinity)) continue;
      terms[k] += rate * Math.abs(y[j]);
      travel[k] += (rate * Math.max(rate * Math.abs(kinked.kinkForce(k)), Math.abs(slope[j]))) / stiffness;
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
  stiffness.forEach((_, k) => (stiffness[k] = 10 / (Math.min(terms[k] || Infinity, travel[k]) || terms[k] || 1)));
  miss.fill(Infinity);
  let outcome: Outcome = 'stuck';
  let settled = false;
  for (let round = 0; round < 60 && !settled; round++) {
    kinks.weight.set(weight);
    kinks.stiffness.set(stiffness);
    outcome = newton(problem);
    if (Number.isNaN(problem.evaluate(problem.y)) || outcome === 'away') break;
    const change = kinks.share.map((share, k) => Math.abs(share - weight[k]));
    weight.set(kinks.share);
    measure(problem, terms, travel);
    settled = true;
    for (let k = 0; k < kinks.count; k++) {
      // change/stiffness is the distance from the kink, or from where its weight reaches 0 or 1.
      const distance = change[k] / stiffness[k];
      const met = change[k] <= NOISE || distance <= NOISE * terms[k];
      // Stiffness multiplies the rounding in a weight, so a kink that only feels the others move keeps its own.
      const slow = distance > miss[k] / 30 && (distance > 1e4 * NOISE * terms[k] || round >= 30);
      if (!met && slow) stiffness[k] *= change[k] < 1e-6 && distance > terms[k] / 1e3 ? 1e4 : 10;
      miss[k] = distance;
      settled &&= met;
    }
  }
  kinks.weight.set(weight);
  kinks.stiffness.fill(0);
  return settled || outcome === 'away' ? outcome : 'stuck';
}
