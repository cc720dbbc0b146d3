import type { int } from '../portable';

/** Lists of integers, one after another: list i is `index[start[i]]` to `index[start[i + 1] - 1]`. */
export class Pattern {
  constructor(
    readonly start: Int32Array,
    readonly index: Int32Array,
  ) {}

  get lists(): int {
    return this.start.length - 1;
  }

  lengthOf(list: int): int {
    return this.start[list + 1] - this.start[list];
  }
}

/** For each of `count` integers, the lists that hold it, ascending. Only lists where `kept` is 1 are counted. */
export function transposed(pattern: Pattern, count: int, kept: Uint8Array | null = null): Pattern {
  const start = pattern.start;
  const index = pattern.index;
  const first = new Int32Array(count + 1);
  for (let i = 0; i < pattern.lists; i++) {
    if (kept === null || kept[i]) for (let p = start[i], end = start[i + 1]; p < end; p++) first[index[p]]++;
  }
  for (let j = 0; j < count; j++) first[j + 1] += first[j];
  const holders = new Int32Array(first[count]);
  for (let i = pattern.lists - 1; i >= 0; i--) {
    if (kept === null || kept[i])
      for (let p = start[i], end = start[i + 1]; p < end; p++) holders[--first[index[p]]] = i;
  }
  return new Pattern(first, holders);
}

/** The member that stands for a set, where each member names another as its `leader` (union–find). */
export function findLeader(leader: Int32Array, member: int): int {
  while (leader[member] !== member) {
    leader[member] = leader[leader[member]];
    member = leader[member];
  }
  return member;
}

/** 0, 1, 2, … */
export function counting(length: int): Int32Array {
  const numbers = new Int32Array(length);
  for (let k = 0; k < length; k++) numbers[k] = k;
  return numbers;
}

/** The entries `from` to `to - 1` in an array of their own, which has room for `length`. */
export function copyOf(list: Int32Array, from: int, to: int, length: int = to - from): Int32Array {
  const copy = new Int32Array(length);
  for (let k = from; k < to; k++) copy[k - from] = list[k];
  return copy;
}

export function least(a: int, b: int): int {
  return a < b ? a : b;
}
