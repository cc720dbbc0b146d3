import type { Pattern } from '../sparse/pattern';

/** A column with fewer entries is never split. */
const LONG = 32;
/** The fewest rows that share a copy. */
const GROUP = 6;

/**
 * A coordinate that stands in many short rows, as a capacity does in every scenario, would make A·Aᵀ dense. This gives
 * each few of those rows a copy of it (Vanderbei's splitting), numbered from `count`, and rewrites `rows` to use them.
 * Returns for each copy its original, and the coordinate before it in a chain, to which an equality must tie it.
 */
export function splitLongColumns(rows: Pattern, count: number): { original: number; previous: number }[] {
  const { start, index } = rows;
  const copies: { original: number; previous: number }[] = [];
  if (start.length <= LONG) return copies;
  const height = new Int32Array(count);
  for (let p = 0; p < index.length; p++) height[index[p]]++;
  // Each coordinate is shared out among its rows. Rows whose shares add up to little cannot all bind at once.
  const [rank, entries] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < start.length - 1; i++) {
    let share = 0;
    for (let p = start[i]; p < start[i + 1]; p++) share += 1 / height[index[p]];
    for (let p = start[i]; p < start[i + 1]; p++) {
      rank[index[p]] += Math.min(1, share);
      entries[index[p]] += start[i + 1] - start[i];
    }
  }
  const split = new Map<number, { group: number; seen: number; copy: number }>();
  for (let j = 0; j < count; j++) {
    const group = Math.max(GROUP, Math.ceil(entries[j] / height[j]));
    if (height[j] >= LONG && rank[j] >= 4 * group) split.set(j, { group, seen: 0, copy: j });
  }
  for (let p = 0; p < index.length && split.size > 0; p++) {
    const column = split.get(index[p]);
    if (!column) continue;
    if (column.seen > 0 && column.seen % column.group === 0) {
      column.copy = count + copies.push({ original: index[p], previous: column.copy }) - 1;
    }
    column.seen++;
    index[p] = column.copy;
  }
  return copies;
}
