import { countNonzeros, type DenseMatrix, readRow, shiftedEntries } from './dense-matrix';
import { kernelCombine } from './kernel';
import { type Arithmetic, type Combine, type Lines, plainCombine, sparseCombine } from './lines';
import { asIntegers, asSingles, divisor, DOUBLES, type Store, storedEntries } from './store';

/**
 * Products with a fixed matrix B. All overwrite `out`, which must not overlap the input. A rough one is for inputs near 1
 * or below, such as mixes. With a large B it takes half the time, and is right to 7 digits of its terms.
 */
export interface LinearMap {
  /** out = B·x */
  times(x: Float64Array, out: Float64Array, isRough?: boolean): void;
  /** out = Bᵀ·y */
  transposeTimes(y: Float64Array, out: Float64Array, isRough?: boolean): void;
  /** outᵢ = Σⱼ (Bᵢⱼxⱼ)² */
  rowSquares(x: Float64Array, out: Float64Array): void;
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
  let columns: Combine | undefined;
  let rows: Combine | undefined;
  const ofColumns = (): Combine => (columns ??= (layOut ??= chooseLayout(matrix))('columns'));
  const ofRows = (): Combine => (rows ??= (layOut ??= chooseLayout(matrix))('rows'));
  return {
    times: (x, out, isRough) => ofColumns()(x, out, isRough ? 'rough' : 'exact'),
    transposeTimes: (y, out, isRough) => ofRows()(y, out, isRough ? 'rough' : 'exact'),
    rowSquares: (x, out) => ofColumns()(x, out, 'squares'),
    row: (i, out) => readRow(matrix, i, out),
  };
}

type Direction = 'rows' | 'columns';
type Layout = (direction: Direction) => Combine;

function linesOf({ rows, columns }: DenseMatrix, direction: Direction, entries: Float64Array): Lines {
  return direction === 'rows'
    ? { count: rows, length: columns, entries, lineStride: columns, entryStride: 1 }
    : { count: columns, length: rows, entries, lineStride: 1, entryStride: columns };
}

function chooseLayout(matrix: DenseMatrix): Layout {
  const size = matrix.rows * matrix.columns;
  const nonzeros = size < SMALL ? size : countNonzeros(matrix, SPARSE * size);
  if (nonzeros < SPARSE * size)
    return (direction) => sparseCombine(linesOf(matrix, direction, shiftedEntries(matrix)), nonzeros);
  if (size < LARGE) {
    const entries = shiftedEntries(matrix);
    return (direction) => {
      const combine = plainCombine(linesOf(matrix, direction, entries));
      return (weights, out, arithmetic) => combine(weights, out, arithmetic === 'rough' ? 'exact' : arithmetic);
    };
  }
  const integers = asIntegers(matrix);
  if (integers) return (direction) => storedCombine(matrix, direction, integers);
  let singles: Store | undefined;
  return (direction) => {
    let exact: Combine | undefined;
    let rough: Combine | undefined;
    const combineFor = (arithmetic: Arithmetic): Combine =>
      arithmetic === 'rough'
        ? (rough ??= storedCombine(matrix, direction, (singles ??= asSingles(matrix))))
        : (exact ??= storedCombine(matrix, direction, DOUBLES));
    return (weights, out, arithmetic) => combineFor(arithmetic)(weights, out, arithmetic);
  };
}

function storedCombine(matrix: DenseMatrix, direction: Direction, store: Store): Combine {
  const fast = kernelCombine(matrix, direction, store);
  if (fast) return fast;
  const lines = linesOf(matrix, direction, storedEntries(matrix, store));
  const combine = plainCombine(lines);
  return (weights, out, arithmetic) => {
    combine(weights, out, arithmetic);
    for (let j = 0; j < lines.length; j++) out[j] /= divisor(store.scale, arithmetic);
  };
}
