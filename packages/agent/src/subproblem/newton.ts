import { dot } from '@kyfan/numerics';
import { isDefinite, makeDefinite } from './definite';
import { LineSearch, type Curve, type Probe } from './line-search';
import { ABYSS, NOISE, type Outcome, type Subproblem } from './subproblem';

/** The segment from y to the minimizer of the quadratic model. */
class Segment implements Curve {
  readonly target: Float64Array;
  readonly step: Float64Array;
  private readonly startSlope: Float64Array;
  private descent = 0;
  private readonly search = new LineSearch();

  constructor(private readonly problem: Subproblem) {
    [this.target, this.step, this.startSlope] = [0, 1, 2].map(() => new Float64Array(problem.size));
  }

  probe(t: number, into: Probe, withCurvature = true): void {
    const { problem, step, startSlope } = this;
    const { trial, slope, rho } = problem;
    this.place(t, trial);
    into.t = t;
    into.value = problem.evaluate(trial);
    into.noise = problem.noise(trial);
    // Slopes count from the start, so that the part of the gradient that a constraint bears adds no rounding.
    into.slope = step.reduce((sum, d, j) => sum + (slope[j] - startSlope[j]) * d, this.descent);
    const change = withCurvature && into.value === into.value && problem.cost.along(step, false);
    into.curvature = change ? step.reduce((sum, d, j) => sum + d * (change[j] + rho[j] * d), 0) : NaN;
  }

  /** Moves y along the segment, given φ(y) with its noise, and returns the fraction that it went. */
  advance(value: number, noise: number, decrement: number): number {
    const { problem, search } = this;
    this.startSlope.set(problem.slope);
    this.descent = Math.min(dot(problem.slope, this.step), -decrement);
    const whole = search.far;
    this.probe(1, whole, false);
    // The model's minimizer may lie on a bound where the cost is singular.
    if (whole.value !== whole.value) this.probe(0.99, whole, false);
    let { t } = whole;
    if (!(whole.value <= value + noise + whole.noise && whole.slope <= -0.1 * this.descent)) {
      Object.assign(search.near, { t: 0, value, noise, slope: this.descent, curvature: NaN });
      t = search.descend(this, t, t / 2, -0.01 * this.descent).t;
    }
    this.place(t, problem.y);
    return t;
  }

  private place(t: number, out: Float64Array): void {
    const { y, set } = this.problem;
    for (let j = 0; j < out.length; j++) out[j] = t === 1 ? this.target[j] : set.clip(y[j] + t * this.step[j], j);
  }
}

function quadraticForm(matrix: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0, k = 0; i < v.length; i++) for (let j = 0; j < v.length; j++) sum += v[i] * matrix[k++] * v[j];
  return sum;
}

/** Descends from the feasible point y to a local minimizer, by Newton's method over the own set. rho must be positive. */
export function newton(problem: Subproblem): Outcome {
  const { size, set, y, slope, rho, center } = problem;
  const segment = new Segment(problem);
  const { target, step } = segment;
  let horizon = 0;
  let least = Infinity;
  let stalls = 0;
  for (let iteration = 0; iteration < 300; iteration++) {
    const value = problem.evaluate(y);
    if (value !== value) return 'stuck';
    const noise = problem.noise(y);
    // A convex cost keeps its minimizer within |slope|/rho of the start.
    horizon ||= 1e24 * y.reduce((sum, u, j) => sum + rho[j] * (u * u + center[j] ** 2) + slope[j] ** 2 / rho[j], 0);
    if (y.reduce((sum, u, j) => sum + rho[j] * u * u, 0) > horizon || value < ABYSS) return 'away';

    const hessian = problem.hessian();
    const extent = y.reduce((sum, u, j) => sum + Math.abs(hessian[j * (size + 1)]) * u * u, 0);
    if (!isDefinite(hessian, size)) makeDefinite(hessian, rho, set.normals(y, true));
    set.minimize(hessian, slope, y, target);
    for (let j = 0; j < size; j++) step[j] = target[j] - y[j];
    const decrement = quadraticForm(hessian, step);
    if (!Number.isFinite(decrement)) return 'stuck';
    if (decrement <= 0) return 'minimum';

    // Next to a singular bound the steps are tiny and grow, which is no sign of the end.
    const leaving = step.some(
      (d, j) => Math.abs(d) > 0.1 * ((d > 0 ? y[j] - set.lower[j] : set.upper[j] - y[j]) || Infinity),
    );
    const negligible = decrement <= 1e-16 * (extent + noise / NOISE);
    const fraction = segment.advance(value, noise, decrement);
    if (fraction < 1e-200) return negligible ? 'minimum' : 'stuck';
    if (!leaving && decrement <= 1e-29 * extent) return 'minimum';
    stalls = negligible && !leaving && decrement > 0.9 * least ? stalls + 1 : 0;
    if (stalls === 4) return 'minimum';
    least = negligible && !leaving ? Math.min(least, decrement) : Infinity;
  }
  return 'stuck';
}
