import type { int } from '../../portable';
import { copyOf, Pattern } from '../../sparse/pattern';

/** A column with fewer entries is never split. */
const LONG = 32;
/** The fewest rows that share a copy. */
const GROUP: number = 6;

/**
 * A coordinate that stands in many short rows, as a capacity does in every scenario, would make A·Aᵀ dense. This gives
 * each few of those rows a copy of it (Vanderbei's splitting), numbered from `count`, and rewrites `rows` to use them.
 */
export class LongColumns {
  /** For each coordinate and then each copy, the coordinate that it stands for. */
  readonly original: int[] = [];
  /** For each coordinate, into how many it is split. */
  readonly parts: Int32Array;
  /** For each copy, the one before it in a chain. */
  private readonly previous: int[] = [];

  constructor(
    private readonly rows: Pattern,
    private readonly count: int,
  ) {
    this.parts = new Int32Array(count).fill(1);
    for (let j = 0; j < count; j++) this.original.push(j);
    if (rows.lists >= LONG) this.split(groupSizes(rows, count));
  }

  /** The rows, and after them a pair for each copy, which an equality must tie together. */
  tied(): Pattern {
    const rows = this.rows;
    const copies = this.previous.length;
    if (copies === 0) return rows;
    const start = copyOf(rows.start, 0, rows.start.length, rows.start.length + copies);
    const index = copyOf(rows.index, 0, rows.index.length, rows.index.length + 2 * copies);
    for (let k = 0, i = rows.lists; k < copies; k++, i++) {
      index[start[i]] = this.previous[k];
      index[start[i] + 1] = this.count + k;
      start[i + 1] = start[i] + 2;
    }
    return new Pattern(start, index);
  }

  private split(group: Int32Array): void {
    const index = this.rows.index;
    const seen = new Int32Array(this.count);
    const copy = new Int32Array(this.count);
    for (let p = 0; p < index.length; p++) {
      const j = index[p];
      if (group[j] === 0) continue;
      if (seen[j] === 0) copy[j] = j;
      else if (seen[j] % group[j] === 0) {
        this.previous.push(copy[j]);
        copy[j] = this.original.push(j) - 1;
        this.parts[j]++;
      }
      seen[j]++;
      index[p] = copy[j];
    }
  }
}

/** For each coordinate, how many rows are to share a copy, or 0 if it stays whole. */
function groupSizes(rows: Pattern, count: int): Int32Array {
  const index = rows.index;
  const height = new Float64Array(count);
  for (let p = 0; p < index.length; p++) height[index[p]] += 1;
  // Each coordinate is shared out among its rows. Rows whose shares add up to little cannot all bind at once.
  const rank = new Float64Array(count);
  const entries = new Float64Array(count);
  for (let i = 0; i < rows.lists; i++) {
    const first = rows.start[i];
    const end = rows.start[i + 1];
    let share: number = 0;
    for (let p = first; p < end; p++) share += 1 / height[index[p]];
    share = Math.min(1, share);
    for (let p = first; p < end; p++) {
      rank[index[p]] += share;
      entries[index[p]] += end - first;
    }
  }
  const group = new Int32Array(count);
  for (let j = 0; j < count; j++) {
    const size = Math.max(GROUP, Math.ceil(entries[j] / height[j]));
    if (height[j] >= LONG && rank[j] >= 4 * size) group[j] = size as int;
  }
  return group;
}
