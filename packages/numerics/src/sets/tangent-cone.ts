import { Box } from './box';
import type { SparseVector } from './convex-set';
import { Polyhedra } from '../qp/polyhedra';
import type { Region } from './region';
import { type Row, dotMagnitude, restrictionRow, sparseDot } from './row';
import { maxNorm } from '../dense/vectors';

/** A bound or a restriction is met when its slack is this small beside the numbers that make it up. */
const MET = 1e-13;

const NO_ROWS = { pulls: [], fixed: [], multipliers: /* @__PURE__ */ new Float64Array(0) };

/** Projects onto the tangent cones of a region. */
export class TangentCone {
  private readonly cone: Box;
  private readonly point: Float64Array;
  private readonly polyhedra: Polyhedra;
  private ones?: Float64Array;

  constructor(private readonly region: Region) {
    const { lower, whole } = region.box;
    this.cone = new Box(new Float64Array(lower.length), new Float64Array(lower.length), whole.simplices, 0);
    this.polyhedra = new Polyhedra(this.cone);
    this.point = new Float64Array(lower.length);
  }

  project(x: Float64Array, d: Float64Array, out: Float64Array, metric?: Float64Array): void {
    const { cone } = this;
    const largest = maxNorm(x);
    if (!(largest < Infinity)) return void out.fill(NaN);
    metric ??= this.ones ??= new Float64Array(x.length).fill(1);
    this.meetBounds(x, largest);
    const rows = { ...NO_ROWS, cuts: this.metRows(x, largest) };
    this.point.set(d);
    if (rows.cuts.length > 0) this.polyhedra.for(rows).project(cone, rows, this.point, metric, out);
    else cone.project(cone.whole, this.point, out, metric);
  }

  private meetBounds(x: Float64Array, largest: number): void {
    const { cone } = this;
    const { lower, upper, whole } = this.region.box;
    for (const j of whole.plain) {
      // A bound of 0 has no size of its own to round by; the range between two bounds lends it one.
      const range = upper[j] - lower[j];
      const rounding = MET * Math.max(Math.abs(x[j]), range < Infinity ? Math.min(range, largest) : 0);
      cone.lower[j] = x[j] - lower[j] <= rounding ? 0 : -Infinity;
      cone.upper[j] = upper[j] - x[j] <= rounding ? 0 : Infinity;
    }
    for (const { start, size } of whole.simplices) {
      for (let j = start; j < start + size; j++) cone.lower[j] = x[j] <= MET ? 0 : -Infinity;
    }
  }

  /** Linear rows that are not met stay, without a bound, so that the pattern is the same at every point. */
  private metRows(x: Float64Array, largest: number): Row[] {
    const rows: Row[] = [];
    for (const row of this.region.rows) {
      // A row whose terms are all 0 but for rounding has no size of its own.
      const terms = dotMagnitude(row, x) + Number.EPSILON * largest * maxNorm(row.value);
      const met = row.equality || row.bound - sparseDot(row, x) <= MET * terms;
      rows.push(restrictionRow(row, met ? 0 : Infinity, row.equality, row.source, row.coupling));
    }
    for (const { g, source, coupling } of this.region.curved) {
      const row = { index: g.index, value: g.gradient(x).slice() };
      if (-g.value(x) > MET * (dotMagnitude(row, x) || 0)) continue;
      rows.push(restrictionRow(finiteNormal(row), 0, false, source, coupling));
    }
    return rows;
  }
}

/** Where a gradient is infinite, as that of √x at 0, the normal points along its infinite entries. */
function finiteNormal({ index, value }: SparseVector & { value: Float64Array }): SparseVector {
  if (maxNorm(value) !== Infinity) return { index, value };
  return { index, value: value.map((entry) => (Number.isFinite(entry) ? 0 : Math.sign(entry))) };
}
