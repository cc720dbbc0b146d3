/** Lists of integers, one after another: list i is `index[start[i]]` to `index[start[i + 1] - 1]`. */
export interface Pattern {
  start: Int32Array;
  index: Int32Array;
}

/** For each of `count` integers, the lists that hold it, ascending. Only lists that `keep` accepts are counted. */
export function transposed({ start, index }: Pattern, count: number, keep?: (list: number) => boolean): Pattern {
  const first = new Int32Array(count + 2);
  const lists = start.length - 1;
  for (let i = 0; i < lists; i++) {
    if (!keep || keep(i)) for (let p = start[i]; p < start[i + 1]; p++) first[index[p] + 2]++;
  }
  for (let j = 0; j < count; j++) first[j + 2] += first[j + 1];
  const holders = new Int32Array(first[count + 1]);
  for (let i = 0; i < lists; i++) {
    if (!keep || keep(i)) for (let p = start[i]; p < start[i + 1]; p++) holders[first[index[p] + 1]++] = i;
  }
  return { start: first.subarray(0, count + 1), index: holders };
}

/** The member that stands for a set, where each member names another as its `leader` (union–find). */
export function findLeader(leader: Int32Array, member: number): number {
  while (leader[member] !== member) member = leader[member] = leader[leader[member]];
  return member;
}
