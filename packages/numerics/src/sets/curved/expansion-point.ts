import type { Box } from '../box';

/** How much of the way to a singular bound each step leaves untravelled. */
const MARGIN = 0.01;

/** Chooses where to expand a function that may be singular on the bounds, or overflow far from its zeros. */
export class ExpansionPoint {
  /** The last point chosen, on the coordinates in `index`. */
  at?: Float64Array;

  constructor(
    private readonly index: ArrayLike<number>,
    private readonly box: Box,
    private readonly pull: Float64Array,
  ) {}

  /** Leaves in `x` a point that is `usable`, and `y` itself if it is. False if it finds none. */
  choose(y: Float64Array, x: Float64Array, usable: (x: Float64Array) => boolean): boolean {
    const { index, box } = this;
    const attempt = (coordinate: (j: number, k: number) => number): boolean => {
      for (let k = 0; k < index.length; k++) x[index[k]] = coordinate(index[k], k);
      if (!usable(x)) return false;
      this.at ??= new Float64Array(index.length);
      for (let k = 0; k < index.length; k++) this.at[k] = x[index[k]];
      return true;
    };

    if (attempt((j) => y[j])) return true;
    // The units are unknown, so a first point inside is sought at many depths.
    const depths = [1, 1e-3, 1e3, 1e-6, 1e6, 1e-12, 1e-24];
    if (!this.at && !depths.some((depth) => attempt((j) => inside(box, j, depth)))) return false;
    const from = this.at!.slice();
    const onBound = (j: number): boolean => y[j] === box.lower[j] || y[j] === box.upper[j];
    const short = (j: number, k: number): number => {
      const near = y[j] + MARGIN * (from[k] - y[j]);
      // Any nearer, and a step away from the bound would be lost in the rounding of the pull.
      return Math.abs(near - y[j]) > 1e-22 * Math.abs(this.pull[j]) + 1e-90 ? near : from[k];
    };
    if (attempt((j, k) => (onBound(j) ? short(j, k) : y[j]))) return true;
    for (let share = 0.5; share > 0; share *= share) {
      if (attempt((j, k) => from[k] + share * (y[j] - from[k]))) return true;
    }
    return false;
  }

  /** Whether `y` is much further from some bound. Near a singular one, Newton steps are tiny however far they must go. */
  escapedBy(y: Float64Array): boolean {
    const { index, box } = this;
    return this.at!.some((at, k) => {
      const j = index[k];
      const gap = Math.min(at - box.lower[j], box.upper[j] - at);
      return gap > 0 && Math.min(y[j] - box.lower[j], box.upper[j] - y[j]) > 1.1 * gap;
    });
  }
}

/** A value `depth` inside the bounds, and positive where it may be, since logarithms and roots are defined there. */
function inside({ lower, upper }: Box, j: number, depth: number): number {
  const inset = Math.min(depth, (upper[j] - lower[j]) / 2);
  return Math.min(Math.max(depth, lower[j] + inset), upper[j] - inset);
}
