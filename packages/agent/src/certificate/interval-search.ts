import { shapeOf, shapesOf, type Formula, type Shape } from '@kyfan/formula';
import type { BestResponse } from './best-response';
import { curvaturesOf } from '../costs/hessian';
import { staysAbove } from './far-out';
import { isPole } from './singularities';
import { Relaxation, type Box } from './relaxation';
import { StrategySet } from '../subproblem/strategy-set';
import { NOISE } from '../subproblem/subproblem';

/** A side this short, against where it lies, is cut again only if the cost may still change along it. */
const THIN = 1e-10;
/** A change counts if it is this part of the cost's terms. */
const SLIGHT = 1e-9;
/** Beside 0 numbers never run out, so a side of this part of the typical size is the shortest. */
const SHORTEST = 1e-30;

export interface Node extends Box {
  /** How often each side has been cut. */
  cuts: Int32Array;
  /** No point of the box has a lower cost. */
  bound: number;
}

/** A point inside a side. An unbounded side is cut ever further out, and a long one by orders of magnitude. */
function inside(from: number, to: number, center: number, size: number): number {
  const near = Math.min(to, Math.max(from, center));
  const far = to - near >= near - from ? to : from;
  const [a, b] = [near, far].map((end) => size + Math.abs(end - center));
  if (b < 8 * a) return from + (to - from) / 2;
  const distance = b < Infinity ? Math.sqrt(a) * Math.sqrt(b) : a * Math.min(1e6, (2 * a) / size);
  return near + Math.sign(far - near) * (distance - a);
}

/** What branch and bound does with one box: bounds the cost on it, looks for a better response in it, and cuts it. */
export class IntervalSearch {
  private readonly relaxation: Relaxation;
  /** Long sides are cut in proportion to their distance from this point. */
  private readonly origin: Float64Array;
  /** Lengths over which the cost changes about equally along each side. */
  private readonly length: Float64Array;
  private calibratedAt = NaN;

  constructor(
    private readonly response: BestResponse,
    private readonly formula: Formula,
  ) {
    const { problem, best, size } = response;
    this.relaxation = new Relaxation(problem.set);
    this.origin = problem.x.map((at, j) => (Math.abs(best[j] - at) < 1e6 * size[j] ? best[j] : at));
    const curvature = new Float64Array(size.length);
    response.evaluate(this.origin);
    curvaturesOf(problem.cost, curvature);
    const length = curvature.map((entry) => Math.abs(entry) ** -0.5);
    this.length = length.every((entry) => entry > 0 && entry < Infinity) ? length : size;
  }

  /** What is left of a box: nothing, or smaller boxes. Undefined if it lies beyond the range of numbers. */
  visit(node: Node): Node[] | undefined {
    const { response, relaxation } = this;
    const { set, x, tilt } = response.problem;
    const { lower, upper } = node;
    if (node.bound >= this.level() || !relaxation.tighten(node, this.middle(node))) return [];
    const middle = this.middle(node);
    if (!middle.every((at) => Math.abs(at) < 1e100)) return undefined;

    const [from, to] = [response.slotsAt(lower), response.slotsAt(upper)];
    const shapes = shapesOf(this.formula, from, to, (slot) => slot < x.length);
    const whole = shapes.at(-1)!;
    const byRange = tilt.reduce((sum, t, j) => sum + (t && t * ((t > 0 ? lower[j] : upper[j]) - x[j])), whole.range.lo);
    if (byRange >= this.level() || staysAbove(response, node, this.length, shapes, this.level())) return [];
    const slopes = Array.from(tilt, (t, j) => {
      const { lo, hi } = (x.length === 1 ? whole : shapeOf(this.formula, from, to, (slot) => slot === j)).slope;
      return { lo: lo + t, hi: hi + t };
    });
    const bound = Math.max(
      node.bound,
      byRange || -Infinity,
      this.bySlopes(node, middle, slopes, whole.convex) || -Infinity,
    );
    if (bound >= this.level()) return [];

    // Where the cost is monotone along a side, its least value lies at one end.
    const ends = middle.map((_, j) =>
      relaxation.constrained[j] ? NaN : slopes[j].lo >= 0 ? lower[j] : slopes[j].hi <= 0 ? upper[j] : NaN,
    );
    if (set.isBox && (whole.convex || !ends.some(Number.isNaN)) && this.settle(node, middle, ends, whole.convex))
      return [];
    const wide = this.sidesWorthCutting({ ...node, bound }, middle, slopes);
    if (this.isBetter(middle)) this.descendFrom(node, middle);
    if (wide.length === 0 && bound === -Infinity && isPole(response, middle)) {
      response.best.set(middle);
      response.gain = Infinity;
    }
    if (wide.length === 0) return [];
    const monotone = wide.filter((j) => Number.isFinite(ends[j]));
    if (monotone.length > 0) return [this.atEnds({ ...node, bound }, middle, monotone, ends)];
    return this.halves({ ...node, bound }, this.sideToCut(node, wide, slopes), middle);
  }

  /** What a point has to undercut to be a better response. */
  private level(): number {
    const { value, gain, noise } = this.response;
    return value - gain - noise;
  }

  private isBetter(u: Float64Array): boolean {
    return this.response.evaluate(u) < this.level();
  }

  private middle({ lower, upper }: Box): Float64Array {
    return lower.map((from, j) => inside(from, upper[j], this.origin[j], this.response.size[j]));
  }

  private thin(j: number, at: number): number {
    return THIN * Math.max(Math.abs(at), Math.abs(this.origin[j]) || 1e-3 * this.response.size[j]);
  }

  /** A set-up cost such as min(1, 1e12·u) does all its rising within a thin side. */
  private sidesWorthCutting({ lower, upper, bound }: Node, middle: Float64Array, slopes: Shape['slope'][]): number[] {
    const { size, noise } = this.response;
    const slight = (SLIGHT / NOISE) * noise;
    const mayHide = bound > -Infinity && bound < this.level() - slight;
    return Array.from(middle.keys()).filter((j) => {
      const width = upper[j] - lower[j];
      if (width > this.thin(j, middle[j])) return true;
      const canCut = lower[j] < middle[j] && middle[j] < upper[j] && width > SHORTEST * size[j];
      return mayHide && canCut && Math.max(-slopes[j].lo, slopes[j].hi) * width > slight;
    });
  }

  /** The mean value theorem: the cost lies above a plane, whose least value under the constraints is a linear program. */
  private bySlopes(box: Box, middle: Float64Array, slopes: Shape['slope'][], convex: boolean): number {
    const { response, relaxation } = this;
    const { problem } = response;
    if (this.calibratedAt !== response.gain && Number.isFinite(response.evaluate(response.best)))
      relaxation.calibrate(response.best, problem.slope, response.size);
    this.calibratedAt = response.gain;
    let value = response.evaluate(middle);
    const plane = problem.slope.slice();
    for (let j = 0; j < plane.length && !convex; j++) {
      const [down, up] = [box.lower[j] - middle[j], box.upper[j] - middle[j]];
      const [left, right] = [down && slopes[j].hi * down, up && slopes[j].lo * up];
      plane[j] = up > down ? (right - left) / (up - down) : 0;
      value += left - plane[j] * down;
    }
    return value + relaxation.least(plane, box, middle);
  }

  /** Finds the least point of a box on which the cost is convex, or falls towards `ends`. False if no descent can start. */
  private settle(box: Box, middle: Float64Array, ends: Float64Array, convex: boolean): boolean {
    const corner = ends.map((end, j) => (Number.isNaN(end) ? middle[j] : end));
    if (![corner, middle, box.lower, box.upper].some((start) => this.descendFrom(box, start))) return false;
    // A descent towards an end that it cannot start from may halt on a terrace, as on that of u³ at 0.
    for (const k of convex ? [] : [1e2, 1e6, 1e15, 1e30]) {
      const nearer = corner.map((end, j) =>
        Number.isFinite(end)
          ? end + (middle[j] - end) / k
          : middle[j] + k * Math.sign(end) * Math.max(this.response.size[j], Math.abs(middle[j]), 1),
      );
      if (this.isBetter(nearer)) this.descendFrom(box, nearer);
    }
    return true;
  }

  /** Stays within the box if the set has bounds alone. False if the descent could not start. */
  private descendFrom({ lower, upper }: Box, start: Float64Array): boolean {
    const { response } = this;
    const { problem } = response;
    const { set } = problem;
    if (!start.every(Number.isFinite)) return false;
    if (!set.isBox) {
      const feasible = response.nearest(start);
      return this.isBetter(feasible) && response.respondFrom(feasible) !== 'stuck';
    }
    problem.set = new StrategySet(lower, upper);
    const outcome = response.respondFrom(start);
    problem.set = set;
    return outcome !== 'stuck';
  }

  /** The face at these ends. Where the cost is undefined on it, a slab stands in: a thin one, and thinner than the box. */
  private atEnds(node: Node, middle: Float64Array, sides: number[], ends: Float64Array): Node {
    const [lower, upper] = [node.lower.slice(), node.upper.slice()];
    const isDefined = !Number.isNaN(this.response.evaluate(middle.map((at, j) => (sides.includes(j) ? ends[j] : at))));
    for (const j of sides) {
      const width = isDefined ? 0 : Math.min(this.thin(j, ends[j]), (upper[j] - lower[j]) / 1e3) / 2;
      [lower[j], upper[j]] = [Math.max(lower[j], ends[j] - width), Math.min(upper[j], ends[j] + width)];
    }
    return { ...node, lower, upper };
  }

  /** Of the sides that add much to the error of the plane, the one cut least often. */
  private sideToCut({ lower, upper, cuts }: Node, wide: number[], slopes: Shape['slope'][]): number {
    const error = slopes.map(({ lo, hi }, j) => (hi - lo) * (upper[j] - lower[j]));
    const most = Math.max(...wide.map((j) => error[j]));
    const sides = this.relaxation.isLinear && most < Infinity ? wide.filter((j) => error[j] >= most / 8) : wide;
    return sides.reduce((best, j) => (cuts[j] < cuts[best] ? j : best));
  }

  private halves(node: Node, side: number, middle: Float64Array): Node[] {
    const cuts = node.cuts.with(side, node.cuts[side] + 1);
    return [
      { ...node, cuts, lower: node.lower.slice(), upper: node.upper.with(side, middle[side]) },
      { ...node, cuts, lower: node.lower.with(side, middle[side]), upper: node.upper.slice() },
    ];
  }
}
