import { poll } from '../poll';
import { type Pattern, transposed } from './pattern';

/** Nodes by degree, in doubly linked lists. */
class Buckets {
  readonly degree: Int32Array;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(count: number) {
    this.head = new Int32Array(count + 1).fill(-1);
    [this.degree, this.next, this.previous] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  }

  insert(node: number, degree: number): void {
    const first = (this.next[node] = this.head[degree]);
    if (first >= 0) this.previous[first] = node;
    this.previous[node] = -1;
    this.head[degree] = node;
    this.degree[node] = degree;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    const [before, after] = [this.previous[node], this.next[node]];
    if (before >= 0) this.next[before] = after;
    else this.head[this.degree[node]] = after;
    if (after >= 0) this.previous[after] = before;
  }

  pop(): number {
    while (this.head[this.least] < 0) this.least++;
    const node = this.head[this.least];
    this.remove(node);
    return node;
  }
}

/**
 * An order of elimination that keeps a Cholesky factor sparse: the approximate minimum degree of Amestoy, Davis and
 * Duff. The matrix is given as a union of cliques, so that A·Aᵀ need not be formed. Orders only the `nodes` listed,
 * out of `count`, and the cliques hold no others.
 */
export function minimumDegree(cliques: Pattern, count: number, nodes: number[]): number[] {
  const given = cliques.start.length - 1;
  const { start, index: cliquesOf } = transposed(cliques, count);
  const end = start.slice(1);
  // Eliminating a node merges its cliques into a new one, which is numbered `given + node`.
  const merged = new Array<number[] | undefined>(count);
  const size = new Int32Array(given + count);
  const outside = new Int32Array(given + count);
  const seenAt = new Int32Array(given + count).fill(-1);
  const joinedAt = new Int32Array(count).fill(-1);
  for (let c = 0; c < given; c++) size[c] = cliques.start[c + 1] - cliques.start[c];
  const buckets = new Buckets(count);
  for (const node of nodes.toReversed()) {
    let degree = 0;
    for (let p = start[node]; p < end[node]; p++) degree += size[cliquesOf[p]] - 1;
    buckets.insert(node, Math.min(degree, nodes.length));
  }

  /** The pivot's neighbours. Empties its cliques. */
  function merge(pivot: number): number[] {
    const members: number[] = [];
    joinedAt[pivot] = pivot;
    for (let p = start[pivot]; p < end[pivot]; p++) {
      const c = cliquesOf[p];
      const list = c < given ? cliques.index : merged[c - given]!;
      const from = c < given ? cliques.start[c] : 0;
      for (let q = from; q < from + size[c]; q++) {
        if (joinedAt[list[q]] !== pivot) members.push(list[q]);
        joinedAt[list[q]] = pivot;
      }
      size[c] = 0;
      if (c >= given) merged[c - given] = undefined;
    }
    return members;
  }

  /** How many members each neighbouring clique has beyond the new one's. */
  function countOutside(pivot: number, members: number[]): void {
    for (const node of members) {
      for (let p = start[node]; p < end[node]; p++) {
        const c = cliquesOf[p];
        outside[c] = (seenAt[c] === pivot ? outside[c] : size[c]) - 1;
        seenAt[c] = pivot;
      }
    }
  }

  /** Drops the node's cliques that the new one covers, and counts its neighbours in the others. */
  function prune(node: number): number {
    let beyond = 0;
    let kept = start[node];
    for (let p = kept; p < end[node]; p++) {
      const c = cliquesOf[p];
      if (outside[c] <= 0) continue;
      beyond += outside[c];
      cliquesOf[kept++] = c;
    }
    end[node] = kept;
    return beyond;
  }

  const order: number[] = [];
  while (order.length < nodes.length) {
    if ((order.length & 15) === 0) poll();
    const pivot = buckets.pop();
    order.push(pivot);
    const members = merge(pivot);
    countOutside(pivot, members);
    const left: number[] = [];
    for (const node of members) {
      buckets.remove(node);
      const beyond = prune(node);
      // A node with no other neighbours can follow at once, without fill.
      (beyond === 0 ? order : left).push(node);
      if (beyond === 0) continue;
      cliquesOf[end[node]++] = given + pivot;
      buckets.insert(node, Math.min(Math.min(beyond, buckets.degree[node]) + members.length - 1, nodes.length));
    }
    merged[pivot] = left;
    size[given + pivot] = left.length;
  }
  return order;
}
