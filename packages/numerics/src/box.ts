import type { Simplex } from './convex-set';

/**
 * Bounds and simplices: the sets whose projection has a closed form. The coordinates of a simplex add up to `total`,
 * and each has the lower bound 0 or, in a tangent cone, none.
 */
export class Box {
  /** Whether each coordinate of the last projection is off its bounds. */
  readonly free: Uint8Array;
  private readonly support: Int32Array;
  /** The runs [from, to) of coordinates outside the simplices. */
  private readonly runs: number[] = [0];

  constructor(
    readonly lower: Float64Array,
    readonly upper: Float64Array,
    readonly simplices: Simplex[],
    readonly total: number,
  ) {
    this.free = new Uint8Array(lower.length);
    this.support = new Int32Array(simplices.reduce((most, { size }) => Math.max(most, size), 0));
    for (const { start, size } of simplices.toSorted((a, b) => a.start - b.start)) this.runs.push(start, start + size);
    this.runs.push(lower.length);
  }

  project(v: Float64Array, out: Float64Array, metric: Float64Array): void {
    const { lower, upper, free, runs } = this;
    for (let r = 0; r < runs.length; r += 2) {
      for (let j = runs[r], end = runs[r + 1]; j < end; j++) {
        const value = v[j];
        out[j] = value <= lower[j] ? lower[j] : value >= upper[j] ? upper[j] : value;
        free[j] = value <= lower[j] || value >= upper[j] ? 0 : 1;
      }
    }
    for (const simplex of this.simplices) this.projectSimplex(simplex, v, out, metric);
  }

  derive(dv: Float64Array, out: Float64Array, metric: Float64Array): void {
    const { free } = this;
    for (let j = 0; j < free.length; j++) out[j] = free[j] ? dv[j] : 0;
    for (const { start, size } of this.simplices) {
      let sum = 0;
      let give = 0;
      for (let j = start; j < start + size; j++) {
        sum += out[j];
        give += free[j] / metric[j];
      }
      for (let j = start; j < start + size; j++) if (free[j]) out[j] -= sum / give / metric[j];
    }
  }

  /**
   * xⱼ = max(0, vⱼ − θ/cⱼ), by Michelot's method: solve for θ on the support, drop what falls to 0, and repeat.
   * Levels cⱼvⱼ count from that of the lightest coordinate in the support, so that a common offset cancels first.
   */
  private projectSimplex({ start, size }: Simplex, v: Float64Array, out: Float64Array, c: Float64Array): void {
    const { lower, free, support, total } = this;
    const end = start + size;
    // No coordinate of a true simplex exceeds 1, which bounds θ from below.
    let floor = -Infinity;
    if (total > 0) for (let j = start; j < end; j++) floor = Math.max(floor, c[j] * (v[j] - total));
    let count = 0;
    for (let j = start; j < end; j++) if (!(c[j] * v[j] < floor)) support[count++] = j;

    let lightest = 0;
    let level = 0;
    let lift = 0;
    for (let before = 0; count !== before && count > 0; ) {
      before = count;
      lightest = support[0];
      for (let k = 1; k < before; k++) if (c[support[k]] < c[lightest]) lightest = support[k];
      level = c[lightest] * v[lightest];
      let sum = 0;
      let give = 0;
      for (let k = 0; k < before; k++) {
        const j = support[k];
        const inverse = 1 / c[j];
        sum += (c[j] * v[j] - level) * inverse;
        give += inverse;
      }
      lift = (total - sum) / give;
      count = 0;
      for (let k = 0; k < before; k++) {
        const j = support[k];
        if (!(c[j] * v[j] - level + lift <= lower[j])) support[count++] = j;
      }
    }

    free.fill(0, start, end);
    let others = 0;
    for (let k = 0; k < count; k++) {
      const j = support[k];
      free[j] = 1;
      out[j] = (c[j] * v[j] - level + lift) / c[j];
      if (j !== lightest) others += out[j];
    }
    for (let j = start; j < end; j++) if (!free[j]) out[j] = 0;
    if (count > 0) out[lightest] = Math.max(lower[lightest], total - others + 0 * lift);
  }
}
