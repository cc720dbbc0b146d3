import type { SetDescription } from './convex-set';
import { EmptySet } from './empty-set';
import { Projector } from './projector';
import { Region } from './region';

/** The coordinates and coefficients that the trials may visit in all. A conflict among thousands would take hours. */
const BUDGET = 2e6;

/** Runs `solve`, and cuts any conflict that it throws down to restrictions that are each needed for it. */
export function withMinimalConflict<T>(description: SetDescription, solve: () => T): T {
  try {
    return solve();
  } catch (error) {
    if (!(error instanceof EmptySet)) throw error;
    let conflict = [...new Set(error.restrictions)].sort((a, b) => a - b);
    const size = conflict.reduce(
      (sum, k) => sum + description.restrictions[k].g.index.length,
      description.lower.length,
    );
    for (const suspect of conflict.slice(0, 10 + BUDGET / size)) {
      const others = conflict.filter((k) => k !== suspect);
      if (isEmpty({ ...description, restrictions: others.map((k) => description.restrictions[k]) })) conflict = others;
    }
    throw new EmptySet(conflict);
  }
}

function isEmpty(description: SetDescription): boolean {
  const point = new Float64Array(description.lower.length);
  try {
    new Projector(new Region(description)).project(point, point);
    return false;
  } catch (error) {
    if (error instanceof EmptySet) return true;
    throw error;
  }
}
