import { isSemidefinite, isSemidefiniteMatrix } from '@kyfan/agent';
import type { PublicPlayer } from '@kyfan/game';
import { axpy, dot, firstFrom, norm, type SparseVector } from '@kyfan/numerics';
import type { RankOne } from './assembly';
import type { Jacobian } from './jacobian';

/** The relative error that rounding may leave in an entry. */
const ROUNDING = 1e-12;

/** The most operations spent on a basis for the terms of rank one. */
const ORTHOGONALIZING = 2e8;

/** Whether u is a multiple of a that is not negative, so that uaᵀ + auᵀ is positive semidefinite by itself. */
function isAligned({ u, a }: RankOne): boolean {
  const [us, as] = [Float64Array.from(u.value), Float64Array.from(a.value)];
  if (us.length !== as.length || us.some((_, p) => u.index[p] !== a.index[p])) return false;
  const [multiple, length] = [dot(us, as) / dot(as, as), norm(us)];
  axpy(-multiple, as, us);
  return multiple >= 0 && norm(us) <= ROUNDING * length;
}

/**
 * Whether the terms of rank one in J + Jᵀ − less·D add up to a positive semidefinite matrix, as they do in a Cournot
 * market. Either each does by itself, or each u lies in the span of the a, and the small matrix that remains in an
 * orthonormal basis of that span is semidefinite.
 */
function aggregatesAreMonotone({ lowRank: terms, start }: Jacobian, less: number): boolean {
  if (terms.every(isAligned)) return true;
  if (terms.length ** 2 * start.length > ORTHOGONALIZING) return false;
  const spread = ({ index, value }: SparseVector, factor: number): Float64Array => {
    const vector = new Float64Array(start.length - 1);
    for (let p = 0; p < index.length; p++) vector[index[p]] += factor * value[p];
    return vector;
  };
  const lowRank = terms.map(({ u, a, own }) => ({ u: spread(u, own ? 1 - less / 2 : 1), a: spread(a, 1) }));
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
  const p = firstFrom(columns, column, start[row], start[row + 1]);
  return p < start[row + 1] && columns[p] === column ? p : -1;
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
    const diagonal = burden.slice(offset, offset + size).map((entry) => -entry);
    const [row, column, value]: number[][] = [[], [], []];
    for (let j = offset; j < offset + size; j++) {
      for (
        let p = firstFrom(columns, offset, start[j], start[j + 1]);
        p < start[j + 1] && columns[p] < offset + size;
        p++
      ) {
        const k = columns[p];
        const mirror = find(jacobian, k, j);
        const entry = entries[p] - less * own[p] + (mirror < 0 ? 0 : entries[mirror]);
        diagonal[j - offset] += ROUNDING * (Math.abs(own[p]) + Math.abs(entries[p])) * (length[k] / length[j]);
        if (k === j) diagonal[j - offset] += entry;
        if (k === j || (k > j && mirror >= 0) || entry === 0) continue;
        row.push(j - offset);
        column.push(k - offset);
        value.push(entry);
      }
    }
    if (value.length === 0) return diagonal.every((entry) => entry >= 0);
    const offDiagonal = { row: Int32Array.from(row), column: Int32Array.from(column), value: Float64Array.from(value) };
    return isSemidefinite({ diagonal, offDiagonal }, []);
  });
}

/** Whether its structure proves J + Jᵀ − less·D positive semidefinite, in time linear in its entries. */
export function isDominant(jacobian: Jacobian, less: number, players: PublicPlayer[], length: Float64Array): boolean {
  const lengths = [length.map(() => 1), length];
  return aggregatesAreMonotone(jacobian, less) && lengths.some((each) => blocksDominate(jacobian, less, players, each));
}
