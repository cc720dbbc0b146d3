import type { DualState } from './dual-state';
import type { Block } from './layout';

/** A residual this small beside its terms is rounding. */
export const ROUNDING = 4 * Number.EPSILON;
/** Rows that contradict each other by this little are taken to agree: their data were rounded too. */
export const FORGIVEN = 1e-12;

/** The rows that Newton's method treats as equalities: those that bind, and violated ones that have been admitted. */
export class WorkingSet {
  /**
   * Each working row's residual, or 0 if that is well within the row's `rounding`. Rows near that limit are corrected along
   * with the others, or each step's rounding would take a few of them over it.
   */
  readonly excess: Float64Array;
  readonly rounding: Float64Array;
  /** Rows that have no multiplier yet. */
  readonly admitted: Uint8Array;
  /** Rows that the others imply at the present point. */
  readonly implied: Uint8Array;
  tolerance = ROUNDING;
  /** The largest coordinate, once rows may borrow a scale from it, and until then −1. */
  private largest = -1;
  private readonly load: Int32Array;
  private readonly violated: number[] = [];

  constructor(private readonly state: DualState) {
    const m = state.bound.length;
    [this.excess, this.rounding] = [new Float64Array(m), new Float64Array(m)];
    [this.admitted, this.implied] = [new Uint8Array(m), new Uint8Array(m)];
    this.load = new Int32Array(state.x.length);
  }

  begin({ rows }: Block): void {
    this.tolerance = ROUNDING;
    this.largest = -1;
    for (let r = 0; r < rows.length; r++) this.admitted[rows[r]] = this.implied[rows[r]] = 0;
  }

  /** On a new face, implied rows may be independent. */
  recall({ border }: Block): void {
    for (let r = 0; r < border.length; r++) this.implied[border[r]] = 0;
  }

  /** After a step, admitted rows have a multiplier or must apply again. */
  forget({ border }: Block): void {
    for (let r = 0; r < border.length; r++) this.admitted[border[r]] = this.implied[border[r]] = 0;
  }

  has(row: number): boolean {
    return this.state.binds(row) || this.admitted[row] === 1;
  }

  /** Writes the working rows to `out` in their order of elimination, and counts them. */
  list({ rows }: Block, out: Int32Array): number {
    let count = 0;
    for (let r = 0; r < rows.length; r++) if (this.has(rows[r])) out[count++] = rows[r];
    return count;
  }

  /** Measures the working rows, and says whether they all hold. */
  measure(block: Block): boolean {
    const { border } = block;
    for (let r = 0; r < border.length; r++) if (this.has(border[r])) this.measureRow(border[r]);
    return this.holds(block);
  }

  /** Whether the working rows held when they were last measured, apart from the implied ones. */
  holds({ border }: Block): boolean {
    const { residual, scale } = this.state;
    let worst = 0;
    for (let r = 0; r < border.length; r++) {
      const row = border[r];
      if (this.has(row) && Math.abs(this.excess[row]) > this.rounding[row] && !this.implied[row]) {
        worst = Math.max(worst, Math.abs(residual[row]) / scale[row]);
      }
    }
    // Steps that only chase rounding must come to an end.
    if (worst > 0 && worst < 64 * this.tolerance) this.loosen();
    return worst === 0;
  }

  loosen(): void {
    this.tolerance = Math.min(1.5 * this.tolerance, FORGIVEN);
  }

  /** A block's children have made their rows hold. */
  excuse(children: Block[]): void {
    for (const { rows } of children) {
      for (let r = 0; r < rows.length; r++) {
        this.excess[rows[r]] = 0;
        this.rounding[rows[r]] = this.tolerance * this.state.scale[rows[r]];
      }
    }
  }

  /** Takes the point in x for the solution: admits the rows that it lies on, and frees the coordinates that it leaves free. */
  assumeFace(block: Block): void {
    const { state } = this;
    const { x, u, lower, upper, free, residual, scale } = state;
    const { from, to, rows } = block;
    this.begin(block);
    for (let r = 0; r < rows.length; r++) {
      const row = rows[r];
      if (state.binds(row) || state.bound[row] === Infinity) continue;
      state.measure(row);
      this.admitted[row] = +(residual[row] >= -FORGIVEN * scale[row]);
    }
    for (let j = from; j < to; j++) {
      free[j] = +(x[j] > lower[j]) & +(x[j] < upper[j]);
      x[j] = free[j] ? u[j] : Math.min(upper[j], Math.max(lower[j], x[j]));
    }
    for (let r = 0; r < rows.length; r++) if (this.has(rows[r])) this.measureRow(rows[r]);
  }

  /** Returns the row's excess. */
  measureRow(row: number): number {
    const { state, largest } = this;
    state.measure(row);
    if (largest >= 0) state.scale[row] = state.borrowedScale(row, largest);
    const residual = state.residual[row];
    this.rounding[row] = this.tolerance * state.scale[row];
    return (this.excess[row] = Math.abs(residual) <= this.rounding[row] / 4 ? 0 : residual);
  }

  /** From the next measurement on, rows may borrow a scale if the working ones then all hold. */
  relaxIfClose({ from, to, border }: Block): void {
    const { state, excess } = this;
    let largest = 0;
    for (let j = from; j < to; j++) largest = Math.max(largest, Math.abs(state.x[j]));
    for (let r = 0; r < border.length; r++) {
      const row = border[r];
      if (!this.has(row) || excess[row] === 0 || this.implied[row]) continue;
      if (Math.abs(excess[row]) > 16 * this.tolerance * state.borrowedScale(row, largest)) return;
    }
    this.largest = largest;
  }

  /**
   * Admits violated rows, the worst first, and says whether there were any. Rows on the same coordinates mostly cannot
   * all bind, so a row waits if each of its coordinates is in `most` of the newcomers already.
   */
  admit({ from, to, border }: Block, most: number): boolean {
    const { violated, load } = this;
    const { start, column, residual, scale, bound } = this.state;
    if (violated.length > 0) violated.length = 0;
    for (let r = 0; r < border.length; r++) {
      const row = border[r];
      if (!this.has(row) && bound[row] < Infinity && this.measureRow(row) > this.rounding[row]) violated.push(row);
    }
    if (violated.length <= most) {
      for (const row of violated) this.admitted[row] = 1;
      return violated.length > 0;
    }
    violated.sort((a, b) => residual[b] / scale[b] - residual[a] / scale[a] || a - b);
    load.fill(0, from, to);
    for (const row of violated) {
      let p = start[row];
      while (p < start[row + 1] && load[column[p]] >= most) p++;
      if (p > start[row] && p === start[row + 1]) continue;
      for (p = start[row]; p < start[row + 1]; p++) load[column[p]]++;
      this.admitted[row] = 1;
    }
    return true;
  }
}
