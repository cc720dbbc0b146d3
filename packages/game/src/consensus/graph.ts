import { seededRandom } from '@kyfan/numerics';

/** Who may talk to whom: for each player, the ascending positions of its neighbours. Links run both ways. */
export type Graph = number[][];
export type Edge = [number, number];

/** Repeated edges count once, and an edge from a player to itself does not count. */
export function graphOf(players: number, edges: Edge[]): Graph {
  const sets = Array.from({ length: players }, () => new Set<number>());
  for (const [a, b] of edges) {
    if (a === b) continue;
    sets[a].add(b);
    sets[b].add(a);
  }
  return sets.map((set) => [...set].sort((a, b) => a - b));
}

export function edgesOf(graph: Graph): Edge[] {
  return graph.flatMap((neighbours, a) => neighbours.filter((b) => a < b).map((b): Edge => [a, b]));
}

export function ringGraph(players: number): Graph {
  const edges = Array.from({ length: players }, (_, a): Edge => [a, (a + 1) % players]);
  return graphOf(players, edges);
}

/** The players fill a grid of this width row by row, and the last row may be short. */
export function gridWidth(players: number): number {
  return Math.ceil(Math.sqrt(players));
}

export function gridGraph(players: number): Graph {
  const width = gridWidth(players);
  const edges: Edge[] = [];
  for (let a = 0; a < players; a++) {
    if (a % width > 0) edges.push([a - 1, a]);
    if (a >= width) edges.push([a - width, a]);
  }
  return graphOf(players, edges);
}

/** Links each pair with this chance, after Erdős and Rényi. The gaps between links are drawn, so few links cost little. */
export function randomGraph(players: number, chance: number, random = seededRandom(1)): Graph {
  const gap = (): number => (chance < 1 ? Math.floor(Math.log1p(-random.uniform()) / Math.log1p(-chance)) : 0);
  const edges: Edge[] = [];
  for (let a = 0; a < players; a++) for (let b = a + 1 + gap(); b < players; b += 1 + gap()) edges.push([a, b]);
  return graphOf(players, edges);
}

/** A breadth-first search: each player's distance from `root` in links, or −1, and the neighbour that leads there. */
export function shortestPaths(graph: Graph, root: number): { distance: number[]; parent: number[] } {
  const [distance, parent] = [graph.map(() => -1), graph.map(() => -1)];
  distance[root] = 0;
  const queue = [root];
  for (const a of queue) {
    for (const b of graph[a]) {
      if (distance[b] >= 0) continue;
      [distance[b], parent[b]] = [distance[a] + 1, a];
      queue.push(b);
    }
  }
  return { distance, parent };
}
