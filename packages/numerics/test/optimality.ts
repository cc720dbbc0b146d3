import { multiplyTerms, type SetDescription } from '../src';
import type { Problem } from './problems';

/**
 * The largest relative error in the optimality conditions at x, which for a convex problem prove x optimal.
 * `slope` is the objective's gradient, and `size` the size of the terms in each of its entries.
 */
export function optimalityError(
  { lower, upper, simplices, restrictions }: SetDescription,
  unit: Float64Array,
  x: Float64Array,
  multipliers: Float64Array,
  slope: Float64Array,
  size: Float64Array,
): number {
  let error = x.every((entry, j) => entry >= lower[j] && entry <= upper[j]) ? 0 : Infinity;
  const note = (amount: number, scale: number) => (error = Math.max(error, amount <= 0 ? 0 : amount / scale));
  // A curve may be singular at a bound of 0, so it is judged a rounding's distance from there.
  const offBounds = x.map((entry, j) => (lower[j] === 0 ? Math.max(entry, 1e-13 * unit[j]) : entry));
  restrictions.forEach(({ g, equality }, i) => {
    const value = g.value(x);
    if (!equality && !(multipliers[i] >= 0)) error = Infinity;
    if (!equality && multipliers[i] === 0 && value <= 0) return;
    let scale = g.linear ? 0 : 1;
    g.gradient(offBounds).forEach((entry, k) => {
      const j = g.index[k];
      scale += Math.abs(entry) * (Math.abs(x[j]) + (g.linear ? unit[j] : 0));
      slope[j] += multipliers[i] * entry;
      size[j] += Math.abs(multipliers[i] * entry);
    });
    const bend = new Float64Array(g.index.length);
    const at = Float64Array.from(g.index, (j) => offBounds[j]);
    multiplyTerms(g.hessian(offBounds), at, bend);
    bend.forEach((terms, k) => (size[g.index[k]] += Math.abs(multipliers[i]) * terms));
    note(Math.abs(value), scale);
  });

  const curved = restrictions.some(({ g }) => !g.linear);
  const near = x.map((_, j) => (curved && lower[j] === 0 ? 1e-11 * unit[j] : 0));
  const mixed = new Set<number>();
  for (const { start, size: count } of simplices) {
    const members = Array.from({ length: count }, (_, k) => start + k);
    note(Math.abs(members.reduce((sum, j) => sum + x[j], -1)), 1);
    // Moving weight from i to j must not pay.
    for (const i of members) for (const j of members) if (x[i] > near[i]) note(slope[i] - slope[j], size[i] + size[j]);
    for (const j of members) mixed.add(j);
  }
  x.forEach((entry, j) => {
    if (mixed.has(j)) return;
    if (entry > lower[j] + near[j]) note(slope[j], size[j]);
    if (entry < upper[j]) note(-slope[j], size[j]);
  });
  return error;
}

export function projectionError(
  { description, unit, v, metric, lowRank }: Problem,
  x: Float64Array,
  multipliers: Float64Array,
): number {
  const slope = x.map((entry, j) => metric[j] * (entry - v[j]));
  const size = x.map((entry, j) => metric[j] * (Math.abs(entry) + Math.abs(v[j]) + unit[j]));
  for (const { row, slope: weight, target } of lowRank) {
    const index = Array.from(row.index);
    const stretch = index.reduce((sum, j, k) => sum + row.value[k] * x[j], -target);
    const terms = index.reduce(
      (sum, j, k) => sum + Math.abs(row.value[k]) * (Math.abs(x[j]) + unit[j]),
      Math.abs(target),
    );
    index.forEach((j, k) => {
      slope[j] += weight * stretch * row.value[k];
      size[j] += weight * terms * Math.abs(row.value[k]);
    });
  }
  return optimalityError(description, unit, x, multipliers, slope, size);
}

export function quadraticError(
  { description, unit }: Problem,
  hessian: Float64Array,
  gradient: Float64Array,
  center: Float64Array,
  x: Float64Array,
  multipliers: Float64Array,
): number {
  const n = x.length;
  const slope = gradient.map((entry, i) =>
    x.reduce((sum, at, j) => sum + hessian[i * n + j] * (at - center[j]), entry),
  );
  const size = gradient.map((entry, i) =>
    x.reduce(
      (sum, at, j) => sum + Math.abs(hessian[i * n + j]) * (Math.abs(at) + Math.abs(center[j]) + unit[j]),
      Math.abs(entry),
    ),
  );
  return optimalityError(description, unit, x, multipliers, slope, size);
}
