import { copyRun } from '@kyfan/numerics';
import type { Cost, CrossSum } from '../costs/cost';
import { gauss, tanhSinh, type Rule } from './quadrature';
import { NOISE } from '../subproblem/subproblem';

/** Compares a player's strategy x with another, y: the fields of the same names in the answer to a prediction. */
export class Comparison {
  readonly marginal: Float64Array;
  readonly subgradient: Float64Array;
  cross = new Float64Array(0);
  bend = 0;
  slack = 0;
  /** x − y. */
  readonly e: Float64Array;
  private inputs = 0;
  private readonly weights: number[] = [];
  private readonly shortfalls: number[] = [];
  private readonly node: Float64Array;
  private readonly smooth = gauss();
  private readonly singular = tanhSinh();
  private readonly curvatures = new Float64Array(this.singular.length);

  constructor(private readonly size: number) {
    [this.marginal, this.subgradient, this.e, this.node] = [0, 1, 2, 3].map(() => new Float64Array(size));
  }

  /**
   * The kinks must be pinned, and `cross` is filled for the first `inputs` inputs. A cost of degree 2 at most must have
   * been evaluated last at x, and may have been at no other point since.
   */
  compare(cost: Cost, x: Float64Array, y: Float64Array, inputs: number): void {
    const { size, e } = this;
    if (this.cross.length < inputs) this.cross = new Float64Array(inputs);
    this.inputs = inputs;
    this.slack = 0;
    for (let j = 0; j < size; j++) e[j] = x[j] - y[j];
    const broken = cost.kinked !== undefined && this.weighKinks(cost, x, y);
    if (!broken && (cost.pinnedDegree ?? cost.degree) <= 2) this.compareQuadratic(cost, y);
    else this.compareSmooth(cost, x, y, broken);
  }

  /** The second derivatives are constant and the mixed ones affine, so the midpoint rule is exact. */
  private compareQuadratic(cost: Cost, y: Float64Array): void {
    const { size, e, marginal, subgradient, cross, node, inputs } = this;
    copyRun(cost.gradient, 0, marginal, 0, size);
    if (!cost.steady) {
      for (let j = 0; j < size; j++) node[j] = y[j] + e[j] / 2;
      cost.evaluate(node);
    }
    // The row of a single coordinate is at hand from the subproblem.
    const change = size === 1 ? cost.row(0, inputs > 0) : cost.along(e, inputs > 0);
    const factor = size === 1 ? e[0] : 1;
    let bend = 0;
    for (let j = 0; j < size; j++) {
      subgradient[j] = marginal[j] - factor * change[j];
      bend += e[j] * (factor * change[j]);
    }
    if (size > 1) copyRun(change, size, cross, 0, inputs);
    else for (let k = 0; k < inputs; k++) cross[k] = factor && factor * change[size + k];
    this.bend = bend / 2;
  }

  /**
   * Sets `slack`. Under a root or a square, or at a concave kink, the pinned cost may be undefined at x or lie above the
   * true one. Kinks that y is not on are then freed, and the result is true: the segment may cross them.
   */
  private weighKinks(cost: Cost, x: Float64Array, y: Float64Array): boolean {
    const { kinks } = cost.kinked!;
    const { share, count, ends } = kinks;
    const { weights } = this;
    for (let k = 0; k < count; k++) weights[k] = kinks.weight[k];
    if (this.findSlack(cost, x)) return false;
    for (let k = 0; k < count; k = ends[k]) if (kinks.isNorm(k) && !kinks.isOnCorner(k)) weights.fill(NaN, k, ends[k]);
    kinks.release();
    cost.evaluate(y);
    for (let k = 0; k < count; k = ends[k])
      if (weights.slice(k, ends[k]).every((weight, l) => weight === share[k + l])) weights.fill(NaN, k, ends[k]);
    if (!this.findSlack(cost, x)) {
      this.slack = 0;
      kinks.release();
    }
    return true;
  }

  /** Leaves the kinks at `weights` and the cost evaluated at x. False unless the slack is finite and not negative. */
  private findSlack(cost: Cost, x: Float64Array): boolean {
    const kinked = cost.kinked!;
    const { kinks } = kinked;
    const { weight, share, count, ends } = kinks;
    const { weights, shortfalls } = this;
    kinks.release();
    const value = cost.evaluate(x);
    let same = true;
    for (let k = 0; k < count; k++) {
      weight[k] = weights[k];
      same &&= weights[k] !== weights[k] || weights[k] === share[k];
    }
    for (let k = 0; k < count; k = ends[k]) shortfalls[k] = kinks.shortfall(k);
    this.slack = same ? 0 : value - cost.evaluate(x);
    if (!same && Number.isFinite(this.slack) && Math.abs(this.slack) <= 1e7 * NOISE * cost.terms()) {
      // A kink's shortfall reaches the cost times the kink's force.
      this.slack = 0;
      for (let k = 0; k < count; k = ends[k]) if (shortfalls[k] > 0) this.slack += shortfalls[k] * kinked.kinkForce(k);
    }
    return this.slack >= 0 && this.slack < Infinity;
  }

  private compareSmooth(cost: Cost, x: Float64Array, y: Float64Array, broken: boolean): void {
    const { size, e, marginal, subgradient, cross, inputs } = this;
    const { gradient } = cost;
    const sum = inputs > 0 ? cost.crossSum! : undefined;
    sum?.clear();
    const atY = cost.evaluate(y);
    let tangent = 0;
    let terms = cost.terms();
    let moved = false;
    for (let j = 0; j < size; j++) {
      subgradient[j] = gradient[j];
      tangent += gradient[j] * e[j];
      terms += Math.abs(gradient[j] * e[j]);
      moved ||= e[j] !== 0;
    }
    if (moved) sum?.addGradient(-1);
    const difference = cost.evaluate(x) - atY - tangent;
    terms += cost.terms();
    for (let j = 0; j < size; j++) marginal[j] = gradient[j];
    const finite = !moved || !sum || sum.addGradient(1);
    this.bend = difference;
    const cancels = moved && Number.isFinite(difference) && !(finite && Math.abs(difference) > 1e-5 * terms);
    if (cancels && (broken || !this.integrateIfSmooth(cost, x, y, sum))) {
      this.integrate(cost, x, y, this.singular, broken && finite ? undefined : sum);
      this.bend = Math.min(difference + NOISE * terms, Math.max(difference - NOISE * terms, this.bend));
    }
    if (!sum) return;
    const total = sum.total();
    for (let k = 0; k < inputs; k++) cross[k] = total[size + k];
  }

  /** Tries Gauss's rule. False if the curvature varies too much for it. */
  private integrateIfSmooth(cost: Cost, x: Float64Array, y: Float64Array, sum?: CrossSum): boolean {
    this.integrate(cost, x, y, this.smooth, sum);
    const { 0: first, 1: middle, 2: last } = this.curvatures;
    return (
      Math.abs(first - 2 * middle + last) <= 1e-4 * Math.abs(middle) && Math.abs(last - first) <= 0.1 * Math.abs(middle)
    );
  }

  /** bend = ∫ (1 − t) eᵀ∇²f e dt and cross = ∫ (∇²f e) dt over y + te. No digits cancel, however small e is. */
  private integrate(cost: Cost, x: Float64Array, y: Float64Array, rule: Rule, sum?: CrossSum): void {
    const { size, e, node, curvatures } = this;
    sum?.clear();
    this.bend = 0;
    for (let q = 0; q < rule.length; q++) {
      const { 0: t, 1: rest, 2: weight } = rule[q];
      for (let j = 0; j < size; j++) node[j] = t < rest ? y[j] + t * e[j] : x[j] - rest * e[j];
      cost.evaluate(node);
      const change = cost.along(e, false);
      let curvature = 0;
      for (let j = 0; j < size; j++) curvature += e[j] * change[j];
      curvatures[q] = curvature;
      // A node may have been rounded onto a singular end.
      if (!Number.isFinite(curvature)) continue;
      this.bend += weight * rest * curvature;
      sum?.addChange(weight);
    }
  }
}
