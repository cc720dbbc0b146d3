import { poll } from '../poll';
import { bandOrder, type Ordering } from './band-ordering';
import type { Pattern } from './pattern';
import { QuotientGraph } from './quotient-graph';

/** Nodes by degree, in doubly linked lists. */
class Buckets {
  private readonly degree: Int32Array;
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

/** An order that takes less work than this for each node is not worth a second try. */
const CHEAP = 200;

/**
 * An order of elimination that keeps a Cholesky factor sparse. The matrix is given as a union of cliques, so that A·Aᵀ need
 * not be formed. Orders only the `nodes` listed, out of `count`, and the cliques hold no others.
 */
export function fillReducingOrder(cliques: Pattern, count: number, nodes: number[]): number[] {
  const greedy = minimumFill(cliques, count, nodes);
  if (greedy.work <= CHEAP * nodes.length) return greedy.order;
  const band = bandOrder(cliques, count, nodes);
  return (band.work < greedy.work ? band : greedy).order;
}

/** Amestoy, Davis and Duff's approximate minimum degree, with Rothberg and Eisenstat's mean fill as the score. */
function minimumFill(cliques: Pattern, count: number, nodes: number[]): Ordering {
  const graph = new QuotientGraph(cliques, count);
  const buckets = new Buckets(count);
  for (const node of nodes.toReversed()) buckets.insert(node, Math.min(graph.roughDegree(node), nodes.length));
  const order: number[] = [];
  let work = 0;
  while (order.length < nodes.length) {
    poll();
    const pivot = buckets.pop();
    const before = order.length;
    graph.emit(pivot, order);
    const members = graph.eliminate(pivot);
    for (const node of members) {
      buckets.remove(node);
      // A node with no other neighbours can follow at once, without fill.
      if (graph.prune(node) === 0) graph.emit(node, order);
    }
    const [left, size] = graph.formClique(pivot, members);
    for (let k = 0; k < order.length - before; k++) work += (size + k) ** 2;
    for (const node of left) {
      const inside = size - graph.weight[node];
      const degree = Math.min(graph.beyond[node] + inside, nodes.length);
      // The fill that eliminating it would cause, for each node that it stands for, in the units of a degree.
      buckets.insert(node, Math.round(Math.sqrt((degree ** 2 - inside ** 2) / graph.weight[node])));
    }
  }
  return { order, work };
}
