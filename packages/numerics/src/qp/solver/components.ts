import type { int } from '../../portable';
import { fillReducingOrder } from '../../sparse/ordering';
import { copyOf, counting, findLeader, Pattern, transposed } from '../../sparse/pattern';

/** Groups the rows where `kept` is 1 by the `count` coordinates that they share. Each group is in its order of elimination. */
export function components(matrix: Pattern, count: int, kept: Uint8Array): Pattern {
  const leader = joinRows(matrix, count, kept);
  const order = eliminationOrder(matrix, count, kept);
  const groupOf = new Int32Array(matrix.lists).fill(-1);
  const start = new Int32Array(order.length + 1);
  let groups = 0;
  for (let i = 0; i < matrix.lists; i++) {
    if (!kept[i]) continue;
    const root = findLeader(leader, i);
    if (groupOf[root] < 0) groupOf[root] = groups++;
    start[groupOf[root]]++;
  }
  for (let g = 0; g < groups; g++) start[g + 1] += start[g];
  const rows = new Int32Array(order.length);
  for (let k = order.length - 1; k >= 0; k--) rows[--start[groupOf[findLeader(leader, order[k])]]] = order[k];
  return new Pattern(copyOf(start, 0, groups + 1), rows);
}

/** Gives rows that share a coordinate the same leader. */
function joinRows(matrix: Pattern, count: int, kept: Uint8Array): Int32Array {
  const leader = counting(matrix.lists);
  const holder = new Int32Array(count).fill(-1);
  for (let i = 0; i < matrix.lists; i++) {
    if (!kept[i]) continue;
    let root = i;
    for (let p = matrix.start[i], end = matrix.start[i + 1]; p < end; p++) {
      const j = matrix.index[p];
      if (holder[j] >= 0 && holder[j] !== root) {
        const other = findLeader(leader, holder[j]);
        leader[root] = other;
        root = other;
      }
      holder[j] = root;
    }
  }
  return leader;
}

/** Very long rows go last as they stand. They would fill in anyway, and make the ordering take quadratic time. */
function eliminationOrder(matrix: Pattern, count: int, kept: Uint8Array): Int32Array {
  const longest = Math.max(32, 2 * Math.sqrt(matrix.lists));
  const isShort = new Uint8Array(matrix.lists);
  const order = new Int32Array(matrix.lists);
  let size = 0;
  for (let i = 0; i < matrix.lists; i++) {
    if (!kept[i] || matrix.lengthOf(i) > longest) continue;
    isShort[i] = 1;
    order[size++] = i;
  }
  const short = fillReducingOrder(transposed(matrix, count, isShort), matrix.lists, copyOf(order, 0, size));
  for (let k = 0; k < size; k++) order[k] = short[k];
  for (let i = 0; i < matrix.lists; i++) if (kept[i] && !isShort[i]) order[size++] = i;
  return copyOf(order, 0, size);
}
