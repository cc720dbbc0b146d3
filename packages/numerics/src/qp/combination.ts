/** An entry this small beside the numbers that it was computed from is taken for an exact cancellation. */
export const CANCELLED = 1e-13;

/**
 * A combination of rows, as a sparse vector over a `DualState`'s columns: first Σ dᵢaᵢ, from position 0, and then
 * the coefficients dᵢ, from position `split`. Its arrays are reused, and hold `length` entries.
 */
export class Combination {
  readonly index: number[] = [];
  readonly value: number[] = [];
  /** The largest number that went into each entry, which bounds its rounding. */
  readonly magnitude: number[] = [];
  length = 0;
  split = 0;
  /** The position of the entry that is largest in the metric, among the free ones; −1 if they are all 0. */
  pivot = -1;

  dot(dense: Float64Array): number {
    const { index, value, length } = this;
    let sum = 0;
    for (let k = 0; k < length; k++) sum += value[k] * dense[index[k]];
    return sum;
  }

  addTo(dense: Float64Array, factor: number): void {
    const { index, value, length } = this;
    if (factor !== 0) for (let k = 0; k < length; k++) dense[index[k]] += factor * value[k];
  }

  /** Subtracts from `entries` the multiple of this that clears its pivot column. */
  eliminateFrom(entries: Float64Array, magnitudes: Float64Array): void {
    const { index, value, magnitude, length, pivot } = this;
    const column = index[pivot];
    if (Math.abs(entries[column]) > CANCELLED * magnitudes[column]) {
      const factor = entries[column] / value[pivot];
      const size = Math.abs(factor);
      const factorMagnitude = magnitudes[column] / Math.abs(value[pivot]);
      for (let k = 0; k < length; k++) {
        const j = index[k];
        entries[j] -= factor * value[k];
        const fromEntry = size * magnitude[k];
        const fromFactor = factorMagnitude * Math.abs(value[k]);
        if (fromEntry > magnitudes[j]) magnitudes[j] = fromEntry;
        if (fromFactor > magnitudes[j]) magnitudes[j] = fromFactor;
      }
    }
    entries[column] = 0;
  }

  /** Takes over what has not cancelled in `entries`, and clears them. `free` covers the coordinates only. */
  gather(
    columns: number[],
    entries: Float64Array,
    magnitudes: Float64Array,
    give: Float64Array,
    free: Uint8Array,
  ): void {
    const { index, value, magnitude } = this;
    let length = 0;
    let split = 0;
    let pivot = -1;
    let largest = 0;
    for (let k = 0; k < columns.length; k++) {
      const j = columns[k];
      const size = Math.abs(entries[j]);
      if (size > CANCELLED * magnitudes[j]) {
        const coordinate = j < free.length;
        const weighted = size * Math.sqrt(give[j]) * (coordinate ? free[j] : 1);
        if (weighted > largest) {
          largest = weighted;
          pivot = length;
        }
        index[length] = j;
        value[length] = entries[j];
        magnitude[length++] = magnitudes[j];
        if (coordinate) split = length;
      }
      entries[j] = magnitudes[j] = 0;
    }
    this.length = length;
    this.split = split;
    this.pivot = pivot;
  }

  /** Keeps the squares of a very long or short row in range. A power of two adds no rounding. */
  normalize(give: Float64Array): void {
    const { index, value, magnitude, length, pivot } = this;
    const unit = 2 ** -Math.round(Math.log2(Math.abs(value[pivot]) * Math.sqrt(give[index[pivot]])));
    if (unit > 1e-30 && unit < 1e30) return;
    for (let k = 0; k < length; k++) {
      value[k] *= unit;
      magnitude[k] *= unit;
    }
  }
}
