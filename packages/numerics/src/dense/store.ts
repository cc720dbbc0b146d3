import { decimalScale, scaledEntry } from './decimal-grid';
import { type DenseMatrix, shiftedEntries } from './dense-matrix';
import { type Arithmetic, COARSE } from './lines';

/** In the kernel's order. */
export const TYPES = [Float64Array, Float32Array, Int32Array, Int16Array] as const;

/** How a large matrix is held: its entries times `scale`, in arrays of this type. */
export interface Store {
  Type: (typeof TYPES)[number];
  scale: number;
}

/**
 * A large product waits on memory, so each arithmetic gets the fewest bytes that serve it. Short decimals are held as
 * integers. A difference of those is one too, though its double may be off by a rounding: 0.3 − 0.1 counts as 0.2.
 */
export function storesFor({ entries, shifts = [] }: DenseMatrix, largest: number): Record<Arithmetic, Store> {
  const parts = [entries, ...shifts.map(({ less }) => less)];
  const scale = parts.reduce((scale, part) => Math.max(scale, decimalScale(part)), 1);
  const whole = Math.round(largest * scale);
  // A power of two that brings the entries to 1 or below, and so within the range of single precision.
  const unit = 2 ** -Math.min(1024, Math.max(-1000, Math.ceil(Math.log2(largest))));
  const coarse: Store = { Type: Int16Array, scale: COARSE * unit };
  if (whole < 2 ** 31) {
    const exact: Store = { Type: whole < 2 ** 15 ? Int16Array : Int32Array, scale };
    return { exact, squares: exact, single: exact, coarse: whole <= COARSE ? exact : coarse };
  }
  const exact: Store = { Type: Float64Array, scale: 1 };
  return { exact, squares: exact, single: { Type: Float32Array, scale: unit }, coarse };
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
