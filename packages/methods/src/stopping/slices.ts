import type { Workspace } from '../workspace';

/** Bounds for each coordinate. They are finite, so that they can be sent. */
export interface Slices {
  lower: Float64Array;
  upper: Float64Array;
}

/** The part of a constraint's terms by which a slice stays inside it, since a cost may have a pole there. */
const MARGIN = 1e-12;

/**
 * For each player, a box around the strategies that the shared inequalities leave it while the others stay at x. A
 * convex g lies above its tangent, which so stands in for it.
 */
export function slicesAt(workspace: Workspace, x: Float64Array): Slices {
  const { owner } = workspace;
  const [lower, upper] = [
    workspace.newProfile().fill(-Number.MAX_VALUE),
    workspace.newProfile().fill(Number.MAX_VALUE),
  ];
  for (const { g, equality } of workspace.shared) {
    if (equality) continue;
    const slopes = g.gradient(x).slice();
    const terms = slopes.reduce((sum, slope, p) => sum + Math.abs(slope * x[g.index[p]]), 0);
    const slack = Math.max(0, -g.value(x) - MARGIN * terms);
    // A coordinate also has the room that its player's earlier and later ones free by retreating to their bounds.
    const room = slopes.map(() => slack);
    const positions = Array.from(slopes.keys());
    for (const order of [positions, positions.toReversed()]) {
      const freed = new Map<number, number>();
      for (const p of order) {
        const [j, slope] = [g.index[p], slopes[p]];
        const sum = freed.get(owner[j]) ?? 0;
        room[p] += sum;
        if (slope) freed.set(owner[j], sum + slope * (x[j] - (slope > 0 ? workspace.lower[j] : workspace.upper[j])));
      }
    }
    slopes.forEach((slope, p) => {
      const j = g.index[p];
      const limit = x[j] + room[p] / slope;
      if (slope > 0 && limit < upper[j]) upper[j] = limit;
      if (slope < 0 && limit > lower[j]) lower[j] = limit;
    });
  }
  return { lower, upper };
}
