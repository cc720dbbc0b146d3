import { decimalGrid, scaledEntry } from './decimal-grid';
import { kernelCombine } from './kernel';
import { type Combine, type Lines, plainCombine, sparseCombine } from './lines';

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

/** Below this many entries, a product costs too little to be worth a WebAssembly memory. */
const LARGE = 16_384;
/** Below this many, the sparse form is not worth its arrays. */
const SMALL = 1024;
/** The share of entries that are not 0 below which the sparse form is the faster. */
const SPARSE = 0.1;

/**
 * The entries must not change afterwards. B·x combines B's columns and Bᵀ·y its rows, so that both skip the zeros of
 * their input; each is laid out at its first use. Results are the same, bit for bit, with and without WebAssembly.
 */
export function linearMap({ rows, columns, entries }: DenseMatrix): LinearMap {
  let ofColumns: Combine | undefined;
  let ofRows: Combine | undefined;
  return {
    times(x, out) {
      ofColumns ??= layOut({ count: columns, length: rows, entries, lineStride: 1, entryStride: columns });
      ofColumns(x, out);
    },
    transposeTimes(y, out) {
      ofRows ??= layOut({ count: rows, length: columns, entries, lineStride: columns, entryStride: 1 });
      ofRows(y, out);
    },
  };
}

function layOut(lines: Lines): Combine {
  const { entries, length } = lines;
  let nonzeros = 0;
  for (let k = 0; k < entries.length; k++) nonzeros += +(entries[k] !== 0);
  if (nonzeros < SPARSE * entries.length && entries.length >= SMALL) return sparseCombine(lines, nonzeros);
  if (entries.length < LARGE) return plainCombine(lines);

  // A large product waits on memory, and integers are a half or a quarter of the bytes.
  const grid = decimalGrid(entries);
  if (!grid) return kernelCombine(lines) ?? plainCombine(lines);
  const { scale } = grid;
  const scaled =
    kernelCombine(lines, grid) ??
    plainCombine({ ...lines, entries: entries.map((entry) => scaledEntry(entry, scale)) });
  if (scale === 1) return scaled;
  return (weights, out) => {
    scaled(weights, out);
    for (let j = 0; j < length; j++) out[j] /= scale;
  };
}
