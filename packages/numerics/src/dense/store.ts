import { decimalGrid, scaledEntry } from './decimal-grid';
import { type DenseMatrix, shiftedEntries } from './dense-matrix';
import type { Arithmetic } from './lines';
import { maxNorm } from './vectors';

/** In the kernel's order. */
export const STORES = [Float64Array, Float32Array, Int32Array, Int16Array] as const;

/** How a large matrix is held: its entries times `scale`, in arrays of this type. */
export interface Store {
  Type: (typeof STORES)[number];
  scale: number;
}

export const DOUBLES: Store = { Type: Float64Array, scale: 1 };

function partsOf({ entries, shifts = [] }: DenseMatrix): Float64Array[] {
  return [entries, ...shifts.map(({ less }) => less)];
}

/**
 * A large product waits on memory, and integers are a half or a quarter of the bytes. Undefined unless the entries are
 * short decimals. A difference of those is one too, though its double may be off by a rounding: 0.3 − 0.1 counts as 0.2.
 */
export function asIntegers(matrix: DenseMatrix): Store | undefined {
  let [scale, entry, shift] = [1, 0, 0];
  for (const part of partsOf(matrix)) {
    const grid = decimalGrid(part);
    if (!grid) return undefined;
    scale = Math.max(scale, grid.scale);
    if (part === matrix.entries) entry = grid.largest / grid.scale;
    else shift = Math.max(shift, grid.largest / grid.scale);
  }
  const bound = Math.round((entry + shift) * scale);
  return bound < 2 ** 31 ? { Type: bound < 2 ** 15 ? Int16Array : Int32Array, scale } : undefined;
}

/** The scale is a power of two that brings the entries within the range of single precision. */
export function asSingles(matrix: DenseMatrix): Store {
  const largest = Math.max(...partsOf(matrix).map(maxNorm), 2 ** -1000);
  return { Type: Float32Array, scale: 2 ** -Math.round(Math.log2(largest)) };
}

/** What a sum of stored entries is to be divided by. */
export function divisor(scale: number, arithmetic: Arithmetic): number {
  return arithmetic === 'squares' ? scale * scale : scale;
}

/** The entries as the store holds them. */
export function storedEntries(matrix: DenseMatrix, { Type, scale }: Store): Float64Array {
  const entries = shiftedEntries(matrix);
  if (Type === Float64Array) return entries;
  return entries.map((entry) => (Type === Float32Array ? Math.fround(entry * scale) : scaledEntry(entry, scale)));
}
