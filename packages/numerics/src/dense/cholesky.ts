/**
 * The factor L of a positive definite L·Lᵀ, built a row at a time.
 * ml-matrix's cannot stop at the first failed pivot, and is no faster (the `dense` benchmark).
 */
export class Cholesky {
  /** The number of rows. Lower it to drop the last ones. */
  size = 0;
  private readonly packed: number[] = [];

  /**
   * Adds a row of the matrix, given up to its diagonal, and overwrites it. Returns the pivot as a share of the
   * diagonal entry; a pivot that rounding has consumed is replaced by a small positive one.
   */
  append(row: number[]): number {
    const { packed, size } = this;
    const offset = (size * (size + 1)) / 2;
    this.forward(row);
    let pivot = row[size];
    for (let k = 0; k < size; k++) {
      packed[offset + k] = row[k];
      pivot -= row[k] * row[k];
    }
    packed[offset + size] = Math.sqrt(Math.max(pivot, Number.EPSILON * row[size]));
    this.size++;
    return pivot / row[size];
  }

  /** b ← L⁻¹b */
  forward(b: number[]): void {
    const { packed, size } = this;
    for (let i = 0, at = 0; i < size; i++) {
      let sum = b[i];
      for (let k = 0; k < i; k++) sum -= packed[at++] * b[k];
      b[i] = sum / packed[at++];
    }
  }

  /** b ← L⁻ᵀb */
  backward(b: number[]): void {
    const { packed, size } = this;
    for (let i = size - 1, at = (size * (size + 1)) / 2 - 1; i >= 0; i--) {
      const value = (b[i] /= packed[at--]);
      for (let k = i - 1; k >= 0; k--) b[k] -= packed[at--] * value;
    }
  }
}
