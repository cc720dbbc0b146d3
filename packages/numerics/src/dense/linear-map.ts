import { blockOf, type DenseMatrix, readRow, shiftedEntries, survey } from './dense-matrix';
import { kernelCombine } from './kernel';
import { type Arithmetic, type Combine, type Lines, plainCombine, type Precision, sparseCombine } from './lines';
import { divisor, type Store, storedEntries, storesFor } from './store';

/** Products with a fixed matrix B. All overwrite `out`, which must not overlap the input. */
export interface LinearMap {
  /** out = B·x */
  times(x: Float64Array, out: Float64Array, precision?: Precision): void;
  /** out = Bᵀ·y */
  transposeTimes(y: Float64Array, out: Float64Array, precision?: Precision): void;
  /** outᵢ = Σⱼ (Bᵢⱼxⱼ)² */
  rowSquares(x: Float64Array, out: Float64Array): void;
  /** out = row i of B */
  row(i: number, out: Float64Array): void;
  /** A copy of these rows and columns, in ascending order. Its exact and coarse products have the bits of B's. */
  block(rows: Int32Array, columns: Int32Array): LinearMap;
}

/** Below this many entries, a product costs too little to be worth a WebAssembly memory. */
const LARGE = 16_384;
/** Below this many, the sparse form is not worth its arrays. */
const SMALL = 1024;
/** The share of entries that are not 0 below which the sparse form is the faster. */
const SPARSE = 0.1;

type Direction = 'rows' | 'columns';
type Layout = (matrix: DenseMatrix, direction: Direction) => Combine;

/**
 * The entries must not change afterwards. B·x combines B's columns and Bᵀ·y its rows, so that both skip the zeros of
 * their input; each is laid out at its first use. Results are the same, bit for bit, with and without WebAssembly.
 */
export function linearMap(matrix: DenseMatrix): LinearMap {
  let layOut: Layout | undefined;
  return mapOf(matrix, (part, direction) => (layOut ??= chooseLayout(matrix))(part, direction));
}

function mapOf(matrix: DenseMatrix, layOut: Layout): LinearMap {
  let columns: Combine | undefined;
  let rows: Combine | undefined;
  const ofColumns = (): Combine => (columns ??= layOut(matrix, 'columns'));
  const ofRows = (): Combine => (rows ??= layOut(matrix, 'rows'));
  return {
    times: (x, out, precision = 'exact') => ofColumns()(x, out, precision),
    transposeTimes: (y, out, precision = 'exact') => ofRows()(y, out, precision),
    rowSquares: (x, out) => ofColumns()(x, out, 'squares'),
    row: (i, out) => readRow(matrix, i, out),
    block: (rows, columns) => mapOf(blockOf(matrix, rows, columns), layOut),
  };
}

function linesOf({ rows, columns }: DenseMatrix, direction: Direction, entries: Float64Array): Lines {
  return direction === 'rows'
    ? { count: rows, length: columns, entries, lineStride: columns, entryStride: 1 }
    : { count: columns, length: rows, entries, lineStride: 1, entryStride: columns };
}

/** The layout of a matrix, and of its blocks. */
function chooseLayout(matrix: DenseMatrix): Layout {
  const size = matrix.rows * matrix.columns;
  const { nonzeros, largest } = size < SMALL ? { nonzeros: size, largest: NaN } : survey(matrix);
  const isSparse = nonzeros < SPARSE * size;
  if (size >= LARGE && !isSparse) {
    const stores = storesFor(matrix, largest);
    return (part, direction) => storedCombine(part, direction, stores);
  }
  return (part, direction) => {
    const lines = linesOf(part, direction, shiftedEntries(part));
    const combine = isSparse ? sparseCombine(lines, nonzeros) : plainCombine(lines);
    return (weights, out, arithmetic) => combine(weights, out, arithmetic === 'squares' ? arithmetic : 'exact');
  };
}

function storedCombine(matrix: DenseMatrix, direction: Direction, stores: Record<Arithmetic, Store>): Combine {
  const laidOut = new Map<Store, Combine>();
  return (weights, out, arithmetic) => {
    const store = stores[arithmetic];
    if (!laidOut.has(store))
      laidOut.set(store, kernelCombine(matrix, direction, store) ?? withoutKernel(matrix, direction, store));
    laidOut.get(store)!(weights, out, arithmetic);
  };
}

function withoutKernel(matrix: DenseMatrix, direction: Direction, store: Store): Combine {
  const lines = linesOf(matrix, direction, storedEntries(matrix, store));
  const combine = plainCombine(lines);
  return (weights, out, arithmetic) => {
    combine(weights, out, arithmetic);
    for (let j = 0; j < lines.length; j++) out[j] /= divisor(store.scale, arithmetic);
  };
}
