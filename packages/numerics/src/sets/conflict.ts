import { HessianSum } from '../qp/hessian';
import { SolverFailure } from '../qp/solver-failure';
import type { SetDescription, SmoothFunction } from './convex-set';
import { EmptySet } from './empty-set';
import { Projector } from './projector';
import { Region } from './region';
import { dotMagnitude } from './row';
import { dot } from '../dense/vectors';

/** Each suspect costs a projection. Beyond a few, they are tried only if that visits so many coefficients in all. */
const FEW_SUSPECTS = 20;
const BUDGET = 1e6;

/** Runs `solve`, which writes to `out`. If the set is empty, throws restrictions that are each needed for that. */
export function withMinimalConflict<T>(description: SetDescription, out: Float64Array, solve: () => T): T {
  const { restrictions, lower } = description;
  let conflict: number[];
  try {
    const result = solve();
    if (!Number.isNaN(out[0]) || !curvesStayApart(description)) return result;
    conflict = [...restrictions.keys()];
  } catch (error) {
    if (error instanceof EmptySet) conflict = [...new Set(error.restrictions)].sort((a, b) => a - b);
    else if (error instanceof SolverFailure && curvesStayApart(description)) conflict = [...restrictions.keys()];
    else throw error;
  }
  const size = conflict.reduce((sum, k) => sum + restrictions[k].g.index.length, lower.length);
  const affordable = conflict.length <= Math.max(FEW_SUSPECTS, BUDGET / size);
  for (const suspect of affordable ? conflict : []) {
    const others = conflict.filter((k) => k !== suspect);
    if (isEmpty({ ...description, restrictions: others.map((k) => restrictions[k]) })) conflict = others;
  }
  throw new EmptySet(conflict);
}

function isEmpty(description: SetDescription): boolean {
  const point = new Float64Array(description.lower.length);
  try {
    new Projector(new Region(description)).project(point, point);
    return Number.isNaN(point[0]) && curvesStayApart(description);
  } catch (error) {
    if (error instanceof EmptySet) return true;
    if (error instanceof SolverFailure) return curvesStayApart(description);
    throw error;
  }
}

/**
 * In many dimensions the multipliers of curves in conflict overflow before their tangent planes shut out every point.
 * So this relaxes them to g <= t, at a rising price on t. Any point of the set is at least √(2·price·t) from where the
 * step began, and the set is taken to be empty once that dwarfs the point.
 */
function curvesStayApart({ lower, upper, simplices, restrictions }: SetDescription): boolean {
  const curves = restrictions.flatMap(({ g }) => (g.linear ? [] : g));
  if (curves.length === 0) return false;
  const n = lower.length;
  const relaxed = new Projector(
    new Region({
      lower: [...Array.from(lower), 0],
      upper: [...Array.from(upper), Infinity],
      simplices,
      restrictions: restrictions.map(({ g, equality }) => ({ g: g.linear ? g : lessCoordinate(g, n), equality })),
    }),
  );
  const point = new Float64Array(n + 1);
  const x = point.subarray(0, n);
  for (let price = 1e-20; price < 1e80; price *= 100) {
    point[n] = -price;
    relaxed.project(point, point);
    const violated = (g: SmoothFunction): boolean =>
      g.value(x) > 1e-11 * dotMagnitude({ index: g.index, value: g.gradient(x) }, x);
    if (!curves.some(violated)) return false;
    if (price > 1 && price * point[n] > 1e16 * dot(x, x)) return true;
  }
  return false;
}

/** g(x) − x[extra], for a coordinate after all of g's. */
function lessCoordinate(g: SmoothFunction, extra: number): SmoothFunction {
  const gradient = new Float64Array(g.index.length + 1).fill(-1);
  return {
    index: [...Array.from(g.index), extra],
    linear: false,
    value: (x) => g.value(x) - x[extra],
    gradient(x) {
      gradient.set(g.gradient(x));
      return gradient;
    },
    hessian: (x) => new HessianSum(gradient.length).add(g.hessian(x)).finish(),
  };
}
