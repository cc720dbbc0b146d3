import { scaledEntry } from './decimal-grid';
import { maxNorm } from './vectors';

/** The rows of a dense matrix, or its columns: entry j of line i is `entries[i·lineStride + j·entryStride]`. */
export interface Lines {
  count: number;
  length: number;
  entries: Float64Array;
  lineStride: number;
  entryStride: number;
}

/**
 * How right a product has to be. With a large matrix, each takes about half the time of the one before.
 *
 * - `single`: to 7 digits of its terms. The weights must be within the range of single precision.
 * - `coarse`: to 3 digits of the largest entry times the weights' norm, or 2 if there are thousands of weights.
 */
export type Precision = 'exact' | 'single' | 'coarse';

/** `squares` squares each term. `coarse` needs entries that are integers, and no larger than `COARSE`. */
export type Arithmetic = Precision | 'squares';

export const COARSE = 2 ** 12;

/** out = Σ weights[i]·line i, added in that order. A line whose weight is 0 is not read. */
export type Combine = (weights: Float64Array, out: Float64Array, arithmetic: Arithmetic) => void;

/** A sum in single precision adds this many lines in pairs before it adds them to the rest, which keeps its rounding small. */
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

  single({ length, entries, lineStride, entryStride }, used, taken, weights, out) {
    const { fround } = Math;
    const term = (k: number, j: number): number =>
      k < taken ? fround(fround(weights[used[k]]) * fround(entries[used[k] * lineStride + j * entryStride])) : 0;
    for (let first = 0; first < taken; first += GROUP) {
      for (let j = 0; j < length; j++) {
        let sum = 0;
        for (let k = first; k < first + GROUP; k += 2) sum = fround(sum + fround(term(k, j) + term(k + 1, j)));
        out[j] = fround(out[j] + sum);
      }
    }
  },

  /** The weights are rounded to 16-bit integers, so small that no sum needs more than 32 bits. */
  coarse(lines, used, taken, weights, out) {
    const most = Math.min(2 ** 15, 2 ** 31 / COARSE / (GROUP * Math.ceil(taken / GROUP))) - 1;
    const scale = most / maxNorm(weights.subarray(0, lines.count));
    const rounded = weights.map((weight) => scaledEntry(weight, scale));
    ADD.exact(lines, used, taken, rounded, out);
    for (let j = 0; j < lines.length; j++) out[j] /= scale;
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
