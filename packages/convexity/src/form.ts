import { axpy, Cholesky, dot, norm, symmetricEigenvalues, type Random } from '@kyfan/numerics';
import type { Subspace } from './subspace';

export type Operator = (v: Float64Array, out: Float64Array) => void;

/** A symmetric operator on the directions that the feasible set spans, in lengths that make its terms about 1. */
export class Form {
  private readonly metric: Float64Array;

  constructor(
    private readonly operator: Operator,
    private readonly length: Float64Array,
    private readonly directions: Subspace,
  ) {
    this.metric = length.map((l) => l ** -2);
  }

  /** The feasible direction nearest to the scaled vector v, in the game's own units. */
  direction(v: Float64Array): Float64Array {
    const direction = v.map((entry, j) => entry * this.length[j]);
    this.directions.confine(direction, this.metric);
    return direction;
  }

  /** Whether it sends a random vector to 0, which only the zero operator does. */
  vanishes(tolerance: number, random: Random): boolean {
    const v = this.length.map(() => random.normal());
    return norm(this.times(v)) <= 0.01 * tolerance * norm(v);
  }

  /** The direction of least curvature that some steps of Lanczos's method find, if that curvature is below −tolerance. */
  searchNegative(steps: number, tolerance: number, random: Random): Float64Array | undefined {
    const basis: Float64Array[] = [];
    const [alpha, beta]: number[][] = [[], []];
    let next = this.confined(this.length.map(() => random.normal()));
    for (let size = norm(next); basis.length < steps && size > tolerance; size = norm(next)) {
      const q = next.map((entry) => entry / size);
      basis.push(q);
      beta.push(size);
      next = this.timesConfined(q);
      alpha.push(dot(q, next));
      for (const earlier of basis.slice(-2).concat(basis)) axpy(-dot(earlier, next), earlier, next);
    }
    const count = basis.length;
    if (count === 0 || !alpha.every(Number.isFinite)) return undefined;
    const tridiagonal = new Float64Array(count * count);
    alpha.forEach((entry, k) => (tridiagonal[k * (count + 1)] = entry));
    for (let k = 1; k < count; k++) tridiagonal[k * (count + 1) - 1] = tridiagonal[k * (count + 1) - count] = beta[k];
    const { values, vectors } = symmetricEigenvalues(tridiagonal);
    if (!(values[0] < -tolerance)) return undefined;
    const v = new Float64Array(this.length.length);
    basis.forEach((q, k) => axpy(vectors[0][k], q, v));
    return this.direction(v);
  }

  /** Factors the whole matrix plus `tolerance`. Returns a direction of curvature below −tolerance, if there is any. */
  factorNegative(tolerance: number): Float64Array | undefined {
    const size = this.length.length;
    const cholesky = new Cholesky();
    for (let i = 0; i < size; i++) {
      const v = new Float64Array(size).fill(1, i, i + 1);
      const row = Array.from(this.times(v).subarray(0, i + 1));
      row[i] += tolerance;
      const diagonal = row[i];
      if (cholesky.append(row) * diagonal > 0) continue;
      // With the row now L⁻¹ times itself, (−L⁻ᵀ·row, 1) has the failed pivot as its curvature.
      cholesky.size = i;
      cholesky.backward(row);
      for (let j = 0; j < i; j++) v[j] = -row[j];
      return this.direction(v);
    }
    return undefined;
  }

  private confined(v: Float64Array): Float64Array {
    return this.direction(v).map((entry, j) => entry / this.length[j]);
  }

  private times(v: Float64Array): Float64Array {
    return this.timesConfined(this.confined(v));
  }

  /** The same for a vector that is a feasible direction already. */
  private timesConfined(v: Float64Array): Float64Array {
    const image = new Float64Array(v.length);
    this.operator(
      v.map((entry, j) => entry * this.length[j]),
      image,
    );
    return this.confined(image.map((entry, j) => entry * this.length[j]));
  }
}
