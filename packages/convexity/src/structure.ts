import { isSemidefiniteMatrix } from '@kyfan/agent';
import type { PublicPlayer } from '@kyfan/game';
import { axpy, dot, norm } from '@kyfan/numerics';
import type { Jacobian } from './jacobian';

/** The relative error that rounding may leave in an entry. */
const ROUNDING = 1e-12;

/**
 * Whether Σ uₖaₖᵀ + aₖuₖᵀ is positive semidefinite, as it is in a Cournot market: each u lies in the span of the a,
 * and the small matrix that remains in an orthonormal basis of that span is semidefinite.
 */
function aggregatesAreMonotone({ lowRank }: Jacobian): boolean {
  const basis: Float64Array[] = [];
  const outside = (v: Float64Array): Float64Array | undefined => {
    const rest = v.slice();
    for (const q of basis.concat(basis)) axpy(-dot(q, rest), q, rest);
    const length = norm(rest);
    return length > ROUNDING * norm(v) ? rest.map((entry) => entry / length) : undefined;
  };
  for (const { a } of lowRank) {
    const q = outside(a);
    if (q) basis.push(q);
  }
  if (lowRank.some(({ u }) => outside(u))) return false;
  const size = basis.length;
  const small = new Float64Array(size * size);
  for (const { u, a } of lowRank) {
    const [us, as] = [u, a].map((v) => basis.map((q) => dot(q, v)));
    for (let i = 0, k = 0; i < size; i++) for (let j = 0; j < size; j++) small[k++] += us[i] * as[j] + as[i] * us[j];
  }
  return size === 0 || isSemidefiniteMatrix(small, size, []);
}

/** The position in S of entry (row, column), or −1. */
function find({ start, columns }: Jacobian, row: number, column: number): number {
  for (let low = start[row], high = start[row + 1] - 1; low <= high;) {
    const middle = (low + high) >> 1;
    if (columns[middle] === column) return middle;
    if (columns[middle] < column) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** Whether each player's block of S + Sᵀ − less·D outweighs the rest of its rows, measured in `length`. */
function blocksDominate(jacobian: Jacobian, less: number, players: PublicPlayer[], length: Float64Array): boolean {
  const { start, columns, entries, own } = jacobian;
  const burden = new Float64Array(length.length);
  for (const { offset, lower } of players) {
    for (let j = offset; j < offset + lower.length; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        const k = columns[p];
        if (k >= offset && k < offset + lower.length) continue;
        const mirror = find(jacobian, k, j);
        const size = Math.max(
          0,
          Math.abs(entries[p] + (mirror < 0 ? 0 : entries[mirror])) - ROUNDING * Math.abs(entries[p]),
        );
        burden[j] += (size * length[k]) / length[j];
        if (mirror < 0) burden[k] += (size * length[j]) / length[k];
      }
    }
  }
  return players.every(({ offset, lower: { length: size } }) => {
    const block = new Float64Array(size * size);
    for (let j = 0; j < size; j++) {
      block[j * (size + 1)] -= burden[offset + j];
      for (let p = start[offset + j]; p < start[offset + j + 1]; p++) {
        const k = columns[p] - offset;
        if (k < 0 || k >= size) continue;
        block[j * size + k] += entries[p] - less * own[p];
        block[k * size + j] += entries[p];
        block[j * (size + 1)] +=
          ROUNDING * (Math.abs(own[p]) + Math.abs(entries[p])) * (length[offset + k] / length[offset + j]);
      }
    }
    return isSemidefiniteMatrix(block, size, []);
  });
}

/** Whether its structure proves J + Jᵀ − less·D positive semidefinite, in time linear in its entries. */
export function isDominant(jacobian: Jacobian, less: number, players: PublicPlayer[], length: Float64Array): boolean {
  const lengths = [length.map(() => 1), length];
  return aggregatesAreMonotone(jacobian) && lengths.some((each) => blocksDominate(jacobian, less, players, each));
}
