import type { Simplex } from './convex-set';
import { projectSimplex } from './simplex';

/** Some of the coordinates: whole simplices, and those that belong to none. */
export interface Scope {
  plain: number[];
  simplices: Simplex[];
}

const choices = /* @__PURE__ */ new Float64Array(3);

/** Bounds and simplices: the sets whose projection has a closed form. */
export class Box {
  /** The face of the last projection: 1 for each coordinate that no bound holds back. */
  readonly free: Uint8Array;
  readonly whole: Scope;

  /** @param total What each simplex adds up to: 1, or 0 in a tangent cone. */
  constructor(
    readonly lower: Float64Array,
    readonly upper: Float64Array,
    simplices: Simplex[],
    readonly total: number,
  ) {
    this.free = new Uint8Array(lower.length);
    this.whole = { plain: [], simplices };
    for (const { start, size } of simplices) {
      this.free.fill(1, start, start + size);
      lower.fill(0, start, start + size);
      upper.fill(Infinity, start, start + size);
    }
    for (let j = 0; j < lower.length; j++) if (!this.free[j]) this.whole.plain.push(j);
  }

  /** Projects `u` to `x` in the metric `c`. May replace `u` by another point with the same projection. */
  project({ plain, simplices }: Scope, u: Float64Array, x: Float64Array, c: Float64Array): void {
    const { lower, upper, free } = this;
    for (let k = 0; k < plain.length; k++) {
      const j = plain[k];
      // Picked from a table, since a branch here is mispredicted about half the time.
      const low = (choices[0] = lower[j]);
      const value = (choices[1] = u[j]);
      const high = (choices[2] = upper[j]);
      const side = 1 - +(value < low) + +(value > high);
      x[j] = choices[side];
      free[j] = side & +(low !== high);
    }
    for (const simplex of simplices) projectSimplex(this, simplex, u, x, c);
  }

  /** Replaces a motion by its projection onto the face. */
  derive({ plain, simplices }: Scope, motion: Float64Array, c: Float64Array): void {
    const { free } = this;
    choices[0] = 0;
    for (let k = 0; k < plain.length; k++) {
      choices[1] = motion[plain[k]];
      motion[plain[k]] = choices[free[plain[k]]];
    }
    for (const simplex of simplices) {
      const { start, size } = simplex;
      const pivot = this.pivot(simplex, c);
      const level = c[pivot] * motion[pivot];
      let sum = 0;
      let give = 0;
      for (let j = start; j < start + size; j++) {
        motion[j] = free[j] ? (c[j] * motion[j] - level) / c[j] : 0;
        sum += motion[j];
        give += free[j] / c[j];
      }
      const lift = sum / give;
      for (let j = start; j < start + size; j++) if (free[j]) motion[j] -= lift / c[j];
    }
  }

  /** The lightest coordinate in a simplex's support: the one that makes up for the others' motion. */
  private pivot({ start, size }: Simplex, c: Float64Array): number {
    let pivot = start;
    let least = Infinity;
    for (let j = start; j < start + size; j++) {
      if (this.free[j] && c[j] < least) {
        least = c[j];
        pivot = j;
      }
    }
    return pivot;
  }
}
