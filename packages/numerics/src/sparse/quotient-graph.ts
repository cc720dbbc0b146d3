import type { int } from '../portable';
import type { Ordering } from './band-ordering';
import { copyOf, counting, least, type Pattern, transposed } from './pattern';

/** The graph as cliques. Eliminating a node merges its cliques into a new one, which is numbered after the given ones. */
export class QuotientGraph {
  /** How many nodes each stands for. Nodes with the same cliques are merged, and an eliminated one stands for none. */
  readonly weight: Int32Array;
  /** The nodes of the newest clique, and how many neighbours each has outside it, at most. */
  readonly members: Int32Array;
  memberCount: int = 0;
  readonly beyond: Int32Array;
  private readonly given: int;
  private readonly cliquesOf: Pattern;
  private readonly end: Int32Array;
  /** The nodes of the new cliques, and by pivot where each clique's begin and end. */
  private readonly merged: int[] = [];
  private readonly mergedStart: Int32Array;
  private readonly mergedEnd: Int32Array;
  /** The nodes that one stands for form a list. */
  private readonly next: Int32Array;
  private readonly last: Int32Array;
  /** By clique: its nodes, and those of them that are outside the newest clique. */
  private readonly size: Int32Array;
  private readonly outside: Int32Array;
  /** The last pivot at which a clique or a node was visited. */
  private readonly seenAt: Int32Array;
  private readonly joinedAt: Int32Array;
  /** The members by a hash of their cliques, in linked lists. */
  private readonly firstAlike: Int32Array;
  private readonly nextAlike: Int32Array;

  constructor(
    private readonly cliques: Pattern,
    count: int,
  ) {
    const given = cliques.lists;
    const cliquesOf = transposed(cliques, count);
    const size = new Int32Array(given + count);
    for (let c = 0; c < given; c++) size[c] = cliques.lengthOf(c);
    this.given = given;
    this.cliquesOf = cliquesOf;
    this.size = size;
    this.end = copyOf(cliquesOf.start, 1, count + 1);
    this.weight = new Int32Array(count).fill(1);
    this.members = new Int32Array(count);
    this.beyond = new Int32Array(count);
    this.mergedStart = new Int32Array(count);
    this.mergedEnd = new Int32Array(count);
    this.next = new Int32Array(count).fill(-1);
    this.last = counting(count);
    this.outside = new Int32Array(given + count);
    this.seenAt = new Int32Array(given + count).fill(-1);
    this.joinedAt = new Int32Array(count).fill(-1);
    this.firstAlike = new Int32Array(count);
    this.nextAlike = new Int32Array(count);
  }

  /** Counts a neighbour once for each clique in common, up to `most`. */
  roughDegree(node: int, most: int): int {
    let degree = 0;
    for (let p = this.cliquesOf.start[node]; p < this.end[node]; p++) {
      degree = least(degree + this.size[this.cliquesOf.index[p]] - 1, most);
    }
    return degree;
  }

  emit(node: int, ordering: Ordering): void {
    this.weight[node] = 0;
    for (; node >= 0; node = this.next[node]) ordering.order[ordering.count++] = node;
  }

  /** Empties the pivot's cliques into `members`, and counts what the members' other cliques hold besides. */
  eliminate(pivot: int): void {
    const start = this.cliquesOf.start;
    const index = this.cliquesOf.index;
    this.memberCount = 0;
    for (let p = start[pivot]; p < this.end[pivot]; p++) {
      const c = index[p];
      if (c < this.given) {
        for (let q = this.cliques.start[c]; q < this.cliques.start[c + 1]; q++) this.join(this.cliques.index[q], pivot);
      } else {
        const made = c - this.given;
        for (let q = this.mergedStart[made]; q < this.mergedEnd[made]; q++) this.join(this.merged[q], pivot);
      }
      this.size[c] = 0;
    }
    for (let k = 0; k < this.memberCount; k++) {
      const node = this.members[k];
      for (let p = start[node]; p < this.end[node]; p++) {
        const c = index[p];
        this.outside[c] = (this.seenAt[c] === pivot ? this.outside[c] : this.size[c]) - this.weight[node];
        this.seenAt[c] = pivot;
      }
    }
  }

  /** Drops the node's cliques that the new one covers. Returns `beyond`. */
  prune(node: int): int {
    const index = this.cliquesOf.index;
    let beyond = 0;
    let kept = this.cliquesOf.start[node];
    for (let p = kept; p < this.end[node]; p++) {
      if (this.outside[index[p]] <= 0) continue;
      beyond = least(beyond + this.outside[index[p]], this.weight.length);
      index[kept++] = index[p];
    }
    this.end[node] = kept;
    this.beyond[node] = beyond;
    return beyond;
  }

  /** Makes the new clique of the members that are left, with twins merged, and returns its size. */
  formClique(pivot: int): int {
    const weight = this.weight;
    const count = this.memberCount;
    let size = 0;
    this.firstAlike.fill(-1, 0, count);
    this.mergedStart[pivot] = this.merged.length;
    this.memberCount = 0;
    for (let k = 0; k < count; k++) {
      const node = this.members[k];
      if (weight[node] === 0) continue;
      size += weight[node];
      this.cliquesOf.index[this.end[node]++] = this.given + pivot;
      const hash = this.hashOf(node) % count;
      let twin = this.firstAlike[hash];
      while (twin >= 0 && !this.areTwins(twin, node)) twin = this.nextAlike[twin];
      if (twin >= 0) {
        this.next[this.last[twin]] = node;
        this.last[twin] = this.last[node];
        weight[twin] += weight[node];
        weight[node] = 0;
      } else {
        this.nextAlike[node] = this.firstAlike[hash];
        this.firstAlike[hash] = node;
        this.members[this.memberCount++] = node;
        this.merged.push(node);
      }
    }
    this.mergedEnd[pivot] = this.merged.length;
    this.size[this.given + pivot] = size;
    return size;
  }

  private join(node: int, pivot: int): void {
    if (this.joinedAt[node] !== pivot && this.weight[node] > 0) this.members[this.memberCount++] = node;
    this.joinedAt[node] = pivot;
  }

  private hashOf(node: int): int {
    let hash = 0;
    for (let p = this.cliquesOf.start[node]; p < this.end[node]; p++)
      hash = (31 * hash + this.cliquesOf.index[p]) & 0xffffff;
    return hash;
  }

  /** Every node lists its cliques in the order in which they were made. */
  private areTwins(a: int, b: int): boolean {
    const start = this.cliquesOf.start;
    const index = this.cliquesOf.index;
    const length = this.end[a] - start[a];
    if (length !== this.end[b] - start[b]) return false;
    for (let k = 0; k < length; k++) if (index[start[a] + k] !== index[start[b] + k]) return false;
    return true;
  }
}
