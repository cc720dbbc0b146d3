/** Row-major. */
export interface DenseMatrix {
  rows: number;
  columns: number;
  entries: Float64Array;
}

/** Products with a fixed matrix B. Both overwrite `out`, which must not overlap the input. */
export interface LinearMap {
  /** out = B·x */
  times(x: Float64Array, out: Float64Array): void;
  /** out = Bᵀ·y */
  transposeTimes(y: Float64Array, out: Float64Array): void;
}

export function linearMap({ rows, columns, entries }: DenseMatrix): LinearMap {
  return {
    times(x, out) {
      for (let i = 0; i < rows; i++) {
        let sum = 0;
        for (let j = 0; j < columns; j++) sum += entries[i * columns + j] * x[j];
        out[i] = sum;
      }
    },
    transposeTimes(y, out) {
      out.fill(0, 0, columns);
      for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) out[j] += entries[i * columns + j] * y[i];
    },
  };
}
