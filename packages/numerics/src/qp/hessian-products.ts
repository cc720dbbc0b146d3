import type { Hessian } from './hessian';

/** Writes the matrix's whole diagonal, with what its outer products add to it. */
export function diagonalOf({ diagonal, lowRank }: Hessian, out: Float64Array): void {
  for (let j = 0; j < diagonal.length; j++) out[j] = diagonal[j];
  if (!lowRank) return;
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    for (let k = 0; slope !== 0 && k < index.length; k++) out[index[k]] += slope * value[k] * value[k];
  }
}

export function multiply({ diagonal, offDiagonal, lowRank }: Hessian, v: Float64Array, out: Float64Array): void {
  for (let j = 0; j < diagonal.length; j++) out[j] = diagonal[j] * v[j];
  if (offDiagonal) {
    const { row, column, value } = offDiagonal;
    for (let k = 0; k < value.length; k++) {
      out[row[k]] += value[k] * v[column[k]];
      out[column[k]] += value[k] * v[row[k]];
    }
  }
  if (!lowRank) return;
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    let sum = 0;
    for (let k = 0; k < index.length; k++) sum += value[k] * v[index[k]];
    for (let k = 0; k < index.length; k++) out[index[k]] += slope * sum * value[k];
  }
}

/** The same with every term taken by its absolute value. */
export function multiplyTerms({ diagonal, offDiagonal, lowRank }: Hessian, v: Float64Array, out: Float64Array): void {
  for (let j = 0; j < diagonal.length; j++) out[j] = Math.abs(diagonal[j] * v[j]);
  if (offDiagonal) {
    const { row, column, value } = offDiagonal;
    for (let k = 0; k < value.length; k++) {
      out[row[k]] += Math.abs(value[k] * v[column[k]]);
      out[column[k]] += Math.abs(value[k] * v[row[k]]);
    }
  }
  if (!lowRank) return;
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    let sum = 0;
    for (let k = 0; k < index.length; k++) sum += Math.abs(value[k] * v[index[k]]);
    for (let k = 0; k < index.length; k++) out[index[k]] += Math.abs(slope * sum * value[k]);
  }
}

/** For each row, the sum of the squares of its terms, each times its column's weight. */
export function rowSquares({ diagonal, offDiagonal, lowRank }: Hessian, weights: Float64Array): Float64Array {
  const squares = (entries: ArrayLike<number>): Float64Array => Float64Array.from(entries, (entry) => entry * entry);
  const squared = {
    diagonal: squares(diagonal),
    offDiagonal: offDiagonal && { ...offDiagonal, value: squares(offDiagonal.value) },
    lowRank: lowRank?.map(({ row, slope }) => ({ row: { ...row, value: squares(row.value) }, slope: slope * slope })),
  };
  const out = new Float64Array(weights.length);
  multiply(squared, squares(weights), out);
  return out;
}

/** Sets every part that is not finite to 0. */
export function dropInfinite({ diagonal, offDiagonal, lowRank }: Hessian): void {
  const drop = (entries: Float64Array): void => {
    for (let k = 0; k < entries.length; k++) if (entries[k] - entries[k] !== 0) entries[k] = 0;
  };
  drop(diagonal);
  if (offDiagonal) drop(offDiagonal.value);
  if (!lowRank) return;
  for (const term of lowRank) {
    drop(term.row.value as Float64Array);
    if (!Number.isFinite(term.slope)) term.slope = 0;
  }
}

/**
 * A diagonal that is at least the matrix: each row's terms by their absolute values, in the columns where `counted` is 1.
 * It first sets the parts that are not finite to 0.
 */
export function diagonalBound(hessian: Hessian, counted = hessian.diagonal.map(() => 1)): Float64Array {
  const bound = new Float64Array(counted.length);
  dropInfinite(hessian);
  multiplyTerms(hessian, counted, bound);
  return bound;
}
