import { crossing, LineSearch, type Curve, type Probe } from './line-search';
import { ABYSS, type Outcome, type Subproblem } from './subproblem';

/** How many first steps away a slope that still falls counts as falling for ever. */
const HORIZON = 1e30;

/** The subproblem of a player with one coordinate between bounds. */
class Axis implements Curve {
  problem!: Subproblem;

  probe(t: number, into: Probe): void {
    const { problem } = this;
    const { cost, y } = problem;
    y[0] = into.t = t;
    into.value = problem.evaluate(y);
    into.noise = problem.noise(y);
    into.slope = problem.slope[0];
    into.curvature = into.value === into.value ? cost.row(0, false)[0] + problem.rho[0] : NaN;
    const count = cost.kinked?.kinks.count ?? 0;
    if (into.gaps.length !== count) into.gaps.length = count;
    for (let k = 0; k < count; k++) into.gaps[k] = cost.kinked!.kinks.gap[k];
  }
}

/** Weighs the branches of the kinks between two neighbouring points so that the slope at y vanishes. */
function balance(problem: Subproblem, near: Probe, far: Probe): void {
  const { cost, trial } = problem;
  const { weight, share } = cost.kinked!.kinks;
  const [from, to] = [near, far].map(({ t }) => (cost.evaluate(trial.fill(t)), Array.from(share)));
  const slopeAt = (mix: number): number => {
    for (let k = 0; k < weight.length; k++) weight[k] = from[k] + mix * (to[k] - from[k]);
    problem.evaluate(problem.y);
    return problem.slope[0];
  };
  // Regula falsi, in the Illinois form. Its first step is exact unless the kinks are nested or multiplied.
  let [a, b, atA, atB] = [0, 1, near.slope, far.slope];
  const enough = 4 * Number.EPSILON * Math.abs(atA - atB);
  for (let count = 0; count < 40; count++) {
    const mix = a + (b - a) * (atA / (atA - atB));
    const slope = slopeAt(mix);
    if (!(Math.abs(slope) > enough)) return;
    if (slope > 0 === atB > 0) atA /= 2;
    else [a, atA] = [b, atB];
    [b, atB] = [mix, slope];
  }
}

let tools: { axis: Axis; search: LineSearch } | undefined;

/** Descends from y to a local minimizer, exactly also on a kink, and pins the kinks. `length` guides a step when rho is 0. */
export function minimizeScalar(problem: Subproblem, length: number): Outcome {
  const { axis, search } = (tools ??= { axis: new Axis(), search: new LineSearch() });
  const { set, y, rho, cost } = problem;
  axis.problem = problem;
  const from = y[0];
  axis.probe(from, search.near);
  const { slope, value } = search.near;
  if (value !== value) return 'stuck';
  const reach = rho[0] > 0 ? Math.abs(slope) / rho[0] : length;
  const horizon = Math.min(1e150, HORIZON * Math.max(reach, Math.abs(from), 1));
  const bound = slope > 0 ? set.lower[0] : set.upper[0];
  const end = Number.isFinite(bound) ? bound : from - Math.sign(slope) * horizon;
  const moves = slope !== 0 && end !== from;
  const found = moves ? search.descend(axis, end, reach) : search.near;
  y[0] = found.t;
  if (cost.kinked) {
    const { near, far } = search;
    const k =
      moves && search.closed && near.slope < 0 !== far.slope < 0 && far.value === far.value ? crossing(near, far) : -1;
    if (k >= 0 && Math.abs(far.gaps[k]) < Math.abs(near.gaps[k])) y[0] = far.t;
    if (k >= 0) balance(problem, near, far);
    else cost.evaluate(y);
    cost.kinked.kinks.pin();
  }
  return moves && ((y[0] === end && end !== bound) || found.value < ABYSS) ? 'away' : 'minimum';
}
