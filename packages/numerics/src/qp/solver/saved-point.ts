import type { DualState } from './dual-state';
import type { Block } from './layout';

/** A block's point in the dual, kept while a step from it is tried. */
export class SavedPoint {
  private readonly u: Float64Array;
  private readonly x: Float64Array;
  private readonly multiplier: Float64Array;

  constructor(private readonly state: DualState) {
    this.u = new Float64Array(state.n);
    this.x = new Float64Array(state.n);
    this.multiplier = new Float64Array(state.m);
  }

  save(block: Block): void {
    const rows = block.rows;
    for (let j = block.from; j < block.to; j++) {
      this.u[j] = this.state.u[j];
      this.x[j] = this.state.x[j];
    }
    for (let r = 0; r < rows.length; r++) this.multiplier[rows[r]] = this.state.multiplier[rows[r]];
  }

  /** Leaves x as it is, so the caller must clip u afterwards. */
  restore(block: Block): void {
    const rows = block.rows;
    for (let j = block.from; j < block.to; j++) this.state.u[j] = this.u[j];
    for (let r = 0; r < rows.length; r++) this.state.multiplier[rows[r]] = this.multiplier[rows[r]];
  }

  /** How far the dual has risen, from differences alone. The children's residuals must be up to date. */
  gainSince(block: Block): number {
    const state = this.state;
    const x = state.x;
    for (let r = 0; r < block.border.length; r++) {
      const row = block.border[r];
      if (state.multiplier[row] !== this.multiplier[row]) state.measure(row);
    }
    let gain: number = 0;
    for (let r = 0; r < block.rows.length; r++) {
      const row = block.rows[r];
      const change = state.multiplier[row] - this.multiplier[row];
      if (change !== 0) gain += change * state.residual[row];
    }
    for (let j = block.from; j < block.to; j++) {
      gain += state.metric[j] * (x[j] - this.x[j]) * ((x[j] + this.x[j]) / 2 - this.u[j]);
    }
    return gain;
  }
}
