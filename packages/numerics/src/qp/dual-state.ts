import type { Box } from '../sets/box';
import type { Row } from '../sets/row';

/** Scratch for one level of nesting. The blocks of a level have no column in common, so they share it. */
export interface Level {
  saved: Float64Array;
  direction: Float64Array;
  motion: Float64Array;
  /** The box's face when the rows were factored. */
  factoredOn: Uint8Array;
}

/**
 * A point of the dual of a projection onto box ∩ rows. Its primal point is x = P(u), where u = v − C⁻¹Aᵀλ and P
 * projects onto the box. Steps update u and never recompute it, so each one also removes the last one's rounding.
 *
 * Arrays go by column: the n coordinates come first, and row i has the column n + i.
 */
export class DualState {
  readonly n: number;
  rows: Row[] = [];
  /** u, then λ. */
  readonly z: Float64Array;
  readonly x: Float64Array;
  readonly metric: Float64Array;
  /** 1/c, then the rows' softness. */
  readonly give: Float64Array;
  /** xⱼ is rounded in proportion to |xⱼ| + blurⱼ. */
  readonly blur: Float64Array;
  /** a·x − bound − softness·λ: the gradient of the dual. */
  readonly residual: Float64Array;
  /** The size of the terms in each residual. */
  readonly scale: Float64Array;
  /** The largest |z| so far. */
  readonly peak: Float64Array;
  /** Whether each row is in its face's working set. */
  readonly working: Uint8Array;
  /** Scratch for elimination, all 0 between uses. */
  readonly entries: Float64Array;
  readonly magnitudes: Float64Array;
  /** For derivatives: the changes of the rows' bounds and of their multipliers. */
  readonly shifts: Float64Array;
  readonly forces: Float64Array;
  readonly levels: [Level, Level];
  /** A solve ran out of steps. */
  failed = false;

  constructor(
    readonly box: Box,
    readonly capacity: number,
  ) {
    const n = (this.n = box.lower.length);
    const vector = (): Float64Array => new Float64Array(n + capacity);
    const level = (): Level => ({
      saved: vector(),
      direction: vector(),
      motion: vector(),
      factoredOn: new Uint8Array(n),
    });
    this.x = new Float64Array(n);
    this.metric = new Float64Array(n);
    this.blur = new Float64Array(n);
    this.z = vector();
    this.give = vector();
    this.residual = vector();
    this.scale = vector();
    this.peak = vector();
    this.working = new Uint8Array(n + capacity);
    this.entries = vector();
    this.magnitudes = vector();
    this.shifts = vector();
    this.forces = vector();
    this.levels = [level(), level()];
  }

  row(column: number): Row {
    return this.rows[column - this.n];
  }

  /** Whether the row must hold with equality at the present multipliers. */
  binds(column: number): boolean {
    return this.z[column] > 0 || this.row(column).equality;
  }

  /** Updates a row's residual and scale. The sum is compensated, so that its error does not grow with its length. */
  measure(column: number): void {
    const { x, blur } = this;
    const { index, value, bound, softness } = this.row(column);
    const stretch = softness * this.z[column];
    let sum = 0;
    let lost = 0;
    let scale = Math.abs(bound) + Math.abs(stretch) + 1e-290;
    for (let k = 0; k < index.length; k++) {
      const j = index[k];
      const term = value[k] * x[j];
      const next = sum + term;
      const added = next - sum;
      lost += sum - (next - added) + (term - added);
      sum = next;
      scale += Math.abs(term) + Math.abs(value[k]) * blur[j];
    }
    this.residual[column] = sum - bound - stretch + lost;
    this.scale[column] = scale;
  }

  /** Sets a multiplier, and moves u with it. */
  setMultiplier(column: number, multiplier: number): void {
    const { z, give } = this;
    const { index, value } = this.row(column);
    const change = multiplier - z[column];
    if (change === 0) return;
    for (let k = 0; k < index.length; k++) z[index[k]] -= change * value[k] * give[index[k]];
    this.peak[column] = Math.max(this.peak[column], Math.abs(z[column]), Math.abs(multiplier));
    z[column] = multiplier;
  }
}
