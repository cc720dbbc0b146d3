import type { int } from '../portable';
import { type Pattern, transposed } from './pattern';

/** An order of elimination, and about twice the multiplications that a factorization in it takes. */
export class Ordering {
  readonly order: Int32Array;
  /** How many nodes it has so far. */
  count: int = 0;
  work: number = 0;

  constructor(nodes: int) {
    this.order = new Int32Array(nodes);
  }
}

/** Searches a graph breadth first. The nodes that wait in the queue are the width of the band. */
class BreadthFirst {
  readonly queue: Int32Array;
  /** Of the last search. */
  reached: int = 0;
  work: number = 0;
  /** The last search that met each. */
  readonly nodeSeen: Int32Array;
  private readonly cliqueSeen: Int32Array;
  private readonly cliquesOf: Pattern;
  private searches: int = 0;

  constructor(
    private readonly cliques: Pattern,
    count: int,
  ) {
    this.cliquesOf = transposed(cliques, count);
    this.queue = new Int32Array(count);
    this.nodeSeen = new Int32Array(count);
    this.cliqueSeen = new Int32Array(cliques.lists);
  }

  search(root: int): void {
    this.searches++;
    this.reached = 0;
    this.work = 0;
    this.meet(root);
    for (let k = 0; k < this.reached; k++) {
      const node = this.queue[k];
      for (let p = this.cliquesOf.start[node]; p < this.cliquesOf.start[node + 1]; p++) {
        const c = this.cliquesOf.index[p];
        if (this.cliqueSeen[c] === this.searches) continue;
        this.cliqueSeen[c] = this.searches;
        for (let q = this.cliques.start[c]; q < this.cliques.start[c + 1]; q++) this.meet(this.cliques.index[q]);
      }
      const width: number = this.reached - k - 1;
      this.work += width * width;
    }
  }

  private meet(node: int): void {
    if (this.nodeSeen[node] !== this.searches) this.queue[this.reached++] = node;
    this.nodeSeen[node] = this.searches;
  }
}

/**
 * The reverse Cuthill–McKee order, which keeps the entries in a band. That suits a long horizon with a few things in each
 * period, where a greedy order goes wrong. The arguments are those of `fillReducingOrder`.
 */
export function bandOrder(cliques: Pattern, count: int, nodes: Int32Array): Ordering {
  const ordering = new Ordering(nodes.length);
  const graph = new BreadthFirst(cliques, count);
  for (let k = 0; k < nodes.length; k++) {
    if (graph.nodeSeen[nodes[k]] > 0) continue;
    // The last node that a search reaches lies at one end of its component.
    graph.search(nodes[k]);
    graph.search(graph.queue[graph.reached - 1]);
    for (let q = graph.reached - 1; q >= 0; q--) ordering.order[ordering.count++] = graph.queue[q];
    ordering.work += graph.work;
  }
  return ordering;
}
