import { type Pattern, transposed } from './pattern';

/** The graph as cliques. Eliminating a node merges its cliques into a new one, which is numbered after the given ones. */
export class QuotientGraph {
  /** How many nodes each stands for. Nodes with the same cliques are merged, and an eliminated one stands for none. */
  readonly weight: Int32Array;
  /** How many neighbours a member of the newest clique has outside it, at most. */
  readonly beyond: Int32Array;
  private readonly given: number;
  private readonly cliquesOf: Pattern;
  private readonly end: Int32Array;
  private readonly merged: (number[] | undefined)[];
  /** The nodes that one stands for form a list. */
  private readonly next: Int32Array;
  private readonly last: Int32Array;
  /** By clique: its nodes, and those of them that are outside the newest clique. */
  private readonly size: Int32Array;
  private readonly outside: Int32Array;
  /** The last pivot at which a clique or a node was visited. */
  private readonly seenAt: Int32Array;
  private readonly joinedAt: Int32Array;

  constructor(
    private readonly cliques: Pattern,
    count: number,
  ) {
    const given = (this.given = cliques.start.length - 1);
    const filled = (length: number, entry: number): Int32Array => new Int32Array(length).fill(entry);
    this.cliquesOf = transposed(cliques, count);
    this.end = this.cliquesOf.start.slice(1);
    this.merged = new Array<undefined>(count).fill(undefined);
    [this.weight, this.beyond] = [filled(count, 1), filled(count, 0)];
    [this.next, this.joinedAt, this.last] = [filled(count, -1), filled(count, -1), filled(count, 0).map((_, k) => k)];
    [this.size, this.outside, this.seenAt] = [0, 0, -1].map((entry) => filled(given + count, entry));
    for (let c = 0; c < given; c++) this.size[c] = cliques.start[c + 1] - cliques.start[c];
  }

  roughDegree(node: number): number {
    const { start, index } = this.cliquesOf;
    let degree = 0;
    for (let p = start[node]; p < this.end[node]; p++) degree += this.size[index[p]] - 1;
    return degree;
  }

  emit(node: number, order: number[]): void {
    this.weight[node] = 0;
    for (; node >= 0; node = this.next[node]) order.push(node);
  }

  /** Empties the pivot's cliques, returns their members, and counts what the members' other cliques hold besides. */
  eliminate(pivot: number): number[] {
    const { cliques, given, merged, end, size, outside, seenAt, joinedAt, weight } = this;
    const { start, index } = this.cliquesOf;
    const members: number[] = [];
    for (let p = start[pivot]; p < end[pivot]; p++) {
      const c = index[p];
      const list = c < given ? cliques.index : merged[c - given]!;
      for (let q = c < given ? cliques.start[c] : 0, to = c < given ? cliques.start[c + 1] : list.length; q < to; q++) {
        if (joinedAt[list[q]] !== pivot && weight[list[q]] > 0) members.push(list[q]);
        joinedAt[list[q]] = pivot;
      }
      size[c] = 0;
      if (c >= given) merged[c - given] = undefined;
    }
    for (const node of members) {
      for (let p = start[node]; p < end[node]; p++) {
        const c = index[p];
        outside[c] = (seenAt[c] === pivot ? outside[c] : size[c]) - weight[node];
        seenAt[c] = pivot;
      }
    }
    return members;
  }

  /** Drops the node's cliques that the new one covers. Returns `beyond`. */
  prune(node: number): number {
    const { outside, end } = this;
    const { start, index } = this.cliquesOf;
    let beyond = 0;
    let kept = start[node];
    for (let p = kept; p < end[node]; p++) {
      if (outside[index[p]] <= 0) continue;
      beyond += outside[index[p]];
      index[kept++] = index[p];
    }
    end[node] = kept;
    return (this.beyond[node] = Math.min(beyond, this.weight.length));
  }

  /** Makes the new clique of the members that are left, with twins merged. Returns its nodes and its size. */
  formClique(pivot: number, members: number[]): [number[], number] {
    const { weight, end, next, last } = this;
    const { start, index } = this.cliquesOf;
    const byHash = new Map<number, number>();
    const left: number[] = [];
    let size = 0;
    for (const node of members) {
      if (weight[node] === 0) continue;
      size += weight[node];
      index[end[node]++] = this.given + pivot;
      let hash = 0;
      for (let p = start[node]; p < end[node]; p++) hash = (Math.imul(hash, 31) + index[p]) & 0x3fffffff;
      const twin = byHash.get(hash);
      if (twin !== undefined && this.areTwins(twin, node)) {
        next[last[twin]] = node;
        last[twin] = last[node];
        weight[twin] += weight[node];
        weight[node] = 0;
      } else {
        byHash.set(hash, node);
        left.push(node);
      }
    }
    this.merged[pivot] = left;
    this.size[this.given + pivot] = size;
    return [left, size];
  }

  /** Every node lists its cliques in the order in which they were made. */
  private areTwins(a: number, b: number): boolean {
    const { start, index } = this.cliquesOf;
    const length = this.end[a] - start[a];
    if (length !== this.end[b] - start[b]) return false;
    for (let k = 0; k < length; k++) if (index[start[a] + k] !== index[start[b] + k]) return false;
    return true;
  }
}
