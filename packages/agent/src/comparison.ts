import type { Cost } from './cost';
import { NOISE } from './subproblem';

/** A quadrature rule on [0, 1]: each node as its distances from 0 and from 1, with its weight. */
type Rule = [number, number, number][];

function gauss(): Rule {
  const t = (1 - Math.sqrt(0.6)) / 2;
  // prettier-ignore
  return [[t, 1 - t, 5 / 18], [0.5, 0.5, 8 / 18], [1 - t, t, 5 / 18]];
}

/** The tanh-sinh rule, whose nodes crowd towards both ends: the curvature may be infinite there. */
function tanhSinh(): Rule {
  return Array.from({ length: 33 }, (_, k) => {
    const s = (k - 16) / 4;
    const [t, rest] = [-1, 1].map((sign) => 1 / (1 + Math.exp(sign * Math.PI * Math.sinh(s))));
    return [t, rest, (Math.PI * Math.cosh(s) * t * rest) / 4];
  });
}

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
    if (cost.degree <= 2) this.compareQuadratic(cost, y);
    else this.compareSmooth(cost, x, y, cost.kinked ? this.weighKinks(cost, x, y) : false);
  }

  /** The second derivatives are constant and the mixed ones affine, so the midpoint rule is exact. */
  private compareQuadratic(cost: Cost, y: Float64Array): void {
    const { size, e, marginal, subgradient, cross, node, inputs } = this;
    const { gradient } = cost;
    for (let j = 0; j < size; j++) marginal[j] = gradient[j];
    if (!cost.steady) {
      for (let j = 0; j < size; j++) node[j] = y[j] + e[j] / 2;
      cost.evaluate(node);
    }
    const change = cost.along(e, inputs > 0);
    let bend = 0;
    for (let j = 0; j < size; j++) {
      subgradient[j] = marginal[j] - change[j];
      bend += e[j] * change[j];
    }
    for (let k = 0; k < inputs; k++) cross[k] = change[size + k];
    this.bend = bend / 2;
  }

  /**
   * Sets `slack`. Under a root or a square, or at a concave kink, the pinned cost may be undefined at x or lie above the
   * true one. Kinks that y is not on are then freed, and the result is true: the segment may cross them.
   */
  private weighKinks(cost: Cost, x: Float64Array, y: Float64Array): boolean {
    const { kinks } = cost.kinked!;
    const { weight, share, gap, count } = kinks;
    const pinned = Array.from(weight);
    const slackWith = (weights: number[]): number => {
      kinks.release();
      const value = cost.evaluate(x);
      const noise = NOISE * cost.terms();
      const excess = weights.map((theta, k) =>
        theta === theta && theta !== share[k] ? (share[k] - theta) * gap[k] : 0,
      );
      weight.set(weights);
      const difference = value - cost.evaluate(x);
      if (!(Math.abs(difference) <= 1e7 * noise)) return difference;
      // Each kink falls short of its larger branch by `excess`, which reaches the cost times the kink's force.
      return excess.reduce((sum, amount, k) => sum + (amount && amount * cost.kinked!.kinkForce(k)), 0);
    };
    this.slack = slackWith(pinned);
    if (this.slack >= 0 && this.slack < Infinity && Number.isFinite(cost.evaluate(y))) return false;
    kinks.release();
    cost.evaluate(y);
    this.slack = slackWith(pinned.map((theta, k) => (theta === share[k] ? NaN : theta)));
    if (this.slack >= 0 && this.slack < Infinity) return true;
    this.slack = 0;
    for (let k = 0; k < count; k++) weight[k] = NaN;
    return true;
  }

  private compareSmooth(cost: Cost, x: Float64Array, y: Float64Array, broken: boolean): void {
    const { size, e, marginal, subgradient, cross, inputs, curvatures } = this;
    let difference = cost.evaluate(x);
    let terms = cost.terms();
    let gradient = inputs > 0 ? cost.wholeGradient() : cost.gradient;
    for (let j = 0; j < size; j++) marginal[j] = gradient[j];
    for (let k = 0; k < inputs; k++) cross[k] = gradient[size + k];
    difference -= cost.evaluate(y);
    terms += cost.terms();
    gradient = inputs > 0 ? cost.wholeGradient() : cost.gradient;
    let moved = false;
    for (let j = 0; j < size; j++) {
      subgradient[j] = gradient[j];
      difference -= gradient[j] * e[j];
      terms += Math.abs(gradient[j] * e[j]);
      moved ||= e[j] !== 0;
    }
    let finite = true;
    for (let k = 0; k < inputs; k++)
      finite = Number.isFinite((cross[k] = moved ? cross[k] - gradient[size + k] : 0)) && finite;
    this.bend = difference;
    if (!moved || !Number.isFinite(difference) || (finite && Math.abs(difference) > 1e-5 * terms)) return;

    if (!broken) {
      this.integrate(cost, x, y, this.smooth, true);
      const [first, middle, last] = [curvatures[0], curvatures[1], curvatures[2]];
      if (
        Math.abs(first - 2 * middle + last) <= 1e-4 * Math.abs(middle) &&
        Math.abs(last - first) <= 0.1 * Math.abs(middle)
      )
        return;
    }
    this.integrate(cost, x, y, this.singular, !(broken && finite));
    this.bend = Math.min(difference + NOISE * terms, Math.max(difference - NOISE * terms, this.bend));
  }

  /** bend = ∫ (1 − t) eᵀ∇²f e dt and cross = ∫ (∇²f e) dt over y + te. No digits cancel, however small e is. */
  private integrate(cost: Cost, x: Float64Array, y: Float64Array, rule: Rule, withCross: boolean): void {
    const { size, e, node, cross, curvatures } = this;
    const inputs = withCross ? this.inputs : 0;
    for (let k = 0; k < inputs; k++) cross[k] = 0;
    this.bend = 0;
    for (let q = 0; q < rule.length; q++) {
      const [t, rest, weight] = rule[q];
      for (let j = 0; j < size; j++) node[j] = t < rest ? y[j] + t * e[j] : x[j] - rest * e[j];
      cost.evaluate(node);
      const change = cost.along(e, inputs > 0);
      let curvature = 0;
      for (let j = 0; j < size; j++) curvature += e[j] * change[j];
      curvatures[q] = curvature;
      // A node may have been rounded onto a singular end.
      if (!Number.isFinite(curvature)) continue;
      this.bend += weight * rest * curvature;
      for (let k = 0; k < inputs; k++) cross[k] += weight * change[size + k];
    }
  }
}
