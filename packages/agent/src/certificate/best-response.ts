import { succeeds, succeedsSoon } from '@kyfan/numerics';
import { curvaturesOf } from '../costs/hessian';
import type { Comparison } from '../prediction/comparison';
import { descend, minimizeInClosedForm } from '../subproblem/minimize';
import type { StrategySet } from '../subproblem/strategy-set';
import type { Outcome, Subproblem } from '../subproblem/subproblem';

/** A move is short if it is within this part of its coordinate's typical size. */
const SHORT = 1e-6;
/** A point is on a cliff if the cost's rounding error is this many times smaller a hundred short moves away. */
const CLIFF = 100;

/** A player's search for its best response: the descents it makes, and the best point that they have found. */
export class BestResponse {
  /** The typical size of each coordinate: positive. */
  readonly size: Float64Array;
  readonly best: Float64Array;
  /** The last move of the descent that found `best`. */
  readonly heading: Float64Array;
  /** Infinite once a pole has been found, which `best` then is. */
  gain = 0;
  /** The rounding error of the cost at `best`. */
  noise = 0;
  /** The cost at x, and its rounding error. */
  value = 0;
  valueNoise = 0;
  /** The cost is convex, and has the same curvature everywhere. */
  private isConvexQuadratic = false;
  private startsOnCliff = false;
  /** The set that is searched. `problem.set` may be a box within it. */
  private whole!: StrategySet;
  /** Of the last point evaluated for errors. */
  private isNearCusp = false;
  private readonly move: Float64Array;
  private readonly beside: Float64Array;

  constructor(
    readonly problem: Subproblem,
    private readonly comparison: Comparison,
  ) {
    [this.size, this.best, this.heading, this.move, this.beside] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(problem.size),
    );
  }

  /** Forgets all that was found. `convex` says whether the cost is known to be. */
  reset(convex: boolean): void {
    const { problem, best, heading } = this;
    this.isConvexQuadratic = convex && problem.cost.degree <= 2;
    this.whole = problem.set;
    const most = this.mostNoise(problem.x);
    this.value = this.evaluateForErrors(problem.x);
    this.noise = this.valueNoise = Math.min(problem.noise(problem.x), most);
    this.startsOnCliff = this.noise === most;
    this.gain = 0;
    for (let j = 0; j < best.length; j++) {
      best[j] = problem.x[j];
      heading[j] = 0;
    }
  }

  /** The true f(u) + tilt·(u − x). */
  evaluate(u: Float64Array): number {
    const { problem } = this;
    problem.cost.kinked?.kinks.release();
    for (let j = 0; j < u.length; j++) problem.rho[j] = 0;
    return problem.evaluate(u);
  }

  /** The same, with slopes and noise that can measure an error. Those near a cusp are too steep to, and are left out. */
  evaluateForErrors(u: Float64Array): number {
    const { cost, slope, tilt } = this.problem;
    const value = this.evaluate(u);
    this.isNearCusp = cost.flattenCusps?.() ?? false;
    for (let j = 0; this.isNearCusp && j < u.length; j++) slope[j] = cost.gradient[j] + tilt[j];
    return value;
  }

  /**
   * The most that is put down to rounding at u. The estimate grows with the slope, so on a cliff such as tanh(1e13·(2 − u))
   * at 2 it would hide any gain. The cost is then taken as it is computed.
   */
  private mostNoise(u: Float64Array): number {
    const { problem, beside, size, whole } = this;
    const { lower, upper } = whole;
    if (problem.cost.degree <= 2) return Infinity;
    for (let j = 0; j < u.length; j++) {
      // Unequal steps also leave a cliff that runs along a diagonal.
      const step = 100 * SHORT * Math.max(size[j], Math.abs(u[j])) * (1.5 + Math.sin(j));
      beside[j] = whole.clip(u[j] + (upper[j] - u[j] < u[j] - lower[j] ? -step : step), j);
    }
    return Number.isNaN(this.evaluate(beside)) ? Infinity : CLIFF * problem.noise(beside);
  }

  /** The slots of a cost that is a formula, with the own ones at u. */
  slotsAt(u: ArrayLike<number>): number[] {
    const { formula, slots } = this.problem.cost.written!();
    const values: number[] = [];
    for (let k = 0; k < formula.slots; k++) values.push(k < this.best.length ? u[k] : slots[k]);
    return values;
  }

  movesFar(j: number): boolean {
    return Math.abs(this.best[j] - this.problem.x[j]) > SHORT * this.size[j];
  }

  hasMovedFar(): boolean {
    return this.best.some((_, j) => this.movesFar(j));
  }

  /** Whether the gain is now clearly above an earlier one, which had this rounding error. */
  hasImprovedOn(gain: number, noise: number): boolean {
    return this.gain > 1.001 * gain + 1e3 * noise;
  }

  /** The point of the own set that is nearest, in typical sizes; or x, if it cannot be found. */
  nearest(point: Float64Array): Float64Array {
    const metric = this.size.map((size) => size ** -2);
    const out = new Float64Array(point.length);
    return succeeds(() => this.problem.set.project(point, out, metric)) ? out : this.problem.x.slice();
  }

  /** Descends from `start` with no regularization, and keeps what it finds if that is the best so far. */
  respondFrom(start: Float64Array): Outcome {
    const { problem, move } = this;
    const { cost, set, y } = problem;
    const closed = cost.degree <= 1 && set.restrictions.length === 0;
    if (!closed && !(problem.size === 1 && set.isBox)) return this.respondInStages(start);
    let outcome: Outcome = 'minimum';
    if (cost.degree <= 2) this.evaluate(start);
    if (closed) this.chooseVertex();
    else if (!minimizeInClosedForm(problem, start)) {
      y[0] = start[0];
      problem.rho[0] = 0;
      outcome = descend(problem, { length: this.size[0] });
    }
    for (let j = 0; j < y.length; j++) move[j] = y[j] - problem.x[j];
    this.consider();
    return outcome;
  }

  /** A linear cost is least at a vertex. On a side with no bound, one typical size shows the way. */
  private chooseVertex(): void {
    const { x, y, slope, set } = this.problem;
    for (let j = 0; j < y.length; j++) {
      const bound = slope[j] > 0 ? set.lower[j] : set.upper[j];
      y[j] = set.clip(
        slope[j] === 0 ? x[j] : Number.isFinite(bound) ? bound : x[j] - Math.sign(slope[j]) * this.size[j],
        j,
      );
    }
    for (const { start, size } of set.simplices) {
      let least = start;
      for (let j = start; j < start + size; j++) if (slope[j] < slope[least]) least = j;
      y.fill(0, start, start + size)[least] = 1;
    }
  }

  /** The proximal point method, with rho falling to 1e-12 of the cost's own slopes and curvatures. */
  private respondInStages(start: Float64Array): Outcome {
    const { problem, move } = this;
    const { cost, set, y, center, rho } = problem;
    let outcome = 'minimum' as Outcome;
    // Under so small a rho, a step with wrong weights would go far off the kinks that the last stage found.
    let weights: Float64Array | undefined;
    y.set(start);
    for (let stage = 0, before = Infinity; stage < 14 && outcome !== 'away'; stage++) {
      center.set(y);
      if (Number.isNaN(this.evaluate(y))) return 'stuck';
      const fraction = 1e-4 ** Math.min(3, stage + 1);
      this.regularize(fraction);
      // The later stages only refine, and their programs are nearly singular where the cost has flat directions.
      const isSolved = (stage < 2 ? succeeds : succeedsSoon)(() => {
        outcome = minimizeInClosedForm(problem, center) ? 'minimum' : (y.set(center), descend(problem, { weights }));
        weights = cost.kinked?.kinks.weight.slice();
        // A long step ends a little off its constraints, which a short one mends.
        if (set.restrictions.length > 0) set.project(y, y, rho);
      });
      if (!isSolved) return stage === 0 ? 'stuck' : outcome;
      if (stage === 0 || y.some((u, j) => u !== center[j]))
        for (let j = 0; j < y.length; j++) move[j] = y[j] - center[j];
      const gain = this.consider();
      if (y.some((u, j) => Math.abs(u) > 1e15 * Math.max(this.size[j], Math.abs(start[j]), 1))) return 'away';
      // The slopes that are left are rho times the move, so a short enough move leaves only rounding.
      const isAtRest = stage < 2 && y.every((u, j) => fraction * Math.abs(u - center[j]) <= 1e-15 * this.size[j]);
      const isSpent = stage >= 2 && !(gain > before + 1e-6 * Math.abs(before) + this.valueNoise);
      if ((isAtRest || isSpent) && !this.isTakingOff()) break;
      before = gain;
    }
    return outcome;
  }

  /** Sets rho to a fraction of what would hold each coordinate's move from y to its own size. */
  private regularize(fraction: number): void {
    const { cost, y, rho, tilt } = this.problem;
    const length = this.size.map((size, j) => Math.max(size, Math.abs(y[j])));
    for (let j = 0; j < y.length; j++) rho[j] = (Math.abs(cost.gradient[j]) + Math.abs(tilt[j])) / length[j];
    curvaturesOf(cost, this.problem.trial);
    for (let j = 0; j < y.length; j++) {
      const curvature = Math.abs(this.problem.trial[j]);
      if (curvature < Infinity) rho[j] += curvature;
    }
    // A coordinate on which the cost is flat must not hold the others back.
    const least = rho.reduce((least, c) => Math.min(least, c || Infinity), Infinity);
    const force = rho.reduce((most, c, j) => Math.max(most, c * length[j] ** 2), 0) || cost.terms() || 1;
    for (let j = 0; j < y.length; j++) rho[j] = fraction * (rho[j] || Math.min(least, force / length[j] ** 2));
  }

  /**
   * Whether the last stage at least doubled a coordinate or its distance from a bound: small gains may then still grow.
   * A convex quadratic is no stiffer near a bound than elsewhere, so there the distance does not count.
   */
  private isTakingOff(): boolean {
    const { y, center, set } = this.problem;
    return y.some((u, j) => {
      const room = u > center[j] ? center[j] - set.lower[j] : set.upper[j] - center[j];
      const length = Math.max(this.size[j], Math.abs(center[j]));
      return Math.abs(u - center[j]) > (this.isConvexQuadratic ? length : Math.min(room, length));
    });
  }

  /** Returns the gain of moving to y, whose kinks are pinned, and keeps y if no gain so far was clearly greater. */
  private consider(): number {
    const { problem } = this;
    const { y, cost } = problem;
    const weights = cost.kinked?.kinks.weight.slice();
    const most = this.mostNoise(y);
    let gain = this.value - this.evaluateForErrors(y);
    const noise = Math.min(problem.noise(y), most);
    if (!(gain + noise + this.valueNoise >= this.gain)) return gain;
    const isSteep = this.isNearCusp || this.startsOnCliff || noise === most;
    if (!isSteep && gain < 1e8 * (noise + this.valueNoise)) {
      if (weights) cost.kinked!.kinks.weight.set(weights);
      const exact = this.smallGain();
      if (Number.isFinite(exact)) gain = exact;
    }
    if (gain >= this.gain * (1 - 1e-14)) {
      this.gain = Math.max(gain, this.gain);
      this.noise = noise;
      this.best.set(y);
      this.heading.set(this.move);
    }
    return gain;
  }

  /** f(x) − f(y) + tilt·(x − y), without subtracting costs. */
  private smallGain(): number {
    const { problem, comparison } = this;
    const { cost, set, x, y, tilt, slope } = problem;
    if (cost.degree <= 2) cost.evaluate(x);
    comparison.compare(cost, x, y, 0);
    for (let j = 0; j < y.length; j++) slope[j] = comparison.subgradient[j] + tilt[j];
    for (const { start, size } of set.simplices) {
      // x − y adds up to 0 only to rounding, so the slopes' common level must go first.
      let main = start;
      for (let j = start; j < start + size; j++) if (y[j] > y[main]) main = j;
      for (let j = start, level = slope[main]; j < start + size; j++) slope[j] -= level;
    }
    let gain = comparison.slack + comparison.bend;
    for (let j = 0; j < y.length; j++) gain += slope[j] * comparison.e[j];
    return gain;
  }
}
