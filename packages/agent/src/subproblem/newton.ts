import { dot, multiply, multiplyTerms, poll, type Hessian } from '@kyfan/numerics';
import { madeDefinite } from './definite';
import { LineSearch, type Curve, type Probe } from './line-search';
import { ABYSS, NOISE, type Outcome, type Subproblem } from './subproblem';

/** With more coordinates than this, one search along a line can be long work. */
const LONG = 1000;

/** The segment from y to the minimizer of the quadratic model. */
class Segment implements Curve {
  readonly target: Float64Array;
  readonly step: Float64Array;
  /** |H|·|y|: the rounding in y moves the slope by about ε times this. */
  readonly sensitivity: Float64Array;
  /** What the model expects the step to add to the slope. */
  private readonly change: Float64Array;
  private readonly startSlope: Float64Array;
  private descent = 0;
  private readonly search = new LineSearch();

  constructor(private readonly problem: Subproblem) {
    const vectors = [0, 1, 2, 3, 4].map(() => new Float64Array(problem.size));
    [this.target, this.step, this.sensitivity, this.change, this.startSlope] = vectors;
  }

  /** Minimizes the model at y, which was evaluated last, and returns Newton's decrement stepᵀ·H·step. */
  aim(hessian: Hessian): number {
    const { target, step, change } = this;
    const { set, slope, y } = this.problem;
    set.minimize(hessian, slope, y, target);
    for (let j = 0; j < y.length; j++) step[j] = target[j] - y[j];
    multiply(hessian, step, change);
    return dot(step, change);
  }

  /** Next to a singular bound the steps are tiny and grow, which is no sign of the end. */
  isLeavingBound(): boolean {
    const { step } = this;
    const { set, y } = this.problem;
    for (let j = 0; j < y.length; j++) {
      const room = step[j] > 0 ? y[j] - set.lower[j] : set.upper[j] - y[j];
      if (room !== 0 && Math.abs(step[j]) > 0.1 * room) return true;
    }
    return false;
  }

  probe(t: number, into: Probe, withCurvature = true): void {
    const { problem, step, startSlope } = this;
    const { trial, slope, rho } = problem;
    if (step.length > LONG) poll();
    this.place(t, trial);
    into.t = t;
    into.value = problem.evaluate(trial);
    into.noise = problem.noise(trial);
    // Slopes count from the start, so that the part of the gradient that a constraint bears adds no rounding.
    let sum = this.descent;
    for (let j = 0; j < step.length; j++) sum += (slope[j] - startSlope[j]) * step[j];
    into.slope = sum;
    into.curvature = NaN;
    if (!withCurvature || into.value !== into.value) return;
    const change = problem.cost.along(step, false);
    sum = 0;
    for (let j = 0; j < step.length; j++) sum += step[j] * (change[j] + rho[j] * step[j]);
    into.curvature = sum;
  }

  /**
   * Moves y along the segment, given φ(y) with its noise, and the `grain`: the part of the step that rounding in y
   * swallows. Returns the probe of where it went, which was the last one.
   */
  advance(value: number, noise: number, decrement: number, grain: number): Probe {
    const { problem, search } = this;
    this.startSlope.set(problem.slope);
    this.descent = Math.min(dot(problem.slope, this.step), -decrement);
    const whole = search.far;
    this.probe(1, whole, false);
    // The model's minimizer may lie on a bound where the cost is singular.
    if (whole.value !== whole.value) this.probe(0.99, whole, false);
    let end = whole;
    if (!(whole.value <= value + noise + whole.noise && whole.slope <= -0.1 * this.descent)) {
      Object.assign(search.near, { t: 0, value, noise, slope: this.descent, curvature: NaN });
      end = search.descend(this, whole.t, whole.t / 2, -0.01 * this.descent, grain);
      this.probe(end.t, end, false);
    }
    problem.y.set(problem.trial);
    return end;
  }

  /**
   * After a whole step: whether the slope is what the model foresaw, up to the rounding in its terms and, with
   * `inPosition`, in y. Then y meets the optimality condition as exactly as it meets the model's.
   */
  wasForeseen(inPosition: boolean): boolean {
    const { startSlope, change, sensitivity } = this;
    const { slope, tilt, y, cost } = this.problem;
    const gradient = cost.gradientTerms?.() ?? cost.gradient;
    for (let j = 0; j < y.length; j++) {
      const terms = Math.abs(gradient[j]) + Math.abs(tilt[j]) + (inPosition ? sensitivity[j] : 0);
      if (!(Math.abs(slope[j] - startSlope[j] - change[j]) <= (NOISE / 2) * (terms + Math.abs(slope[j])))) return false;
    }
    return true;
  }

  private place(t: number, out: Float64Array): void {
    const { y, set } = this.problem;
    if (t === 1) return out.set(this.target);
    for (let j = 0; j < out.length; j++) out[j] = set.clip(y[j] + t * this.step[j], j);
  }
}

const segments = new WeakMap<Subproblem, Segment>();

function weightedSquare(weights: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < v.length; j++) sum += weights[j] * v[j] * v[j];
  return sum;
}

/** Descends from the feasible point y to a local minimizer, by Newton's method over the own set. rho must be positive. */
export function newton(problem: Subproblem): Outcome {
  const { y, slope, rho, center } = problem;
  const segment = segments.get(problem) ?? segments.set(problem, new Segment(problem)).get(problem)!;
  let value = problem.evaluate(y);
  let noise = problem.noise(y);
  // A convex cost keeps its minimizer within |slope|/rho of the start.
  let horizon = weightedSquare(rho, y) + weightedSquare(rho, center);
  for (let j = 0; j < y.length; j++) horizon += (slope[j] * slope[j]) / rho[j];
  let least = Infinity;
  let stalls = 0;
  for (let iteration = 0; iteration < 300 && value === value; iteration++) {
    poll();
    if (weightedSquare(rho, y) > 1e24 * horizon || value < ABYSS) return 'away';
    const hessian = problem.hessian();
    multiplyTerms(hessian, y, segment.sensitivity);
    let extent = 0;
    for (let j = 0; j < y.length; j++) extent += segment.sensitivity[j] * Math.abs(y[j]);
    const decrement = segment.aim(madeDefinite(hessian, problem));
    if (!Number.isFinite(decrement)) return 'stuck';
    if (decrement <= 0) return 'minimum';

    const leaving = segment.isLeavingBound();
    const negligible = decrement <= 1e-16 * (extent + noise / NOISE);
    const grain = leaving ? 0 : Number.EPSILON * Math.sqrt(extent / decrement);
    const end = segment.advance(value, noise, decrement, grain);
    ({ value, noise } = end);
    if (end.t < 1e-200) return negligible ? 'minimum' : 'stuck';
    if (end.t === 1 && segment.wasForeseen(!leaving)) return 'minimum';
    if (!leaving && decrement <= 1e-29 * extent) return 'minimum';
    stalls = negligible && !leaving && decrement > 0.9 * least ? stalls + 1 : 0;
    if (stalls === 4) return 'minimum';
    least = negligible && !leaving ? Math.min(least, decrement) : Infinity;
  }
  return 'stuck';
}
