import { type Pattern, transposed } from '../sparse/pattern';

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
  const columns = transposed(rows, count);
  const height = (j: number): number => columns.start[j + 1] - columns.start[j];
  // Each coordinate is shared out among its rows. Rows whose shares add up to little cannot all bind at once.
  const shares = new Float64Array(start.length - 1);
  for (let i = 0; i < shares.length; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) shares[i] += 1 / height(index[p]);
  }
  for (let j = 0; j < count; j++) {
    if (height(j) < LONG) continue;
    const holders = columns.index.subarray(columns.start[j], columns.start[j + 1]);
    let [rank, entries] = [0, 0];
    for (const i of holders) {
      rank += Math.min(1, shares[i]);
      entries += start[i + 1] - start[i];
    }
    const group = Math.max(GROUP, Math.ceil(entries / holders.length));
    if (rank < 4 * group) continue;
    let copy = j;
    holders.forEach((i, k) => {
      if (k > 0 && k % group === 0) copy = count + copies.push({ original: j, previous: copy }) - 1;
      index[index.indexOf(j, start[i])] = copy;
    });
  }
  return copies;
}
