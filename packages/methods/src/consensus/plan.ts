import { shortestPaths, type Graph, type Plan } from '@kyfan/game';
import type { Workspace } from '../workspace';
import type { Totals } from './totals';

/** A shallow spanning tree: its root is halfway along a path between two players who are far apart. */
export function spanningTree(graph: Graph): { distance: number[]; parent: number[]; depth: number } {
  const farthest = (distance: number[]): number => distance.reduce((far, d, a) => (d > distance[far] ? a : far), 0);
  const path = shortestPaths(graph, farthest(shortestPaths(graph, 0).distance));
  let root = farthest(path.distance);
  for (let steps = path.distance[root] >> 1; steps > 0; steps--) root = path.parent[root];
  const tree = shortestPaths(graph, root);
  return { ...tree, depth: tree.distance[farthest(tree.distance)] };
}

/** What the players are told in order to start from a point. `connectivity` is the graph's λ₂. */
export function planAt(
  workspace: Workspace,
  totals: Totals,
  graph: Graph,
  connectivity: number,
  point: Float64Array,
): Plan {
  const { players, shared } = workspace.game;
  const { distance, parent, depth } = spanningTree(graph);
  const meanDegree = graph.reduce((sum, neighbours) => sum + neighbours.length, 0) / graph.length;
  const values = totals.functions.map((total) => total.value(point));
  return {
    common: {
      players: players.length,
      mixing: Math.sqrt(2 * connectivity * meanDegree) || 1,
      depth,
      contributors: totals.shares.map(({ size }) => size),
      totals: values,
      estimates: [...values.slice(0, totals.read.length), ...workspace.prices(point)],
      equality: shared.map(({ equality }) => equality),
    },
    players: totals.byPlayer().map((part, i) => ({
      neighbours: graph[i],
      level: distance[i],
      parent: parent[i],
      children: graph[i].filter((neighbour) => parent[neighbour] === i),
      start: Array.from(point.subarray(players[i].offset, players[i].offset + players[i].lower.length)),
      ...part,
    })),
  };
}
