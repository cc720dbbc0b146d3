import { padded } from '../dense/vectors';
import { poll } from '../poll';
import type { SparseVector } from '../sets/convex-set';
import { diagonalOf } from './hessian-products';

/** A symmetric matrix: a diagonal, entries off the diagonal, and terms slope·row·rowᵀ. */
export interface Hessian {
  diagonal: Float64Array;
  /**
   * `value[k]` stands at (`row[k]`, `column[k]`) and at its mirror image. A pair that comes again adds up. Pass the
   * same `row` and `column` from call to call, unchanged, and their analysis is kept.
   */
  offDiagonal?: Entries;
  /** Slopes have either sign. The same holds of each `row.index` as of the entries' positions. */
  lowRank?: { row: SparseVector; slope: number }[];
}

export interface Entries {
  row: Int32Array;
  column: Int32Array;
  value: Float64Array;
}

/** Lists that grow into `Entries`. */
function extensible(entries?: Entries): { add(i: number, j: number, entry: number): void; finish(): Entries } {
  const [row, column, value] = [entries?.row, entries?.column, entries?.value].map((list) => Array.from(list ?? []));
  return {
    add: (i, j, entry) => void (row.push(i), column.push(j), value.push(entry)),
    finish: () => ({ row: Int32Array.from(row), column: Int32Array.from(column), value: Float64Array.from(value) }),
  };
}

/** Adds up copies of matrices, without multiplying out their terms. */
export class HessianSum {
  private readonly diagonal: Float64Array;
  private readonly entries = extensible();
  private readonly lowRank: Required<Hessian>['lowRank'] = [];

  constructor(private readonly size: number) {
    this.diagonal = new Float64Array(size);
  }

  /** The part's coordinate k is the sum's `position[k]`, or else k. Those beyond the sum's size are left out. */
  add({ diagonal, offDiagonal, lowRank = [] }: Hessian, position?: ArrayLike<number>): this {
    const { size } = this;
    const at = (k: number): number => (position ? position[k] : k);
    for (let k = 0; k < diagonal.length; k++) if (at(k) < size) this.diagonal[at(k)] += diagonal[k];
    offDiagonal?.value.forEach((entry, k) => {
      const [i, j] = [at(offDiagonal.row[k]), at(offDiagonal.column[k])];
      if (entry !== 0 && i < size && j < size) this.entries.add(i, j, entry);
    });
    for (const { row, slope } of lowRank) {
      const kept = Array.from(row.index, (_, p) => p).filter((p) => row.value[p] !== 0 && at(row.index[p]) < size);
      if (slope === 0 || kept.length === 0) continue;
      kept.sort((p, q) => at(row.index[p]) - at(row.index[q]));
      const [index, value] = [new Int32Array(kept.map((p) => at(row.index[p]))), kept.map((p) => row.value[p])];
      this.lowRank.push({ row: { index, value: new Float64Array(value) }, slope });
    }
    return this;
  }

  finish(): Hessian {
    return { diagonal: this.diagonal, offDiagonal: this.entries.finish(), lowRank: this.lowRank };
  }
}

/**
 * Trades each term with a negative slope for one more coordinate t, with ½t² + t·√−slope·(row·x). The least of that over t
 * is the term's own energy, so the larger matrix is definite if the given one is, and it is as sparse.
 */
export function liftNegativeTerms(hessian: Hessian): Hessian {
  const { diagonal, offDiagonal, lowRank } = hessian;
  if (!lowRank?.some(({ slope }) => slope < 0)) return hessian;
  const entries = extensible(offDiagonal);
  let size = diagonal.length;
  for (const { row, slope } of lowRank) {
    if (!(slope < 0)) continue;
    for (let k = 0; k < row.index.length; k++) entries.add(row.index[k], size, Math.sqrt(-slope) * row.value[k]);
    size++;
  }
  return {
    diagonal: padded(diagonal, size, 1),
    offDiagonal: entries.finish(),
    lowRank: lowRank.filter(({ slope }) => !(slope < 0)),
  };
}

/** Multiplies the terms out, for a matrix that only they make definite. */
export function expandTerms(hessian: Hessian): Hessian {
  const { offDiagonal, lowRank = [] } = hessian;
  const diagonal = hessian.diagonal.slice();
  diagonalOf(hessian, diagonal);
  const entries = extensible(offDiagonal);
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    for (let k = 0; k < index.length; k++) {
      if (slope * value[k] === 0) continue;
      if (k % 64 === 63) poll();
      for (let l = 0; l < k; l++) if (value[l] !== 0) entries.add(index[k], index[l], slope * value[k] * value[l]);
    }
  }
  return { diagonal, offDiagonal: entries.finish() };
}
