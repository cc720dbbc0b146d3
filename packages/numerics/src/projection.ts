import { Box } from './box';
import type { ConvexSet, SetDescription } from './convex-set';

export function convexSet(description: SetDescription): ConvexSet {
  const dimension = description.lower.length;
  const ones = new Float64Array(dimension).fill(1);
  const box = new Box(Float64Array.from(description.lower), Float64Array.from(description.upper), description.simplices, 1);
  const cone = new Box(new Float64Array(dimension), new Float64Array(dimension), description.simplices, 0);
  return {
    dimension,
    project(v, out, { metric = ones, springs = [] } = {}) {
      if (description.restrictions.length + springs.length > 0) throw new Error('Only bounds and simplices are supported.');
      box.project(v, out, metric);
      return (dv, moved) => box.derive(dv, moved, metric);
    },
    projectTangent(x, d, out, metric = ones) {
      if (description.restrictions.length > 0) throw new Error('Only bounds and simplices are supported.');
      for (let j = 0; j < dimension; j++) {
        cone.lower[j] = x[j] - box.lower[j] <= 1e-14 * Math.abs(x[j]) ? 0 : -Infinity;
        cone.upper[j] = box.upper[j] - x[j] <= 1e-14 * Math.abs(x[j]) ? 0 : Infinity;
      }
      cone.project(d, out, metric);
    },
  };
}
