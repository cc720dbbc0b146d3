import type { SparseVector } from '../sets/convex-set';

/** A symmetric matrix: a diagonal, entries off the diagonal, and terms slope·row·rowᵀ. */
export interface Hessian {
  diagonal: Float64Array;
  /**
   * `value[k]` stands at (`row[k]`, `column[k]`) and at its mirror image. List each pair once, in any order. Pass the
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
  const longer = new Float64Array(size).fill(1);
  longer.set(diagonal);
  return { diagonal: longer, offDiagonal: entries.finish(), lowRank: lowRank.filter(({ slope }) => !(slope < 0)) };
}

/** Multiplies the terms out, for a matrix that only they make definite. Undefined if the diagonal shows that it is not. */
export function expandTerms({ diagonal: bare, offDiagonal, lowRank = [] }: Hessian): Hessian | undefined {
  const diagonal = bare.slice();
  for (const { row, slope } of lowRank) {
    for (let k = 0; k < row.index.length; k++) diagonal[row.index[k]] += slope * row.value[k] ** 2;
  }
  if (lowRank.length === 0 || !diagonal.every((entry) => entry > 0)) return undefined;
  const entries = extensible(offDiagonal);
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    for (let k = 0; k < index.length; k++) {
      if (slope * value[k] === 0) continue;
      for (let l = 0; l < k; l++) if (value[l] !== 0) entries.add(index[k], index[l], slope * value[k] * value[l]);
    }
  }
  return { diagonal, offDiagonal: entries.finish() };
}
