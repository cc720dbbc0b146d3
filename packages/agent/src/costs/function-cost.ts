import { InputError, type FunctionCost, type PublicPlayer } from '@kyfan/game';
import { axpy, maxNorm } from '@kyfan/numerics';
import type { Cost, CrossSum } from './cost';
import { derivative, type Estimate } from './differences';

/** Stands in for the infinite slope on a cusp. Its square is still a number. */
const STEEP = 1e20;

/** A cost given as code. What it does not supply is taken by differences, from points within the player's bounds. */
export class CostByFunction implements Cost {
  readonly degree = Infinity;
  readonly steady = false;
  readonly gradient: Float64Array;
  readonly crossSum: CrossSum;
  /** The own coordinates and the inputs, as the user's functions see them. */
  private readonly point: Float64Array;
  private readonly own: Float64Array;
  private readonly inputs: Float64Array;
  /** The last point evaluated, and its value. */
  private readonly center: Float64Array;
  private value = 0;
  private readonly unit: Float64Array;
  /** While `crossSum` is in use, `along` takes the inputs' differences too. */
  private summing = false;
  private allowsCusps = false;
  private readonly nearby: Float64Array;
  private readonly result: Float64Array;

  constructor(
    private readonly code: FunctionCost,
    private readonly player: PublicPlayer,
  ) {
    const size = player.lower.length;
    const vector = (): Float64Array => new Float64Array(size + player.reads.length);
    [this.gradient, this.point, this.nearby, this.result] = [vector(), vector(), vector(), vector()];
    [this.own, this.inputs] = [this.point.subarray(0, size), this.point.subarray(size)];
    [this.center, this.unit] = [new Float64Array(size), new Float64Array(size)];
    const sum = vector();
    this.crossSum = {
      clear: () => ((this.summing = true), sum.fill(0)),
      addGradient: (weight) => (axpy(weight, this.wholeGradient(), sum), maxNorm(sum) < Infinity),
      addChange: (weight) => axpy(weight, this.result, sum),
      total: () => ((this.summing = false), sum),
    };
  }

  face(x: Float64Array, reads: Float64Array, cusps = false): void {
    const { own, inputs, code } = this;
    this.allowsCusps = cusps;
    own.set(x);
    inputs.fill(0);
    this.named(() => code.shares?.(own, inputs));
    for (let k = 0; k < inputs.length; k++) inputs[k] = reads[k] - inputs[k];
  }

  evaluate(u: Float64Array): number {
    this.center.set(u);
    this.own.set(u);
    this.value = this.call();
    if (Number.isFinite(this.value)) this.differentiate(this.gradient, false);
    else this.gradient.fill(NaN);
    return this.value;
  }

  flattenCusps(): boolean {
    const held = Array.from(this.own.keys()).filter((j) => Math.abs(this.gradient[j]) === STEEP);
    for (const j of held) this.gradient[j] = 0;
    return held.length > 0;
  }

  offset(): number {
    return 0;
  }

  /** Code hides its terms, so this is a guess with a margin. */
  terms(): number {
    return 16 * this.center.reduce((sum, u, j) => sum + Math.abs(u * this.gradient[j]), Math.abs(this.value));
  }

  wholeGradient(): Float64Array {
    this.own.set(this.center);
    this.differentiate(this.gradient, true);
    return this.gradient;
  }

  row(j: number, whole: boolean): Float64Array {
    this.unit.fill(0)[j] = 1;
    return this.along(this.unit, whole);
  }

  /** A second-order difference of gradients, over a fraction of the step at which the values are best resolved. */
  along(direction: Float64Array, whole: boolean): Float64Array {
    const { center, own, nearby, result } = this;
    const { lower, upper } = this.player;
    let [from, to, size] = [-Infinity, Infinity, 0];
    for (let j = 0; j < center.length; j++) {
      if (direction[j] === 0) continue;
      const ends = [(lower[j] - center[j]) / direction[j], (upper[j] - center[j]) / direction[j]];
      [from, to] = [Math.max(from, Math.min(ends[0], ends[1], 0)), Math.min(to, Math.max(ends[0], ends[1], 0))];
      size = Math.min(size || Infinity, Math.abs(center[j] / direction[j]) || size);
    }
    const move = (t: number): void => {
      for (let j = 0; j < own.length; j++)
        own[j] = Math.min(upper[j], Math.max(lower[j], center[j] + t * direction[j]));
    };
    result.fill(0);
    if (direction.every((entry) => entry === 0) || from === to) return result;
    const step = derivative((t) => (move(t), this.call()), this.value, from, to, size).step / 16;
    const side = to >= 2 * step ? step : -step;
    // prettier-ignore
    const rule = step <= Math.min(to, -from) ? [[-side, -0.5], [side, 0.5]] : [[0, -1.5], [side, 2], [2 * side, -0.5]];
    for (const [t, weight] of rule) {
      move(t);
      this.differentiate(nearby, whole || this.summing);
      for (let k = 0; k < result.length; k++) result[k] += (weight * nearby[k]) / side;
    }
    return result;
  }

  /** The gradient at `point`. */
  private differentiate(out: Float64Array, whole: boolean): void {
    const { code, own, inputs } = this;
    out.fill(0);
    if (code.gradient) {
      this.named(() => code.gradient!(own, inputs, out));
      if (this.allowsCusps) this.steepenCusps(out);
      return;
    }
    const value = this.call();
    for (let k = 0; k < (whole ? out.length : own.length); k++) out[k] = this.partial(k, value).slope;
  }

  /** Code shows a cusp only on a bound, as an infinite slope that holds the coordinate there. */
  private steepenCusps(gradient: Float64Array): void {
    const { lower, upper } = this.player;
    this.own.forEach((u, j) => {
      if (gradient[j] === Infinity && u === lower[j]) gradient[j] = STEEP;
      if (gradient[j] === -Infinity && u === upper[j]) gradient[j] = -STEEP;
    });
  }

  private partial(k: number, value: number): Estimate {
    const { point, player } = this;
    const [at, lower, upper] = [point[k], player.lower[k] ?? -Infinity, player.upper[k] ?? Infinity];
    const moved = (t: number): number => {
      point[k] = Math.min(upper, Math.max(lower, at + t));
      return this.call();
    };
    const estimate = derivative(moved, value, Math.min(0, lower - at), Math.max(0, upper - at), Math.abs(at));
    point[k] = at;
    return estimate;
  }

  private call(): number {
    return this.named(() => {
      const value: unknown = this.code.value(this.own, this.inputs);
      if (typeof value !== 'number') throw new TypeError(`it must return a number, and returned ${typeof value}`);
      return value;
    });
  }

  private named<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`The cost of player ${this.player.name} failed: ${reason}`, { cause });
    }
  }
}
