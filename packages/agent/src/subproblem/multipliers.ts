import type { Kinked } from '../costs/cost';
import { curvaturesOf } from '../costs/hessian';
import { newton } from './newton';
import { NOISE, type Outcome, type Subproblem } from './subproblem';

/** A corner is rounded over a tenth of its gap's scale at most, and over a thousandth at least unless progress stalls. */
const [SOFT, STIFF] = [10, 1e3];
/** A miss within this part of its scale that has stopped falling is put down to rounding. */
const ROUNDING = 30 * NOISE;

/** The multipliers of a cost's kinks, and their penalties. A kink's numbers stand in its first entry. */
class Multipliers {
  readonly weight: Float64Array;
  private readonly stiffness: Float64Array;
  /** The size of the gap's terms at y, and what it would be if no coordinate were smaller than the typical one. */
  private readonly terms: Float64Array;
  private readonly scale: Float64Array;
  /** How far the gap would move, were nothing in the way, if the kink's whole force or the whole slope pushed it. */
  private readonly travel: Float64Array;
  /** How far the last round ended from the kink, or from where its weight reaches the end of its range. */
  private readonly miss: Float64Array;
  private readonly change: Float64Array;
  private softenings = 0;
  /** The largest miss of the last round, as a share of its scale. */
  private worst = Infinity;

  constructor(
    private readonly problem: Subproblem,
    private readonly kinked: Kinked,
    guess?: Float64Array,
  ) {
    const { kinks } = kinked;
    const vectors = [0, 1, 2, 3, 4, 5, 6].map(() => new Float64Array(kinks.count));
    [this.weight, this.stiffness, this.terms, this.scale, this.travel, this.miss, this.change] = vectors;
    kinks.release();
    if (guess) kinks.weight.set(guess);
    problem.evaluate(problem.y);
    this.weight.set(kinks.share);
    this.miss.fill(Infinity);
    // A start next to 0 says nothing of the scale, so a small part of the coming step counts too.
    this.measure(1e-6);
    const { scale, travel } = this;
    for (let k = 0; k < kinks.count; k = kinks.ends[k])
      this.stiffness.fill(Math.max(travel[k] && 100 / travel[k], scale[k] && SOFT / scale[k]) || 1, k, kinks.ends[k]);
  }

  /** Rounds the corners. */
  apply(): void {
    this.kinked.kinks.weight.set(this.weight);
    this.kinked.kinks.stiffness.set(this.stiffness);
  }

  /** Moves the weights to the mixes at y, which was evaluated last, and adapts the penalties. True if nothing is left to do. */
  update(): boolean {
    const { weight, stiffness, terms, scale, miss, change } = this;
    const { kinks } = this.kinked;
    for (let k = 0; k < kinks.count; k++) change[k] = kinks.share[k] - weight[k];
    weight.set(kinks.share);
    this.measure(0);
    let worst = 0;
    for (let k = 0; k < kinks.count; k = kinks.ends[k]) {
      const moved = kinks.lengthOf(change, k);
      const distance = moved / stiffness[k];
      const met = moved <= NOISE || distance <= NOISE * terms[k];
      const isClose = met || distance <= NOISE * scale[k];
      if (!met) worst = Math.max(worst, distance / scale[k]);
      const now = stiffness[k];
      const stalled = distance > miss[k] / 3 && distance > ROUNDING * scale[k];
      const grown =
        isClose || distance <= miss[k] / 300 ? now : Math.min(10 * now, stalled ? Infinity : STIFF / scale[k]);
      stiffness.fill(Math.max(now, grown, scale[k] && Math.min(1e3 * now, SOFT / scale[k])), k, kinks.ends[k]);
      miss[k] = distance;
    }
    // One large coordinate inflates every scale, so a miss counts as rounding only once it has stopped falling.
    const settled = worst === 0 || (worst <= ROUNDING && worst > this.worst / 4);
    this.worst = worst;
    return settled && !this.soften();
  }

  /** A penalty multiplies the rounding in its weight. So where one has grown large, the weights are found once more with less. */
  private soften(): boolean {
    const { stiffness, scale, weight } = this;
    const { kinks } = this.kinked;
    const isStiff = (k: number): boolean => stiffness[k] * scale[k] > 4 * STIFF;
    if (this.softenings === 2 || !weight.some((_, k) => isStiff(k))) return false;
    for (let k = 0; k < kinks.count; k = kinks.ends[k])
      if (isStiff(k)) stiffness.fill(STIFF / scale[k], k, kinks.ends[k]);
    this.softenings++;
    this.miss.fill(Infinity);
    return true;
  }

  /** At y, which was evaluated last. The kinks are pinned for it, or a norm's own curvature would hide the rest. */
  private measure(stepShare: number): void {
    const { kinked, terms, scale, travel } = this;
    const { cost, y, rho, slope, trial: curvature } = this.problem;
    const { kinks } = kinked;
    kinks.pin();
    this.problem.evaluate(y);
    curvaturesOf(cost, curvature);
    const firmness = (j: number): number => rho[j] + (Math.abs(curvature[j]) || 0);
    const squares = y.reduce((sum, u, j) => sum + rho[j] * (u * u + ((stepShare * slope[j]) / firmness(j)) ** 2), 0);
    const typical = Math.sqrt(squares / y.length);
    const slopes = kinked.kinkSlopes();
    for (let k = 0; k < kinks.count; k = kinks.ends[k]) {
      const force = Math.abs(kinked.kinkForce(k));
      terms[k] = scale[k] = travel[k] = 0;
      for (let l = k; l < kinks.ends[k]; l++) {
        const { index, value } = slopes[l];
        let [size, typicalSize, way] = [kinked.kinkTerms(l), 0, 0];
        for (let p = 0; p < index.length; p++) {
          const j = index[p];
          const rate = Math.abs(value[p]);
          if (!(rate < Infinity)) continue;
          size += rate * Math.abs(y[j]);
          typicalSize += (rate * typical) / Math.sqrt(rho[j]);
          way += (rate * Math.max(rate * force, Math.abs(slope[j]))) / firmness(j);
        }
        // A peak's branches that are far behind have no say.
        if (kinks.entries[k].kind === 'peak' && kinks.share[l] === 0 && this.weight[l] === 0) continue;
        terms[k] = Math.hypot(terms[k], size);
        scale[k] = Math.hypot(scale[k], Math.max(size, typicalSize));
        travel[k] = Math.max(travel[k], way);
      }
    }
  }
}

/**
 * Minimizes a kinked cost by the method of multipliers: round each corner, minimize, move each kink's weight to the mix
 * of branches found there, and repeat. At the fixed point y lies on its kinks, and the weights, which stay pinned, are
 * those of the optimality condition. They start from `guess`, or else from the branches that hold at y.
 */
export function minimizeKinked(problem: Subproblem, guess?: Float64Array): Outcome {
  const kinked = problem.cost.kinked!;
  const multipliers = new Multipliers(problem, kinked, guess);
  let outcome: Outcome = 'stuck';
  let settled = false;
  for (let round = 0; round < 60 && !settled; round++) {
    multipliers.apply();
    outcome = newton(problem);
    if (Number.isNaN(problem.evaluate(problem.y)) || outcome === 'away') break;
    settled = multipliers.update();
  }
  kinked.kinks.weight.set(multipliers.weight);
  kinked.kinks.stiffness.fill(0);
  return settled || outcome === 'away' ? outcome : 'stuck';
}
