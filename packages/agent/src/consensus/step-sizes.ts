import { diagonalBound, diagonalOf } from '@kyfan/numerics';
import type { CommonPlan } from '@kyfan/game';
import type { Estimates } from './estimates';
import type { Extents, LocalGame } from './local-game';

/** A cost without curvature is given this part of its marginal cost's terms, for each unit of the coordinate's size. */
const LEAST_CURVATURE = 0.03;
/** The part of its curvature that a coordinate is regularized with, even if nothing couples it to the others. */
const LEAST_REGULARIZATION = 0.05;
/** How much of a change in a total one player is expected to take back. In a Cournot market it is at most a half. */
const REACTION = 0.25;

/** A player's regularization and the links' penalties, from its own cost and from sums over all players. */
export class StepSizes {
  /** Of the weighted cost, for each coordinate. It is positive. */
  readonly curvature: Float64Array;
  /** The largest that each coordinate has been. */
  private readonly size: Float64Array;
  /** The regularization that the cost's dependence on the estimates calls for. */
  private readonly coupling: Float64Array;

  constructor(
    private readonly plan: CommonPlan,
    private readonly game: LocalGame,
    private readonly estimates: Estimates,
  ) {
    this.size = game.x.map((value) => Math.abs(value) || 1);
    this.curvature = game.x.map(() => 1);
    this.coupling = game.x.map(() => 0);
  }

  /** Measures the cost again. Gives the player's term in each total's sensitivity: how far a unit price on it moves it. */
  measure(): Float64Array {
    const { game, size, curvature } = this;
    game.x.forEach((value, j) => (size[j] = Math.max(size[j], Math.abs(value))));
    const sizes = { own: size, totals: this.estimates.values.map(Math.abs) };
    const answer = game.probe(sizes, sizes);
    if (answer) {
      const least = size.map(
        (size, j) => (LEAST_CURVATURE * (answer.magnitude![j] + Math.abs(answer.marginal[j]))) / size,
      );
      curvature.forEach((before, j) => {
        curvature[j] = game.weight * Math.max(Math.abs(answer.curvature![j]), least[j]) || before;
      });
    }
    const sensitivity = new Float64Array(this.plan.totals.length);
    for (const { total, sum } of game.terms) {
      const slopes = sum.gradient(game.x).map(Math.abs);
      // Where a curved share is flat, its slope a little way off stands in.
      const bends = new Float64Array(slopes.length);
      if (!sum.linear) diagonalOf(sum.hessian(game.x), bends);
      bends.forEach((bend, p) => {
        if (Number.isFinite(bend)) slopes[p] = Math.max(slopes[p], Math.abs(bend) * size[sum.index[p]]);
      });
      slopes.forEach((slope, p) => (sensitivity[total] += (slope * slope) / curvature[sum.index[p]]));
    }
    return sensitivity;
  }

  /** Takes the sums of all players' `measure`. A penalty is the mean player's sensitivity over the graph's `mixing`. */
  adopt(sensitivity: Float64Array, factors: Float64Array): void {
    const { plan, game, estimates, coupling } = this;
    const { penalty, firstPrice } = estimates;
    for (let k = 0; k < penalty.length; k++) {
      const whole = k < firstPrice ? 1 + REACTION * plan.contributors[k] : sensitivity[k];
      penalty[k] = whole > 0 && whole < Infinity ? (factors[k] * whole) / plan.players / plan.mixing : penalty[k] || 1;
    }
    // A step of unit energy moves the others' totals by √sensitivity, and the player's own estimates by its gain.
    const lengths: Extents = { own: this.curvature.map((c) => 1 / Math.sqrt(c)), totals: sensitivity.map(Math.sqrt) };
    for (const { total, sum } of game.terms) {
      lengths.totals[total] = estimates.gain(total) * this.reach(sum.index, sum.gradient(game.x));
    }
    const answer = game.probe(lengths, lengths);
    answer?.coupling!.forEach((pull, j) => (coupling[j] = (game.weight * pull) / lengths.own[j]));
  }

  /** The subproblem's ρ and tilt, in the units of the player's own cost. */
  subproblem(damping: number): { rho: Float64Array; tilt: Float64Array } {
    const { game, estimates, curvature } = this;
    const rho = this.coupling.map((coupling, j) => damping * (coupling + LEAST_REGULARIZATION * curvature[j]));
    const tilt = new Float64Array(rho.length);
    for (const { total, sum } of game.terms) {
      if (total < estimates.firstPrice) continue;
      const [price, gradient] = [estimates.values[total], sum.gradient(game.x)];
      // A diagonal bound on gain·∇g∇gᵀ + price·∇²g, which the subproblem leaves out by taking the price as given.
      const pull = estimates.gain(total) * this.reach(sum.index, gradient);
      gradient.forEach((slope, p) => {
        const j = sum.index[p];
        tilt[j] += price * slope;
        rho[j] += pull * Math.abs(slope) * Math.sqrt(curvature[j]);
      });
      if (sum.linear) continue;
      diagonalBound(sum.hessian(game.x)).forEach((bound, p) => (rho[sum.index[p]] += Math.abs(price) * bound));
    }
    return { rho: rho.map((value) => value / game.weight), tilt: tilt.map((value) => value / game.weight) };
  }

  /** How far a share moves when each coordinate moves by 1/√curvature. */
  private reach(index: ArrayLike<number>, gradient: Float64Array): number {
    return gradient.reduce((sum, slope, p) => sum + Math.abs(slope) / Math.sqrt(this.curvature[index[p]]), 0);
  }
}
