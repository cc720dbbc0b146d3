import type { Hessian } from '../../qp/hessian';
import type { Box } from '../box';
import type { SmoothFunction } from '../convex-set';
import type { Curvature } from './curvature';
import { ExpansionPoint } from './expansion-point';
import { type Row, dotMagnitude, restrictionRow, sparseDot } from '../row';
import { maxNorm } from '../../dense/vectors';

/** g(x) <= 0 for a nonlinear g. */
export interface Curved {
  g: SmoothFunction;
  source: number;
  coupling?: boolean;
  multiplier: number;
}

const ROUNDING = 1e-14;
/** Rounding can look like an escape from a bound, so only so many are believed. */
const MOST_ESCAPES = 200;
/** The damping falls when a point that is `near` the boundary takes a step, above `noise`, that has not shrunk to `slow`. */
const DAMPING = { near: 1e-3, noise: 1e-10, slow: 0.1, fall: 0.01, least: 1e-12 };

/** What one solve has learnt of a curved restriction: its tangent planes, and how near they are to the solution. */
export class CurveModel {
  cuts: Row[] = [];
  private readonly point: ExpansionPoint;
  private value = 0;
  private gradient: Float64Array = new Float64Array(0);
  /** The last step found the restriction met and without a multiplier, and so did not expand it. */
  private slack = false;
  /** The gradient did not change in the last step. Near the origin, only this shows that the step was rounding. */
  private flat = false;
  /** How far rounding may have moved the newest cut. */
  private cutRounding = 0;
  /** The size of g's terms at the point, and g as a share of that. */
  private scale = 0;
  private violation = 0;
  private leastValue = Infinity;
  private leastStep = Infinity;
  /** The steps since either of those two last fell. */
  private idle = 0;
  private escapes = 0;
  /** See `Curvature.add`. */
  private damping = 1;
  private lastStep = Infinity;
  private largestCoordinate = Number.MIN_VALUE;

  constructor(
    private readonly curve: Curved,
    private readonly box: Box,
    private readonly pull: Float64Array,
  ) {
    this.point = new ExpansionPoint(curve.g.index, box, pull);
  }

  /** Adds a tangent plane and the curvature at `y`, or as near to it as g allows. False if g allows nowhere. */
  expandNear(y: Float64Array, x: Float64Array, curvature: Curvature): boolean {
    const { curve, cuts } = this;
    this.slack = curve.multiplier === 0 && curve.g.value(y) <= 0;
    if (this.slack) return true;
    if (!this.point.choose(y, x, (trial) => this.evaluate(trial))) return false;
    const { gradient, value } = this;
    const previous = cuts.at(-1)?.value;
    this.flat =
      previous !== undefined && gradient.every((entry, k) => Math.abs(entry - previous[k]) <= 1e-11 * Math.abs(entry));
    const row = { index: curve.g.index, value: gradient };
    const scale = (this.scale = dotMagnitude(row, x));
    this.violation = value > 0 ? value / scale : 0;
    // Where g is far steeper than before, the old multiplier would stand for a far greater force.
    const force = cuts.reduce((sum, cut) => (cut.multiplier > 0 ? sum + cut.multiplier * maxNorm(cut.value) : sum), 0);
    if (curve.multiplier > 0) curve.multiplier = Math.min(curve.multiplier, (2 * force) / maxNorm(gradient));
    if (curve.multiplier > 0) curvature.add(curve.g, x, gradient, curve.multiplier, this.damping);

    // The older planes step back, so that the newest holds the solution alone.
    if (cuts.length > 0) cuts[cuts.length - 1].bound += this.cutRounding;
    this.cutRounding = 1e-13 * (scale + Math.abs(value));
    const memory = Math.min(4 + 4 * gradient.length, 100, 4 + 1e6 / gradient.length);
    this.cuts = cuts.filter((cut, k) => cut.multiplier > 0 || k >= cuts.length - memory);
    for (const cut of this.cuts) cut.multiplier = 0;
    const newest = restrictionRow(row, sparseDot(row, x) - value, false, curve.source, curve.coupling);
    this.cuts.push({ ...newest, multiplier: curve.multiplier });
    return true;
  }

  /** Takes the multiplier from the planes, and tells whether the model was exact at its solution `y`, to rounding. */
  settledAt(y: Float64Array): boolean {
    const { curve, value, violation } = this;
    const assumed = curve.multiplier;
    curve.multiplier = this.cuts.reduce((sum, cut) => sum + cut.multiplier, 0);
    if (curve.multiplier === 0 && assumed === 0 && curve.g.value(y) <= 0) return true;
    if (this.slack) return false;

    const escaping = curve.multiplier > 0 && this.point.escapedBy(y) && this.escapes++ < MOST_ESCAPES;
    const step = escaping ? Infinity : this.relativeStep(y);
    if (violation < DAMPING.near && step > Math.max(DAMPING.noise, DAMPING.slow * this.lastStep))
      this.damping = Math.max(DAMPING.least, DAMPING.fall * this.damping);
    this.lastStep = step;
    const improving = violation > ROUNDING && value < 0.9 * this.leastValue;
    // A larger step starts the count anew: another restriction may have moved the point.
    const moving = escaping || (step > 1e-7 && !this.flat);
    this.idle = moving || improving || step < 0.9 * this.leastStep ? 0 : this.idle + 1;
    this.leastStep = moving ? step : Math.min(this.leastStep, step);
    if (value > 0) this.leastValue = moving ? value : Math.min(this.leastValue, value);
    const exact = step <= ROUNDING && violation <= ROUNDING && Math.abs(curve.multiplier - assumed) <= 1e-6 * assumed;

    // A set without interior has no multiplier, and the steps towards it only halve.
    return exact || (this.idle > 3 && (violation < 1e-6 || this.flat)) || step < 1e-24;
  }

  /** If g has no value at the solution, moves the coordinates to blame off their bounds, by a rounding's width. */
  keepDefined(y: Float64Array): void {
    const { g } = this.curve;
    if (Number.isFinite(g.value(y))) return;
    const gradient = g.gradient(y);
    const blamed = maxNorm(gradient) < Infinity ? undefined : gradient;
    this.point.at!.forEach((at, k) => {
      if (!Number.isFinite(blamed?.[k])) y[g.index[k]] = at;
    });
  }

  /** False where g or one of its derivatives is not finite. */
  private evaluate(x: Float64Array): boolean {
    const { g } = this.curve;
    const { lower, upper } = this.box;
    this.value = g.value(x);
    if (!Number.isFinite(this.value)) return false;
    const gradient = (this.gradient = g.gradient(x).slice());
    const fixed = (k: number): boolean => lower[g.index[k]] === upper[g.index[k]];
    let onBound = false;
    for (let k = 0; k < gradient.length; k++) {
      if (fixed(k)) gradient[k] = 0;
      else onBound ||= x[g.index[k]] === lower[g.index[k]] || x[g.index[k]] === upper[g.index[k]];
    }
    return maxNorm(gradient) < 1e100 && (!onBound || isFiniteUnless(fixed, g.hessian(x)));
  }

  /** The largest change in a coordinate from the point of expansion to `y`, as a share of that coordinate's size. */
  private relativeStep(y: Float64Array): number {
    const { gradient, scale, pull } = this;
    const { index } = this.curve.g;
    const at = this.point.at!;
    this.largestCoordinate = Math.max(this.largestCoordinate, maxNorm(at));
    let step = 0;
    for (let k = 0; k < index.length; k++) {
      const j = index[k];
      // A coordinate near 0 borrows a size from the others, as far as g shows their units to be alike.
      const own = Math.abs(y[j]) + Math.abs(pull[j]);
      const size = own + 1e-4 * Math.min(this.largestCoordinate, (own && scale / Math.abs(gradient[k])) || Infinity);
      if (y[j] !== at[k]) step = Math.max(step, Math.abs(y[j] - at[k]) / size);
    }
    return step;
  }
}

/** Whether every entry is finite, apart from the rows and columns that are `fixed`. */
function isFiniteUnless(fixed: (k: number) => boolean, { diagonal, offDiagonal, lowRank = [] }: Hessian): boolean {
  const passes = (entry: number, k: number, l: number): boolean => Number.isFinite(entry) || fixed(k) || fixed(l);
  return (
    diagonal.every((entry, k) => passes(entry, k, k)) &&
    (offDiagonal?.value.every((entry, p) => passes(entry, offDiagonal.row[p], offDiagonal.column[p])) ?? true) &&
    lowRank.every(({ row, slope }) => Array.from(row.index).every((k, p) => passes(slope * row.value[p], k, k)))
  );
}
