/** The rows of a dense matrix, or its columns: entry j of line i is `entries[i·lineStride + j·entryStride]`. */
export interface Lines {
  count: number;
  length: number;
  entries: Float64Array;
  lineStride: number;
  entryStride: number;
}

/** `rough` may work in single precision, and `squares` squares each term. */
export type Arithmetic = 'exact' | 'rough' | 'squares';

/** out = Σ weights[i]·line i, added in that order. A line whose weight is 0 is not read. */
export type Combine = (weights: Float64Array, out: Float64Array, arithmetic: Arithmetic) => void;

/** A rough sum adds this many lines in pairs before it adds them to the rest, which keeps its rounding small. */
export const GROUP = 8;

/** Reads the entries where they are. */
export function plainCombine(lines: Lines): Combine {
  const used: number[] = [];
  return (weights, out, arithmetic) => {
    let taken = 0;
    for (let i = 0; i < lines.count; i++) if (weights[i] !== 0) used[taken++] = i;
    for (let j = 0; j < lines.length; j++) out[j] = 0;
    ADD[arithmetic](lines, used, taken, weights, out);
  };
}

/** Adds the first `taken` of the lines that `used` lists. */
type Add = (lines: Lines, used: number[], taken: number, weights: Float64Array, out: Float64Array) => void;

const ADD: Record<Arithmetic, Add> = {
  exact({ length, entries, lineStride, entryStride }, used, taken, weights, out) {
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
  },

  rough({ length, entries, lineStride, entryStride }, used, taken, weights, out) {
    const { fround } = Math;
    const terms = new Float32Array(GROUP);
    for (let first = 0; first < taken; first += GROUP) {
      for (let j = 0; j < length; j++) {
        for (let k = 0, line = used[first]; k < GROUP; line = used[first + ++k])
          terms[k] = first + k < taken ? fround(weights[line]) * fround(entries[line * lineStride + j * entryStride]) : 0;
        for (let left = GROUP / 2; left >= 1; left /= 2)
          for (let k = 0; k < left; k++) terms[k] = terms[2 * k] + terms[2 * k + 1];
        out[j] = fround(out[j] + terms[0]);
      }
    }
  },

  squares({ length, entries, lineStride, entryStride }, used, taken, weights, out) {
    for (let k = 0; k < taken; k++) {
      const weight = weights[used[k]];
      for (let j = 0, at = used[k] * lineStride; j < length; j++, at += entryStride) {
        const term = weight * entries[at];
        out[j] += term * term;
      }
    }
  },
};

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
  return (weights, out, arithmetic) => {
    out.fill(0, 0, length);
    for (let i = 0, start = 0; i < count; start = ends[i++]) {
      const weight = weights[i];
      if (weight === 0) continue;
      for (let k = start, end = ends[i]; k < end; k++) {
        const term = weight * value[k];
        out[index[k]] += arithmetic === 'squares' ? term * term : term;
      }
    }
  };
}
