import type { Box } from './box';
import type { SmoothFunction } from './convex-set';
import { EmptySet } from './empty-set';
import { type Row, dotMagnitude, restrictionRow, sparseDot } from './row';
import { maxNorm } from './vectors';

/** g(x) <= 0 for a nonlinear g. */
export interface Curved {
  g: SmoothFunction;
  source: number;
  multiplier: number;
}

/** The term ½·Σ multiplier·(y − at)ᵀ∇²g(at)(y − at). */
export interface Curvature {
  at: Float64Array;
  curves: Curved[];
}

/** Writes to `out` where the objective, plus any curvature, is least on the box cut by `rows`. Sets their multipliers. */
export type Model = (rows: Row[], out: Float64Array, curvature?: Curvature) => void;

const MOST_STEPS = 1000;

/**
 * Sequential quadratic programming. A tangent plane of a convex function cuts off no feasible point, so earlier
 * planes are kept. They take the place of a line search far from the solution, and they prove a set empty.
 */
export function followCurves(
  { box, rows, curved }: { box: Box; rows: Row[]; curved: Curved[] },
  model: Model,
  pull: Float64Array,
  out: Float64Array,
): void {
  const y = new Float64Array(out.length);
  model(rows, y);
  if (curved.every(({ g }) => g.value(y) <= 0)) {
    for (const curve of curved) curve.multiplier = 0;
    return out.set(y);
  }

  const tracks = curved.map((curve) => new Track(curve, box));
  const defined = (point: Float64Array): boolean => tracks.every((track) => track.evaluate(point));
  let x = interiorPoint(box);
  let next: Float64Array = new Float64Array(out.length);
  let margin = 0.1;
  let leastStep = Infinity;
  let idle = 0;
  for (let steps = 0; steps < MOST_STEPS && maxNorm(y) < Infinity; steps++) {
    // Where a function is singular or undefined at y, stop short of y: by less and less, if that recurs.
    let share = 1;
    while (share > 0 && !defined(between(x, y, share, next))) {
      share = share === 1 ? 1 - margin : Math.min(share / 2, share * share);
    }
    if (share === 0) break;
    margin = share === 1 - margin ? Math.max(margin * margin, 1e-8) : 0.1;
    [x, next] = [next, x];

    const cuts = tracks.flatMap((track) => track.cut(x));
    model(rows.concat(cuts), y, { at: x, curves: curved.filter(({ multiplier }) => multiplier > 0) });

    let step = 0;
    let settled = true;
    let improving = false;
    for (const track of tracks) {
      step = Math.max(step, track.relativeStep(x, y, pull));
      settled = track.takeMultiplier() && track.violation <= 1e-14 && settled;
      improving ||= track.improving;
    }
    idle = improving || step < 0.9 * leastStep ? 0 : idle + 1;
    leastStep = Math.min(leastStep, step);
    const stalled = idle > 3 && step < 1e-7;
    if ((settled && step <= 1e-14) || stalled || (improving && step > 0 && step < 1e-24)) return out.set(y);
  }
  out.fill(NaN);
  for (const curve of curved) curve.multiplier = NaN;
}

/** One curved restriction, through the steps of one solve. */
class Track {
  /** g at the present point, as a share of the size of its terms. */
  violation = 0;
  /** Whether g is violated, but by clearly less than ever before. */
  improving = false;
  private leastValue = Infinity;
  private value = 0;
  private gradient?: Float64Array;
  private cuts: Row[] = [];
  /** How far rounding may have moved the newest cut. */
  private rounding = 0;

  constructor(
    private readonly curve: Curved,
    private readonly box: Box,
  ) {
    if (!(curve.multiplier > 0 && curve.multiplier < Infinity)) curve.multiplier = 0;
  }

  /** False where g, or a gradient that is needed, is not finite. */
  evaluate(x: Float64Array): boolean {
    const { g, multiplier } = this.curve;
    const { lower, upper } = this.box;
    this.value = g.value(x);
    this.gradient = undefined;
    if (this.value <= 0 && multiplier === 0) return true;
    if (!Number.isFinite(this.value)) return false;
    this.gradient = g.gradient(x).map((entry, k) => (lower[g.index[k]] === upper[g.index[k]] ? 0 : entry));
    return maxNorm(this.gradient) < 1e150;
  }

  /** Adds the tangent plane at the point last evaluated, and returns the planes worth keeping. */
  cut(x: Float64Array): Row[] {
    const { curve, gradient, value, cuts } = this;
    this.violation = 0;
    this.improving = false;
    if (!gradient) return cuts;
    const row = { index: curve.g.index, value: gradient };
    const scale = dotMagnitude(row, x);
    this.violation = value > 0 ? value / scale : 0;
    this.improving = this.violation > 1e-14 && value < 0.9 * this.leastValue;
    if (value > 0) this.leastValue = Math.min(this.leastValue, value);

    // The older planes step back, so that the newest holds the solution alone.
    if (cuts.length > 0) cuts[cuts.length - 1].bound += this.rounding;
    this.rounding = 1e-13 * (scale + Math.abs(value));
    const memory = Math.min(4 * gradient.length + 4, 100, 4 + 1e6 / gradient.length);
    this.cuts = cuts.filter((cut, k) => cut.multiplier > 0 || k >= cuts.length - memory);
    for (const cut of this.cuts) cut.multiplier = 0;
    const newest = restrictionRow(row, sparseDot(row, x) - value, false, curve.source);
    newest.multiplier = curve.multiplier;
    this.cuts.push(newest);
    return this.cuts;
  }

  /** Takes the multiplier from the planes, and returns whether it is about the one that the model assumed. */
  takeMultiplier(): boolean {
    const assumed = this.curve.multiplier;
    this.curve.multiplier = this.cuts.reduce((sum, cut) => sum + cut.multiplier, 0);
    return Math.abs(this.curve.multiplier - assumed) <= 1e-6 * assumed;
  }

  /** The largest change from x to y in a coordinate that g reads, as a share of that coordinate's size. */
  relativeStep(x: Float64Array, y: Float64Array, pull: Float64Array): number {
    const { index } = this.curve.g;
    const size = (j: number): number => Math.abs(x[j]) + Math.abs(y[j]) + Math.abs(pull[j]);
    let floor = Number.MIN_VALUE;
    for (let k = 0; k < index.length; k++) floor = Math.max(floor, 1e-8 * size(index[k]));
    let step = 0;
    for (let k = 0; k < index.length; k++) {
      step = Math.max(step, Math.abs(y[index[k]] - x[index[k]]) / (size(index[k]) || floor));
    }
    return step;
  }
}

function between(from: Float64Array, to: Float64Array, share: number, out: Float64Array): Float64Array {
  if (share === 1) out.set(to);
  else for (let j = 0; j < out.length; j++) out[j] = from[j] + share * (to[j] - from[j]);
  return out;
}

/** A point well inside the box, and positive where it may be, since logarithms and roots are defined there. */
function interiorPoint({ lower, upper, whole }: Box): Float64Array {
  const point = lower.map((low, j) => {
    const inset = Math.min((upper[j] - low) / 2, Math.max(1, 1e-3 * Math.min(Math.abs(low), Math.abs(upper[j]))));
    return Math.min(Math.max(1, low + inset), upper[j] - inset);
  });
  for (const { start, size } of whole.simplices) point.fill(1 / size, start, start + size);
  return point;
}
