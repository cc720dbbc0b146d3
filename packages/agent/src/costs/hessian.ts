import type { Hessian } from '@kyfan/numerics';
import type { Cost } from './cost';

/** For each size, room for a Hessian with all its entries. */
const full = new Map<number, Required<Pick<Hessian, 'diagonal' | 'offDiagonal'>>>();

function fullHessian(size: number): Required<Pick<Hessian, 'diagonal' | 'offDiagonal'>> {
  const count = (size * (size - 1)) / 2;
  const [row, column] = [new Int32Array(count), new Int32Array(count)];
  for (let i = 0, k = 0; i < size; i++) for (let j = 0; j < i; j++, k++) [row[k], column[k]] = [i, j];
  return { diagonal: new Float64Array(size), offDiagonal: { row, column, value: new Float64Array(count) } };
}

/** The Hessian by the own coordinates, at the last point evaluated. The caller may change it; the next call overwrites it. */
export function hessianOf(cost: Cost, size: number): Hessian {
  if (cost.sparse) return cost.sparse.hessian();
  if (cost.degree <= 1) return { diagonal: new Float64Array(size) };
  return byRows((i) => cost.row(i, false), size);
}

/** A row-major symmetric matrix, in the same room as `hessianOf` uses. */
export function fromDense(matrix: Float64Array, size: number): Hessian {
  return byRows((i) => matrix.subarray(i * size), size);
}

/** Row-major. */
export function denseMatrix(hessian: Hessian): Float64Array {
  const size = hessian.diagonal.length;
  const [matrix, unit] = [new Float64Array(size * size), new Float64Array(size)];
  for (let i = 0; i < size; i++) multiply(hessian, unit.fill(0).fill(1, i, i + 1), matrix.subarray(i * size));
  return matrix;
}

function byRows(rowOf: (i: number) => Float64Array, size: number): Hessian {
  const hessian = full.get(size) ?? full.set(size, fullHessian(size)).get(size)!;
  const { diagonal, offDiagonal } = hessian;
  let coupled = false;
  for (let i = 0, k = 0; i < size; i++) {
    const row = rowOf(i);
    diagonal[i] = row[i];
    for (let j = 0; j < i; j++) coupled = (offDiagonal.value[k++] = row[j]) !== 0 || coupled;
  }
  return coupled ? hessian : { diagonal };
}

/** Writes the matrix's whole diagonal, with what its outer products add to it. */
export function diagonalOf({ diagonal, lowRank }: Hessian, out: Float64Array): void {
  for (let j = 0; j < diagonal.length; j++) out[j] = diagonal[j];
  if (!lowRank) return;
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    for (let k = 0; slope !== 0 && k < index.length; k++) out[index[k]] += slope * value[k] * value[k];
  }
}

/** Writes the cost's second derivative by each own coordinate, at the last point evaluated. */
export function curvaturesOf(cost: Cost, out: Float64Array): void {
  diagonalOf(hessianOf(cost, out.length), out);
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
