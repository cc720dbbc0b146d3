import { type int, poll } from '../portable';
import { bandOrder, Ordering } from './band-ordering';
import { least, type Pattern } from './pattern';
import { QuotientGraph } from './quotient-graph';

/** Nodes by degree, in doubly linked lists. */
class Buckets {
  private readonly degree: Int32Array;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest: int = 0;

  constructor(count: int) {
    this.head = new Int32Array(count + 1).fill(-1);
    this.degree = new Int32Array(count);
    this.next = new Int32Array(count);
    this.previous = new Int32Array(count);
  }

  insert(node: int, degree: int): void {
    const first = this.head[degree];
    if (first >= 0) this.previous[first] = node;
    this.next[node] = first;
    this.previous[node] = -1;
    this.head[degree] = node;
    this.degree[node] = degree;
    this.lowest = least(this.lowest, degree);
  }

  remove(node: int): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (before >= 0) this.next[before] = after;
    else this.head[this.degree[node]] = after;
    if (after >= 0) this.previous[after] = before;
  }

  pop(): int {
    while (this.head[this.lowest] < 0) this.lowest++;
    const node = this.head[this.lowest];
    this.remove(node);
    return node;
  }
}

/** An order that takes less work than this for each node is not worth a second try. */
const CHEAP: number = 200;

/**
 * An order of elimination that keeps a Cholesky factor sparse. The matrix is given as a union of cliques, so that A·Aᵀ need
 * not be formed. Orders only the `nodes` listed, out of `count`, and the cliques hold no others.
 */
export function fillReducingOrder(cliques: Pattern, count: int, nodes: Int32Array): Int32Array {
  const greedy = minimumFill(cliques, count, nodes);
  if (greedy.work <= CHEAP * nodes.length) return greedy.order;
  const band = bandOrder(cliques, count, nodes);
  return (band.work < greedy.work ? band : greedy).order;
}

/** Amestoy, Davis and Duff's approximate minimum degree, with Rothberg and Eisenstat's mean fill as the score. */
function minimumFill(cliques: Pattern, count: int, nodes: Int32Array): Ordering {
  const graph = new QuotientGraph(cliques, count);
  const buckets = new Buckets(count);
  const ordering = new Ordering(nodes.length);
  for (let k = nodes.length - 1; k >= 0; k--) buckets.insert(nodes[k], graph.roughDegree(nodes[k], nodes.length));
  for (let pivots = 1; ordering.count < nodes.length; pivots++) {
    if ((pivots & 63) === 0) poll();
    const pivot = buckets.pop();
    const before = ordering.count;
    graph.emit(pivot, ordering);
    graph.eliminate(pivot);
    for (let k = 0; k < graph.memberCount; k++) {
      buckets.remove(graph.members[k]);
      // A node with no other neighbours can follow at once, without fill.
      if (graph.prune(graph.members[k]) === 0) graph.emit(graph.members[k], ordering);
    }
    const size = graph.formClique(pivot);
    for (let k = 0; k < ordering.count - before; k++) ordering.work += square(size + k);
    for (let k = 0; k < graph.memberCount; k++) {
      const node = graph.members[k];
      const inside = size - graph.weight[node];
      const degree = least(graph.beyond[node] + inside, nodes.length);
      // The fill that eliminating it would cause, for each node that it stands for, in the units of a degree.
      buckets.insert(node, Math.round(Math.sqrt((square(degree) - square(inside)) / graph.weight[node])) as int);
    }
  }
  return ordering;
}

function square(count: number): number {
  return count * count;
}
