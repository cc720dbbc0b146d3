import { denseHessian } from '../qp/hessian';
import { minimizeQuadratic } from '../qp/quadratic';
import { withMinimalConflict } from './conflict';
import type { ConvexSet, SetDescription } from './convex-set';
import { Projector } from './projector';
import { Region } from './region';
import { TangentCone } from './tangent-cone';

/** The set that `description` describes. Its `project` throws `EmptySet` if it has no point. */
export function convexSet(description: SetDescription): ConvexSet {
  const region = new Region(description);
  const projector = new Projector(region);
  let cone: TangentCone | undefined;
  return {
    dimension: description.lower.length,
    project: (v, out, options) => withMinimalConflict(description, out, () => projector.project(v, out, options)),
    minimize: (hessian, ...rest) => minimizeQuadratic(description, denseHessian(hessian), ...rest),
    projectTangent: (x, d, out, metric) => (cone ??= new TangentCone(region)).project(x, d, out, metric),
  };
}
