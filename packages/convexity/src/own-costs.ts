import { hessianOf, StrategySet, type Cost } from '@kyfan/agent';
import { poll } from '@kyfan/numerics';
import type { Costs, FieldValue } from './costs';
import { downwardBend } from './downward-bend';
import { findFall } from './line';
import type { Trial } from './trial';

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
        const free = (j: number): number =>
          Math.min(set.upper[j] - own[j], own[j] - set.lower[j], Math.abs(towards[j]));
        const room = way.reduce((room, d, j) => Math.min(room, free(j) / Math.abs(d) || room), Infinity);
        steps.push(own.map((_, j) => (way[j] * room) / 16));
      }
      const slopes = (u: Float64Array): FieldValue => {
        const value = cost.evaluate(u);
        const vector = u.map((_, j) => cost.gradient[j] + 0 * value);
        return { vector, sizes: vector.map(Math.abs), terms: cost.terms() };
      };
      for (const step of steps) {
        const where = findFall(slopes, own, step, halvings);
        if (where) return this.record(i, x, where, step);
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
      poll();
      const cost = costs.costs[i].degree > 1 && !this.nonconvex.has(i) && costs.evaluate(i);
      if (cost) visit(i, cost, x.subarray(player.offset, player.offset + player.lower.length), StrategySet.of(player));
    });
  }

  /** A direction of the own set along which the cost's Hessian is negative, if one is found. */
  private downwardBend(cost: Cost, own: Float64Array, set: StrategySet): Float64Array | undefined {
    return downwardBend(hessianOf(cost, own.length), set.normals(own, false), this.costs.tolerance);
  }

  private record(i: number, x: Float64Array, where: Float64Array, way: Float64Array): void {
    this.nonconvex.add(i);
    if (this.failure) return;
    const { offset, name } = this.costs.players[i];
    const [point, direction] = [x.slice(), new Float64Array(x.length)];
    point.set(where, offset);
    direction.set(way, offset);
    this.failure = {
      holds: false,
      proved: true,
      reason: `the cost of ${name} is not convex in its own variables`,
      point,
      direction,
    };
  }
}
