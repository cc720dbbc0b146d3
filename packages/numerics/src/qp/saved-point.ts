import type { DualState } from './dual-state';
import type { Block } from './layout';

/** A block's point in the dual, kept while a step from it is tried. */
export class SavedPoint {
  private readonly u: Float64Array;
  private readonly x: Float64Array;
  private readonly multiplier: Float64Array;

  constructor(private readonly state: DualState) {
    [this.u, this.x, this.multiplier] = [state.u.slice(), state.x.slice(), state.multiplier.slice()];
  }

  save({ from, to, rows }: Block): void {
    const { u, x, multiplier } = this.state;
    this.u.set(u.subarray(from, to), from);
    this.x.set(x.subarray(from, to), from);
    for (let r = 0; r < rows.length; r++) this.multiplier[rows[r]] = multiplier[rows[r]];
  }

  /** Leaves x as it is, so the caller must clip u afterwards. */
  restore({ from, to, rows }: Block): void {
    const { state } = this;
    state.u.set(this.u.subarray(from, to), from);
    for (let r = 0; r < rows.length; r++) state.multiplier[rows[r]] = this.multiplier[rows[r]];
  }

  /** How far the dual has risen, from differences alone. The children's residuals must be up to date. */
  gainSince({ from, to, rows, border }: Block): number {
    const { state } = this;
    const { x, multiplier, metric, residual } = state;
    for (const row of border) if (multiplier[row] !== this.multiplier[row]) state.measure(row);
    let gain = 0;
    for (let r = 0; r < rows.length; r++) {
      const change = multiplier[rows[r]] - this.multiplier[rows[r]];
      if (change !== 0) gain += change * residual[rows[r]];
    }
    for (let j = from; j < to; j++) gain += metric[j] * (x[j] - this.x[j]) * ((x[j] + this.x[j]) / 2 - this.u[j]);
    return gain;
  }
}
