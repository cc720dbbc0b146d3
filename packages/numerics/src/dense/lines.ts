/** The rows of a dense matrix, or its columns: entry j of line i is `entries[i·lineStride + j·entryStride]`. */
export interface Lines {
  count: number;
  length: number;
  entries: Float64Array;
  lineStride: number;
  entryStride: number;
}

/** out = Σ weights[i]·line i, added in that order. A line whose weight is 0 is not read. */
export type Combine = (weights: Float64Array, out: Float64Array) => void;

/** Reads the entries where they are, four lines at a time. */
export function plainCombine({ count, length, entries, lineStride, entryStride }: Lines): Combine {
  const used: number[] = [];
  return (weights, out) => {
    let taken = 0;
    for (let i = 0; i < count; i++) if (weights[i] !== 0) used[taken++] = i;
    for (let j = 0; j < length; j++) out[j] = 0;
    let k = 0;
    for (; k + 4 <= taken; k += 4) {
      const a = weights[used[k]];
      const b = weights[used[k + 1]];
      const c = weights[used[k + 2]];
      const d = weights[used[k + 3]];
      const toB = (used[k + 1] - used[k]) * lineStride;
      const toC = (used[k + 2] - used[k]) * lineStride;
      const toD = (used[k + 3] - used[k]) * lineStride;
      for (let j = 0, at = used[k] * lineStride; j < length; j++, at += entryStride) {
        out[j] = out[j] + a * entries[at] + b * entries[at + toB] + c * entries[at + toC] + d * entries[at + toD];
      }
    }
    for (; k < taken; k++) {
      const weight = weights[used[k]];
      for (let j = 0, at = used[k] * lineStride; j < length; j++, at += entryStride) out[j] += weight * entries[at];
    }
  };
}

/** Keeps only the `nonzeros` entries that are not 0, line by line (compressed sparse rows). */
export function sparseCombine({ count, length, entries, lineStride, entryStride }: Lines, nonzeros: number): Combine {
  const ends = new Int32Array(count);
  const index = new Int32Array(nonzeros);
  const value = new Float64Array(nonzeros);
  for (let i = 0, k = 0; i < count; i++) {
    for (let j = 0, at = i * lineStride; j < length; j++, at += entryStride) {
      if (entries[at] === 0) continue;
      index[k] = j;
      value[k++] = entries[at];
    }
    ends[i] = k;
  }
  return (weights, out) => {
    out.fill(0, 0, length);
    for (let i = 0, start = 0; i < count; start = ends[i++]) {
      const weight = weights[i];
      if (weight !== 0) for (let k = start, end = ends[i]; k < end; k++) out[index[k]] += weight * value[k];
    }
  };
}
