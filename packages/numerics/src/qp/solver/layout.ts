import type { int } from '../../portable';
import { copyOf, type Pattern } from '../../sparse/pattern';
import { components } from './components';
import { LongColumns } from './long-columns';

/** Rows that share no coordinate with any others, apart from the coupling rows of the block above. */
export class Block {
  private flat: Block | null = null;

  /**
   * Its coordinates are `from` to `to - 1`, and `rows` are all its rows, in their order of elimination. Without its
   * coupling rows it falls into `children`, and `border` has the rows that are in none of those.
   */
  constructor(
    readonly from: int,
    readonly to: int,
    readonly rows: Int32Array,
    readonly children: Block[],
    readonly border: Int32Array,
  ) {}

  /** The same without children. */
  undivided(): Block {
    if (this.flat === null) this.flat = leaf(this.from, this.to, this.rows);
    return this.flat!;
  }
}

const NO_CHILDREN: Block[] = [];

function leaf(from: int, to: int, rows: Int32Array): Block {
  return new Block(from, to, rows, NO_CHILDREN, rows);
}

/** So few rows are solved faster together than apart. */
const FEW_ROWS = 4;

/**
 * What follows from the pattern of the rows alone. The solver has its own coordinates, numbered block by block: the
 * caller's that some row reads, and the copies of long columns. Its rows are the caller's, then the ties between copies.
 */
export class Layout {
  readonly matrix: Pattern;
  /** For each coordinate: the caller's, and its share of the weight, which copies divide. */
  readonly source: Int32Array;
  readonly share: Float64Array;
  /** Whether it stands for the caller's coordinate in the result, and has its bounds. */
  readonly primary: Uint8Array;
  readonly blocks: Block[];
  /** All blocks as one. */
  readonly whole: Block;

  /** The rows read `count` coordinates, and `coupling` is 1 for those that tie parts together. It rewrites `given`. */
  constructor(given: Pattern, count: int, coupling: Uint8Array) {
    const columns = new LongColumns(given, count);
    const matrix = columns.tied();
    const partition = new Partition(matrix, columns.original.length, coupling);
    const position = partition.position;
    const size = partition.placed;
    for (let p = 0; p < matrix.index.length; p++) matrix.index[p] = position[matrix.index[p]];

    const source = new Int32Array(size);
    const share = new Float64Array(size);
    const primary = new Uint8Array(size);
    for (let j = 0; j < position.length; j++) {
      if (position[j] < 0) continue;
      const parts: number = columns.parts[columns.original[j]];
      source[position[j]] = columns.original[j];
      share[position[j]] = 1 / parts;
      primary[position[j]] = j < count ? 1 : 0;
    }
    this.matrix = matrix;
    this.source = source;
    this.share = share;
    this.primary = primary;
    this.blocks = partition.blocks;
    this.whole = partition.blocks.length === 1 ? partition.blocks[0] : leaf(0, size, partition.order);
  }
}

/** Finds the blocks, and each coordinate's place in them. */
class Partition {
  readonly blocks: Block[] = [];
  /** The rows, block by block. */
  readonly order: Int32Array;
  /** −1 for a coordinate that no row reads. */
  readonly position: Int32Array;
  placed: int = 0;
  private readonly isOwn: Uint8Array;
  /** The components without the coupling rows, and for each row the one that it leads, or −1. */
  private parts: Pattern | null = null;
  private readonly leads: Int32Array;

  constructor(
    private readonly matrix: Pattern,
    count: int,
    coupling: Uint8Array,
  ) {
    const isOwn = new Uint8Array(matrix.lists).fill(1);
    const all = components(matrix, count, isOwn);
    for (let i = 0; i < coupling.length; i++) isOwn[i] = 1 - coupling[i];
    this.isOwn = isOwn;
    this.order = all.index;
    this.position = new Int32Array(count).fill(-1);
    this.leads = new Int32Array(matrix.lists).fill(-1);
    for (let c = 0; c < all.lists; c++) this.blocks.push(this.blockOf(rowsOf(all, c)));
  }

  private blockOf(rows: Int32Array): Block {
    let coupled = 0;
    for (let r = 0; r < rows.length; r++) coupled += 1 - this.isOwn[rows[r]];
    if (rows.length <= FEW_ROWS || coupled === 0 || coupled === rows.length) return this.leafOf(rows);
    const parts = this.ownParts();
    const leaders: int[] = [];
    for (let r = 0; r < rows.length; r++) if (this.leads[rows[r]] >= 0) leaders.push(rows[r]);
    if (leaders.length === 1) return this.leafOf(rows);
    leaders.sort(ascending);
    const from = this.placed;
    const children: Block[] = [];
    for (let k = 0; k < leaders.length; k++) children.push(this.leafOf(rowsOf(parts, this.leads[leaders[k]])));
    const border = new Int32Array(coupled);
    for (let r = 0, k = 0; r < rows.length; r++) if (!this.isOwn[rows[r]]) border[k++] = rows[r];
    this.place(border);
    return new Block(from, this.placed, rows, children, border);
  }

  private leafOf(rows: Int32Array): Block {
    const from = this.placed;
    this.place(rows);
    return leaf(from, this.placed, rows);
  }

  private ownParts(): Pattern {
    if (this.parts !== null) return this.parts!;
    const parts = components(this.matrix, this.position.length, this.isOwn);
    for (let c = 0; c < parts.lists; c++) this.leads[parts.index[parts.start[c]]] = c;
    this.parts = parts;
    return parts;
  }

  private place(rows: Int32Array): void {
    const index = this.matrix.index;
    const position = this.position;
    for (let r = 0; r < rows.length; r++) {
      for (let p = this.matrix.start[rows[r]], end = this.matrix.start[rows[r] + 1]; p < end; p++) {
        if (position[index[p]] < 0) position[index[p]] = this.placed++;
      }
    }
  }
}

function ascending(a: int, b: int): int {
  return a - b;
}

function rowsOf(groups: Pattern, group: int): Int32Array {
  return copyOf(groups.index, groups.start[group], groups.start[group + 1]);
}
