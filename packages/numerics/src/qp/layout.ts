import type { Scope } from '../sets/box';
import type { Simplex } from '../sets/convex-set';
import type { Row } from '../sets/row';
import { fillReducingOrder } from '../sparse/ordering';
import { findLeader, type Pattern, transposed } from '../sparse/pattern';
import { splitLongColumns } from './long-columns';

/** Rows that share no coordinate with any others, apart from the coupling rows of the block above. */
export interface Block {
  /** Its coordinates are `from` to `to - 1`. */
  from: number;
  to: number;
  /** All its rows, in their order of elimination. */
  rows: Int32Array;
  /** The blocks that it falls into without its coupling rows, and the rows that are in none of those. */
  children: Block[];
  border: Int32Array;
}

/** So few rows are solved faster together than apart. */
const FEW_ROWS = 4;

/**
 * What follows from the pattern of a box's rows alone. The solver has its own coordinates, numbered block by block: the
 * caller's that some row reads, a slack for each rank-one term, and the copies of long columns. Its rows are the
 * caller's, then the sums of the simplices that those read, then the ties between copies.
 */
export class Layout {
  readonly matrix: Pattern;
  /** The first of the rows that tie copies. */
  readonly firstTie: number;
  /** For each coordinate: the caller's, or −1 for a slack; and its share of the weight, which copies divide. */
  readonly source: Int32Array;
  readonly share: Float64Array;
  /** Whether it stands for the caller's coordinate in the result, and has its bounds. */
  readonly primary: Uint8Array;
  readonly blocks: Block[] = [];
  /** All blocks as one. */
  readonly whole: Block;
  /** What no row reads. */
  readonly rest: Scope;
  /** The simplices that some row reads. */
  readonly simplices: Simplex[];

  constructor({ plain, simplices }: Scope, n: number, rows: Row[]) {
    const isRead = new Uint8Array(n);
    for (const { index } of rows) for (let k = 0; k < index.length; k++) isRead[index[k]] = 1;
    const isMixed = ({ start, size }: Simplex): boolean => isRead.subarray(start, start + size).includes(1);
    this.rest = { plain: plain.filter((j) => !isRead[j]), simplices: simplices.filter((one) => !isMixed(one)) };
    this.simplices = simplices.filter(isMixed);
    const given = gather(rows, this.simplices, n);
    const copies = splitLongColumns(given.pattern, given.count);
    const ties = copies.flatMap(({ previous }, k) => [previous, given.count + k]);
    const matrix = (this.matrix = withPairs(given.pattern, ties));
    const count = given.count + copies.length;
    this.firstTie = given.pattern.start.length - 1;

    const position = this.group(count, (i) => i >= rows.length || !rows[i].coupling);
    const size = this.blocks.at(-1)?.to ?? 0;
    for (let p = 0; p < matrix.index.length; p++) matrix.index[p] = position[matrix.index[p]];
    const order = new Int32Array(matrix.start.length - 1);
    this.blocks.reduce((at, block) => (order.set(block.rows, at), at + block.rows.length), 0);
    this.whole = { from: 0, to: size, rows: order, children: [], border: order };

    const parts = new Float64Array(count).fill(1);
    for (const { original } of copies) parts[original]++;
    [this.source, this.share, this.primary] = [new Int32Array(size), new Float64Array(size), new Uint8Array(size)];
    for (let j = 0; j < count; j++) {
      const at = position[j];
      if (at < 0) continue;
      const original = j < given.count ? j : copies[j - given.count].original;
      this.source[at] = original < n ? original : -1;
      this.share[at] = 1 / parts[original];
      this.primary[at] = +(j < n);
    }
  }

  /** Finds the blocks, and returns each coordinate's place in them, or −1. */
  private group(count: number, isOwn: (row: number) => boolean): Int32Array {
    const { start, index } = this.matrix;
    const position = new Int32Array(count).fill(-1);
    let placed = 0;
    const place = (rows: number[], children: Block[], border: number[], from = placed): Block => {
      for (const i of border) {
        for (let p = start[i]; p < start[i + 1]; p++) if (position[index[p]] < 0) position[index[p]] = placed++;
      }
      const order = Int32Array.from(rows);
      return { from, to: placed, rows: order, children, border: children.length ? Int32Array.from(border) : order };
    };
    const all = components(this.matrix, count, () => true);
    const isNested = (rows: number[]): boolean => rows.length > FEW_ROWS && rows.some(isOwn) && !rows.every(isOwn);
    const own = all.some(isNested) ? components(this.matrix, count, isOwn) : [];
    const leads = new Map(own.map((rows) => [rows[0], rows]));
    for (const rows of all) {
      const from = placed;
      const found = rows.filter((i) => leads.has(i)).sort((a, b) => a - b);
      const parts = found.length > 1 && isNested(rows) ? found : [];
      const children = parts.map((i) => place(leads.get(i)!, [], leads.get(i)!));
      this.blocks.push(place(rows, children, parts.length ? rows.filter((i) => !isOwn(i)) : rows, from));
    }
    return position;
  }
}

/** The rows' pattern, with a slack numbered from n at the end of each rank-one term, and then the simplices' sums. */
function gather(rows: Row[], simplices: Simplex[], n: number): { pattern: Pattern; count: number } {
  const start = new Int32Array(rows.length + simplices.length + 1);
  rows.forEach(({ index, source }, i) => (start[i + 1] = start[i] + index.length + +(source < 0)));
  simplices.forEach(({ size }, k) => (start[rows.length + k + 1] = start[rows.length + k] + size));
  const index = new Int32Array(start[start.length - 1]);
  let count = n;
  rows.forEach((row, i) => {
    index.set(row.index, start[i]);
    if (row.source < 0) index[start[i + 1] - 1] = count++;
  });
  simplices.forEach((simplex, k) => {
    for (let p = 0; p < simplex.size; p++) index[start[rows.length + k] + p] = simplex.start + p;
  });
  return { pattern: { start, index }, count };
}

function withPairs(pattern: Pattern, pairs: number[]): Pattern {
  if (pairs.length === 0) return pattern;
  const start = new Int32Array(pattern.start.length + pairs.length / 2);
  start.set(pattern.start);
  for (let i = pattern.start.length; i < start.length; i++) start[i] = start[i - 1] + 2;
  const index = new Int32Array(pattern.index.length + pairs.length);
  index.set(pattern.index);
  index.set(pairs, pattern.index.length);
  return { start, index };
}

/** Groups the rows that `keep` accepts by the coordinates that they share. Each group is in its order of elimination. */
function components(matrix: Pattern, count: number, keep: (row: number) => boolean): number[][] {
  const { start, index } = matrix;
  const total = start.length - 1;
  const leader = new Int32Array(total).map((_, i) => i);
  const find = (i: number): number => findLeader(leader, i);
  // Very long rows go last as they stand. They would fill in anyway, and make the ordering take quadratic time.
  const isShort = (i: number): boolean => start[i + 1] - start[i] <= Math.max(32, 2 * Math.sqrt(total));
  const [short, long]: number[][] = [[], []];
  const holder = new Int32Array(count).fill(-1);
  for (let i = 0; i < total; i++) {
    if (!keep(i)) continue;
    (isShort(i) ? short : long).push(i);
    for (let p = start[i]; p < start[i + 1]; p++) {
      if (holder[index[p]] < 0) holder[index[p]] = i;
      else leader[find(i)] = find(holder[index[p]]);
    }
  }
  const cliques = transposed(matrix, count, (i) => keep(i) && isShort(i));
  const groups: number[][] = [];
  const groupOf = new Int32Array(total).fill(-1);
  for (let i = 0; i < total; i++) if (keep(i) && groupOf[find(i)] < 0) groupOf[find(i)] = groups.push([]) - 1;
  for (const i of fillReducingOrder(cliques, total, short).concat(long)) groups[groupOf[find(i)]].push(i);
  return groups;
}
