import type { Box, Scope } from '../sets/box';
import type { Row } from '../sets/row';

/** Rows that share no coordinate or simplex with those of any other block. */
export interface Block {
  scope: Scope;
  rows: number[];
}

/** So few rows are solved faster together than apart. */
export const FEW_ROWS = 12;

/** Groups of coordinates that rows tie together (union-find), with sums for the cost of factoring them. */
class Groups {
  private readonly parent: Int32Array;
  private readonly size: Float64Array;
  private readonly rows: Float64Array;
  /** Σ rows·size and Σ rows²·size over the groups. */
  linear = 0;
  quadratic = 0;

  constructor(box: Box) {
    const n = box.lower.length;
    this.parent = new Int32Array(n).map((_, j) => j);
    this.size = new Float64Array(n).fill(1);
    this.rows = new Float64Array(n);
    for (const { start, size } of box.whole.simplices) {
      this.parent.fill(start, start, start + size);
      this.size[start] = size;
    }
  }

  find(j: number): number {
    const { parent } = this;
    while (parent[j] !== j) j = parent[j] = parent[parent[j]];
    return j;
  }

  tie({ index }: Row): void {
    const root = this.find(index[0]);
    this.count(root, -1);
    for (let k = 1; k < index.length; k++) {
      const other = this.find(index[k]);
      if (other === root) continue;
      this.count(other, -1);
      this.parent[other] = root;
      this.size[root] += this.size[other];
      this.rows[root] += this.rows[other];
    }
    this.rows[root]++;
    this.count(root, 1);
  }

  private count(root: number, sign: number): void {
    this.linear += sign * this.rows[root] * this.size[root];
    this.quadratic += sign * this.rows[root] ** 2 * this.size[root];
  }
}

/**
 * Splits the rows into independent blocks and those across them. The shortest rows go into blocks: as many as make
 * the factorization cheapest, Σ (rows of the block + rows across)²·coordinates, if that saves most of the work.
 */
export function partition(box: Box, rows: Row[]): { blocks: Block[]; across: number[] } {
  const all = rows.map((_, i) => i);
  if (rows.length <= FEW_ROWS) return { blocks: [], across: all };
  const n = box.lower.length;
  const order = all.filter((i) => rows[i].index.length > 0).sort((a, b) => rows[a].index.length - rows[b].index.length);

  let groups = new Groups(box);
  let best = 0;
  let least = (order.length ** 2 * n) / 16;
  order.forEach((i, k) => {
    groups.tie(rows[i]);
    const across = order.length - k - 1;
    const cost = groups.quadratic + 2 * across * groups.linear + across ** 2 * n;
    if (cost < least) [best, least] = [k + 1, cost];
  });

  groups = new Groups(box);
  const inside = order.slice(0, best);
  for (const i of inside) groups.tie(rows[i]);
  const blocks = new Map<number, Block>();
  for (const i of inside) {
    const root = groups.find(rows[i].index[0]);
    const block = blocks.get(root);
    if (block) block.rows.push(i);
    else blocks.set(root, { scope: { plain: [], simplices: [] }, rows: [i] });
  }
  for (const j of box.whole.plain) blocks.get(groups.find(j))?.scope.plain.push(j);
  for (const simplex of box.whole.simplices) blocks.get(groups.find(simplex.start))?.scope.simplices.push(simplex);
  const placed = new Set(inside);
  return { blocks: [...blocks.values()], across: all.filter((i) => !placed.has(i)) };
}
