import { poll } from '../../poll';
import { SolverFailure } from '../../qp/solver-failure';
import type { Box } from '../box';
import { Curvature } from './curvature';
import { type Curved, CurveModel } from './curve-model';
import type { Row } from '../row';
import { maxNorm } from '../../dense/vectors';

/**
 * Writes to `out` where the objective, plus any curvature, is least on the region's box and rows cut by `cuts`, and
 * sets their multipliers. With curvature, `out` holds the previous solution.
 */
export type Model = (cuts: Row[], out: Float64Array, curvature?: Curvature) => void;

const MOST_STEPS = 1000;

/**
 * Sequential quadratic programming. A tangent plane of a convex function cuts off no feasible point, so earlier
 * planes are kept. They take the place of a line search far from the solution, and they prove a set empty.
 */
export function followCurves(
  { box, rows, curved }: { box: Box; rows: Row[]; curved: Curved[] },
  model: Model,
  pull: Float64Array,
  out: Float64Array,
): void {
  const y = new Float64Array(out.length);
  model([], y);
  if (curved.every(({ g }) => g.value(y) <= 0)) return out.set(y);

  const curves = curved.map((curve) => new CurveModel(curve, box, pull));
  const curvature = new Curvature(y.length);
  const scratch = y.slice();
  for (let steps = 0; maxNorm(y) < Infinity; steps++) {
    if (steps === MOST_STEPS) throw new SolverFailure(rows.length + curved.length);
    poll();
    curvature.clear();
    if (!curves.every((curve) => curve.expandNear(y, scratch, curvature))) break;
    model(
      curves.flatMap(({ cuts }) => cuts),
      y,
      curvature,
    );
    const unsettled = curves.filter((curve) => !curve.settledAt(y));
    if (unsettled.length > 0) continue;
    for (const curve of curves) curve.keepDefined(y);
    return out.set(y);
  }
  out.fill(NaN);
  for (const curve of curved) curve.multiplier = NaN;
}
