import { denseMatrix, hessianOf, isSemidefiniteMatrix, StrategySet, type Cost } from '@kyfan/agent';
import { maxNorm, symmetricEigenvalues, type SparseVector } from '@kyfan/numerics';
import type { Costs, FieldValue } from './costs';
import { findFall } from './line';
import type { Trial } from './trial';

/** The direction of least curvature among those that are orthogonal to the normals. */
function leastDirection(hessian: Float64Array, size: number, normals: SparseVector[]): number[] {
  const largest = maxNorm(hessian);
  for (const { index, value } of normals) {
    const normal = new Float64Array(size);
    for (let k = 0; k < index.length; k++) normal[index[k]] = value[k];
    const penalty = (1e8 * largest) / (normal.reduce((sum, entry) => sum + entry * entry, 0) || 1);
    for (let i = 0, k = 0; i < size; i++)
      for (let j = 0; j < size; j++) hessian[k++] += penalty * normal[i] * normal[j];
  }
  return symmetricEigenvalues(hessian).vectors[0];
}

/** Collects the players whose costs are seen not to be convex in their own variables. */
export class OwnCosts {
  readonly nonconvex = new Set<number>();
  /** The first failure found. */
  failure?: Trial;

  constructor(private readonly costs: Costs) {}

  /** Tests each cost's Hessian at x. */
  inspectHessians(x: Float64Array): void {
    this.forEachOpen(x, (i, cost, own, set) => {
      const way = this.downwardBend(cost, own, set);
      if (way) this.record(i, x, own, way);
    });
  }

  /** Tests each cost against x, from its part of x towards its part of y, and where its Hessian bends down. */
  inspect(x: Float64Array, y: Float64Array, halvings: number): void {
    this.forEachOpen(x, (i, cost, own, set) => {
      if (cost.degree > 2 && cost.shape?.(set.lower, set.upper).convex) return;
      const way = this.downwardBend(cost, own, set);
      if (cost.degree === 2) return way && this.record(i, x, own, way);
      const towards = own.map((at, j) => y[this.costs.players[i].offset + j] - at);
      const steps = [towards];
      if (way) {
        // Rounding alone can bend a Hessian down, so the slopes have the last word.
        const least = way();
        const free = (j: number): number =>
          Math.min(set.upper[j] - own[j], own[j] - set.lower[j], Math.abs(towards[j]));
        const room = least.reduce((room, d, j) => Math.min(room, free(j) / Math.abs(d) || room), Infinity);
        steps.push(own.map((_, j) => (least[j] * room) / 16));
      }
      const slopes = (u: Float64Array): FieldValue => {
        const value = cost.evaluate(u);
        const vector = u.map((_, j) => cost.gradient[j] + 0 * value);
        return { vector, sizes: vector.map(Math.abs), terms: cost.terms() };
      };
      for (const step of steps) {
        const where = findFall(slopes, own, step, halvings);
        if (where) return this.record(i, x, where, () => step);
      }
    });
  }

  private forEachOpen(
    x: Float64Array,
    visit: (i: number, cost: Cost, own: Float64Array, set: StrategySet) => void,
  ): void {
    const { costs } = this;
    costs.moveTo(x);
    costs.players.forEach((player, i) => {
      const cost = costs.costs[i].degree > 1 && !this.nonconvex.has(i) && costs.evaluate(i);
      if (cost) visit(i, cost, x.subarray(player.offset, player.offset + player.lower.length), StrategySet.of(player));
    });
  }

  /** If the Hessian is not semidefinite on the own set's directions, a function that finds the worst of them. */
  private downwardBend(cost: Cost, own: Float64Array, set: StrategySet): (() => number[]) | undefined {
    const size = own.length;
    const [hessian, normals] = [denseMatrix(hessianOf(cost, size)), set.normals(own, false)];
    const shifted = hessian.slice();
    for (let j = 0; j < size; j++)
      shifted[j * (size + 1)] += this.costs.tolerance * maxNorm(hessian.subarray(j * size, (j + 1) * size));
    if (!hessian.every(Number.isFinite) || isSemidefiniteMatrix(shifted, size, normals)) return undefined;
    return () => leastDirection(hessian, size, normals);
  }

  private record(i: number, x: Float64Array, where: Float64Array, way: () => ArrayLike<number>): void {
    this.nonconvex.add(i);
    if (this.failure) return;
    const { offset, name } = this.costs.players[i];
    const [point, direction] = [x.slice(), new Float64Array(x.length)];
    point.set(where, offset);
    direction.set(way(), offset);
    this.failure = {
      holds: false,
      proved: true,
      reason: `the cost of ${name} is not convex in its own variables`,
      point,
      direction,
    };
  }
}
