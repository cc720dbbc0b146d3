import { CANCELLED } from '../sparse/scatter';
import type { Block, Layout } from './layout';

/**
 * A projection onto box ∩ rows in the solver's own coordinates, and a point λ of its dual. The primal point is x = P(u),
 * where u = v − C⁻¹Aᵀλ and P clips to the box. Steps update u and never recompute it, so each one also removes the last
 * one's rounding.
 */
export class DualState {
  /** A, by row. */
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
  /** Rises whenever A or C changes. */
  revision = 0;

  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** C and C⁻¹. */
  readonly metric: Float64Array;
  readonly give: Float64Array;
  readonly v: Float64Array;
  readonly u: Float64Array;
  readonly x: Float64Array;
  /** 1 where no bound holds x back. */
  readonly free: Uint8Array;

  /** A row is a·x <= bound, or a·x = bound. */
  readonly bound: Float64Array;
  readonly equality: Uint8Array;
  readonly multiplier: Float64Array;
  /** a·x − bound, which is the dual's gradient, and the size of its terms. */
  readonly residual: Float64Array;
  readonly scale: Float64Array;

  constructor({ matrix, source }: Layout) {
    const [n, m] = [source.length, matrix.start.length - 1];
    const vectors = (count: number, size: number): Float64Array[] =>
      Array.from({ length: count }, () => new Float64Array(size));
    this.start = matrix.start;
    this.column = matrix.index;
    this.value = new Float64Array(matrix.index.length);
    [this.lower, this.upper, this.metric, this.give, this.v, this.u, this.x] = vectors(7, n);
    [this.bound, this.multiplier, this.residual, this.scale] = vectors(4, m);
    this.free = new Uint8Array(n);
    this.equality = new Uint8Array(m);
  }

  /** Whether the row must hold with equality at the present multipliers. */
  binds(row: number): boolean {
    return this.equality[row] === 1 || this.multiplier[row] > 0;
  }

  clip(j: number): void {
    const low = this.lower[j];
    const high = this.upper[j];
    const at = this.u[j];
    const clipped = at < low ? low : at > high ? high : at;
    this.x[j] = clipped;
    this.free[j] = +(clipped === at) & +(low !== high);
  }

  clipAll(from: number, to: number): void {
    for (let j = from; j < to; j++) this.clip(j);
  }

  /** Forms u anew from the multipliers. */
  restart({ from, to, rows }: Block): void {
    const { u, v, multiplier } = this;
    for (let j = from; j < to; j++) u[j] = v[j];
    for (let r = 0; r < rows.length; r++) if (multiplier[rows[r]] !== 0) this.push(rows[r], multiplier[rows[r]], u);
  }

  /** out −= amount·C⁻¹·row */
  push(row: number, amount: number, out: Float64Array): void {
    const { column, value, give } = this;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      out[column[p]] -= amount * value[p] * give[column[p]];
    }
  }

  /** row·motion, over the free coordinates. */
  rate(row: number, motion: Float64Array): number {
    const { column, value, free } = this;
    let sum = 0;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      sum += value[p] * motion[column[p]] * free[column[p]];
    }
    return sum;
  }

  /** Updates a row's residual and scale. The sum is compensated, so that its error does not grow with its length. */
  measure(row: number): void {
    const { x, column, value } = this;
    let sum = -this.bound[row];
    let lost = 0;
    let scale = Math.abs(sum) + 1e-290;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      const term = value[p] * x[column[p]];
      const next = sum + term;
      const added = next - sum;
      lost += sum - (next - added) + (term - added);
      sum = next;
      scale += Math.abs(term);
    }
    this.residual[row] = sum + lost;
    this.scale[row] = scale;
  }

  /**
   * A row whose terms are all 0 at the solution has no size of its own to round by. It borrows one from v, as far as the
   * `largest` coordinate of x bears that out. Any other row keeps the scale that was last measured.
   */
  borrowedScale(row: number, largest: number): number {
    const { v, column, value, free } = this;
    let sum = 0;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) {
      const size = Math.abs(v[column[p]]);
      sum += Math.abs(value[p]) * free[column[p]] * (Math.min(size, largest) / 4 + Number.EPSILON * (size + largest));
    }
    return this.scale[row] < CANCELLED * sum ? sum : this.scale[row];
  }
}
