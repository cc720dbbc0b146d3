import { Separation, type Formula } from '@kyfan/formula';
import type { Restriction, SmoothFunction } from '@kyfan/numerics';
import { BestResponse } from './best-response';
import { CostByFormula } from '../costs/formula-cost';
import { Comparison } from '../prediction/comparison';
import { StrategySet } from '../subproblem/strategy-set';
import { Subproblem } from '../subproblem/subproblem';

/** Some of a player's coordinates, whose best response does not depend on its other ones. */
export interface Part {
  response: BestResponse;
  /** Their positions among the player's, unless they are all of them. */
  coordinates?: number[];
  inputs: number;
  /** The question's `terms` for those coordinates and then for the inputs, and its `tiltTerms`. */
  terms: ArrayLike<number>;
  tiltTerms: ArrayLike<number>;
}

const separations = new WeakMap<Formula, Map<number, Separation>>();
/** Parts of one size take turns in one search. */
const searches = new Map<number, BestResponse>();

function kept<K, V>(map: { get(key: K): V | undefined; set(key: K, value: V): unknown }, key: K, make: () => V): V {
  if (!map.get(key)) map.set(key, make());
  return map.get(key)!;
}

/** g on the coordinates of a part. `whole` is room for a whole strategy. */
function onPart(g: SmoothFunction, place: Int32Array, whole: Float64Array): SmoothFunction {
  const index = Int32Array.from(g.index, (j) => place[j]);
  const spread = (u: Float64Array): Float64Array => {
    index.forEach((j, p) => (whole[g.index[p]] = u[j]));
    return whole;
  };
  return {
    index,
    linear: g.linear,
    value: (u) => g.value(spread(u)),
    gradient: (u) => g.gradient(spread(u)),
    hessian: (u) => g.hessian(spread(u)),
  };
}

/** The own set as a product of one set for each group. */
function setsOf(set: StrategySet, groups: number[][]): StrategySet[] {
  if (groups.length === 1) return [set];
  const size = set.lower.length;
  const [groupOf, place, whole] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
  groups.forEach((group, k) => group.forEach((j, at) => ([groupOf[j], place[j]] = [k, at])));
  const simplices = groups.map((): StrategySet['simplices'] => []);
  const restrictions = groups.map((): Restriction[] => []);
  for (const { start, size } of set.simplices) simplices[groupOf[start]].push({ start: place[start], size });
  for (const { g, equality } of set.restrictions)
    if (g.index.length) restrictions[groupOf[g.index[0]]].push({ g: onPart(g, place, whole), equality });
  return groups.map((group, k) => {
    const [lower, upper] = [set.lower, set.upper].map((bounds) => group.map((j) => bounds[j]));
    return new StrategySet(lower, upper, simplices[k], restrictions[k]);
  });
}

/**
 * Splits a cost that is a formula into parts that share no summand and no constraint, and drops the summands that the
 * player cannot change. No large term can then drown another part's gain in its rounding. A part holds until the next.
 */
export function* partsOf(whole: Part): Generator<Part> {
  const { cost, set, size, x, tilt } = whole.response.problem;
  const { formula, slots } = cost.written!();
  const separation = kept(
    kept(separations, formula, () => new Map<number, Separation>()),
    size,
    () => new Separation(formula, size),
  );
  const groups = separation.groups([
    ...set.simplices.map(({ start, size }) => Array.from({ length: size }, (_, k) => start + k)),
    ...set.restrictions.map(({ g }) => g.index),
  ]);
  const sets = setsOf(set, groups);
  for (const [k, coordinates] of groups.entries()) {
    const { formula, others } = separation.part(coordinates);
    const read = others.filter((slot) => slot < size + whole.inputs);
    const parameters = others.slice(read.length).map((slot) => slots[slot]);
    const { length } = coordinates;
    const response = kept(searches, length, () => new BestResponse(new Subproblem(length), new Comparison(length)));
    const { problem } = response;
    coordinates.forEach((j, at) => {
      problem.x[at] = problem.center[at] = x[j];
      problem.tilt[at] = tilt[j];
      response.size[at] = whole.response.size[j];
    });
    problem.set = sets[k];
    problem.cost = new CostByFormula({ kind: 'formula', formula, parameters, shares: [] }, length, read.length);
    problem.cost.face(
      problem.x,
      Float64Array.from(read, (slot) => slots[slot]),
      true,
    );
    const terms = [...coordinates, ...read].map((slot) => whole.terms[slot]);
    yield { response, coordinates, inputs: read.length, terms, tiltTerms: coordinates.map((j) => whole.tiltTerms[j]) };
  }
}
