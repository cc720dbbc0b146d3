import { diagonalOf, poll, type Hessian } from '@kyfan/numerics';
import type { Cost } from './cost';

type FullHessian = Required<Pick<Hessian, 'diagonal' | 'offDiagonal'>>;

/** Room for a Hessian with all its entries. Entry (i, j) below the diagonal is the one at i(i − 1)/2 + j. */
function newRoom(size: number): FullHessian {
  const count = (size * (size - 1)) / 2;
  const [row, column] = [new Int32Array(count), new Int32Array(count)];
  for (let i = 0, k = 0; i < size; i++) for (let j = 0; j < i; j++, k++) [row[k], column[k]] = [i, j];
  return { diagonal: new Float64Array(size), offDiagonal: { row, column, value: new Float64Array(count) } };
}

/** Gives the same room for a size each time. */
function keptRooms(): (size: number) => FullHessian {
  const rooms = new Map<number, FullHessian>();
  return (size) => rooms.get(size) ?? rooms.set(size, newRoom(size)).get(size)!;
}

/** A cost's Hessian has a room apart, since it is still in use while a dense copy of it is tested. */
const [roomFor, denseRoomFor] = [keptRooms(), keptRooms()];

/** The Hessian by the own coordinates, at the last point evaluated. The caller may change it; the next call overwrites it. */
export function hessianOf(cost: Cost, size: number): Hessian {
  if (!cost.sparse)
    return cost.degree <= 1 ? { diagonal: new Float64Array(size) } : byRows((i) => cost.row(i, false), roomFor(size));
  const hessian = cost.sparse.hessian();
  // The outer products of a least-squares fit hold more numbers than their sum does.
  const held = hessian.lowRank?.reduce((count, { row, slope }) => count + (slope === 0 ? 0 : row.index.length), 0) ?? 0;
  return held > (size * size) / 2 ? multipliedOut(hessian) : hessian;
}

/** A row-major symmetric matrix. The next call overwrites the result. */
export function fromDense(matrix: Float64Array, size: number): Hessian {
  return byRows((i) => matrix.subarray(i * size), denseRoomFor(size));
}

/** Row-major. */
export function denseMatrix(hessian: Hessian): Float64Array {
  const size = hessian.diagonal.length;
  const { diagonal, offDiagonal } = hessian.lowRank ? multipliedOut(hessian) : hessian;
  const matrix = new Float64Array(size * size);
  diagonal.forEach((entry, j) => (matrix[j * (size + 1)] = entry));
  offDiagonal?.value.forEach((entry, k) => {
    const [i, j] = [offDiagonal.row[k], offDiagonal.column[k]];
    matrix[i * size + j] = matrix[j * size + i] = entry;
  });
  return matrix;
}

function byRows(rowOf: (i: number) => Float64Array, hessian: FullHessian): Hessian {
  const { diagonal, offDiagonal } = hessian;
  let coupled = false;
  for (let i = 0, k = 0; i < diagonal.length; i++) {
    const row = rowOf(i);
    diagonal[i] = row[i];
    for (let j = 0; j < i; j++) coupled = (offDiagonal.value[k++] = row[j]) !== 0 || coupled;
  }
  return coupled ? hessian : { diagonal };
}

function multipliedOut(hessian: Hessian): Hessian {
  const room = roomFor(hessian.diagonal.length);
  const entries = room.offDiagonal.value.fill(0);
  diagonalOf(hessian, room.diagonal);
  const { offDiagonal, lowRank = [] } = hessian;
  offDiagonal?.value.forEach((entry, k) => {
    const i = Math.max(offDiagonal.row[k], offDiagonal.column[k]);
    entries[(i * (i - 1)) / 2 + Math.min(offDiagonal.row[k], offDiagonal.column[k])] = entry;
  });
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    poll();
    for (let k = 1; slope !== 0 && k < index.length; k++) {
      const first = (index[k] * (index[k] - 1)) >>> 1;
      const factor = slope * value[k];
      for (let l = 0; l < k; l++) entries[first + index[l]] += factor * value[l];
    }
  }
  return room;
}

/** Writes the cost's second derivative by each own coordinate, at the last point evaluated. */
export function curvaturesOf(cost: Cost, out: Float64Array): void {
  diagonalOf(cost.sparse?.hessian() ?? hessianOf(cost, out.length), out);
}
