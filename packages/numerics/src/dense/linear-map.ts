import { scaledEntry } from './decimal-grid';
import { type DenseMatrix, gridOf, readRow, shiftedEntries, survey } from './dense-matrix';
import { kernelCombine } from './kernel';
import { type Combine, type Lines, plainCombine, sparseCombine } from './lines';

/** Products with a fixed matrix B. All overwrite `out`, which must not overlap the input. */
export interface LinearMap {
  /** out = B·x */
  times(x: Float64Array, out: Float64Array): void;
  /** out = Bᵀ·y */
  transposeTimes(y: Float64Array, out: Float64Array): void;
  /** out = row i of B */
  row(i: number, out: Float64Array): void;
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
export function linearMap(matrix: DenseMatrix): LinearMap {
  let layOut: Layout | undefined;
  let ofColumns: Combine | undefined;
  let ofRows: Combine | undefined;
  return {
    times: (x, out) => (ofColumns ??= (layOut ??= chooseLayout(matrix))('columns'))(x, out),
    transposeTimes: (y, out) => (ofRows ??= (layOut ??= chooseLayout(matrix))('rows'))(y, out),
    row: (i, out) => readRow(matrix, i, out),
  };
}

type Layout = (lines: 'rows' | 'columns') => Combine;

function chooseLayout(matrix: DenseMatrix): Layout {
  const { rows, columns } = matrix;
  const size = rows * columns;
  let shifted: Float64Array | undefined;
  const plain = (lines: 'rows' | 'columns', entries = (shifted ??= shiftedEntries(matrix))): Lines =>
    lines === 'rows'
      ? { count: rows, length: columns, entries, lineStride: columns, entryStride: 1 }
      : { count: columns, length: rows, entries, lineStride: 1, entryStride: columns };
  if (size < SMALL) return (lines) => plainCombine(plain(lines));
  const found = survey(matrix);
  if (found.nonzeros < SPARSE * size)
    return (lines) => sparseCombine(plain(lines, shiftedEntries(matrix)), found.nonzeros);
  if (size < LARGE) return (lines) => plainCombine(plain(lines));

  // A large product waits on memory, and integers are a half or a quarter of the bytes.
  const grid = gridOf(matrix, found);
  if (!grid) return (lines) => kernelCombine(matrix, lines) ?? plainCombine(plain(lines));
  const { scale } = grid;
  return (lines) => {
    const scaled =
      kernelCombine(matrix, lines, grid) ??
      plainCombine(
        plain(
          lines,
          shiftedEntries(matrix).map((entry) => scaledEntry(entry, scale)),
        ),
      );
    if (scale === 1) return scaled;
    const length = lines === 'rows' ? columns : rows;
    return (weights, out) => {
      scaled(weights, out);
      for (let j = 0; j < length; j++) out[j] /= scale;
    };
  };
}
