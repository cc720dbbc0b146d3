import { type Pattern, transposed } from './pattern';

/** An order of elimination, and about twice the multiplications that a factorization in it takes. */
export interface Ordering {
  order: number[];
  work: number;
}

/**
 * The reverse Cuthill–McKee order, which keeps the entries in a band. That suits a long horizon with a few things in each
 * period, where a greedy order goes wrong. The arguments are those of `fillReducingOrder`.
 */
export function bandOrder(cliques: Pattern, count: number, nodes: number[]): Ordering {
  const cliquesOf = transposed(cliques, count);
  const nodeSeen = new Int32Array(count);
  const cliqueSeen = new Int32Array(cliques.start.length);
  let searches = 0;

  /** Breadth first. The nodes that wait in the queue are the width of the band. */
  function search(root: number): Ordering {
    const order = [root];
    let work = 0;
    nodeSeen[root] = ++searches;
    for (let k = 0; k < order.length; k++) {
      for (let p = cliquesOf.start[order[k]]; p < cliquesOf.start[order[k] + 1]; p++) {
        const c = cliquesOf.index[p];
        if (cliqueSeen[c] === searches) continue;
        cliqueSeen[c] = searches;
        for (let q = cliques.start[c]; q < cliques.start[c + 1]; q++) {
          if (nodeSeen[cliques.index[q]] !== searches) order.push(cliques.index[q]);
          nodeSeen[cliques.index[q]] = searches;
        }
      }
      work += (order.length - k - 1) ** 2;
    }
    return { order, work };
  }

  const parts: Ordering[] = [];
  // The last node that a search reaches lies at one end of its component.
  for (const node of nodes) if (nodeSeen[node] === 0) parts.push(search(search(node).order.at(-1)!));
  return { order: parts.flatMap(({ order }) => order.reverse()), work: parts.reduce((sum, { work }) => sum + work, 0) };
}
