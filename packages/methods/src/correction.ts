import type { Derivative, Spring } from '@kyfan/numerics';
import type { Arena } from './arena';
import type { Forecast } from './forecast';
import type { Reads } from './reads';

/**
 * Corrects the players' separate predictions for what none of them sees: the shared constraints, and the crowd's
 * move in each aggregate S. From a profile x with marginal costs h it finds
 *
 *     argmin over X of  h·(p − x) + ½ Σⱼ cⱼ(pⱼ − xⱼ)² + ½ Σₖ stiffnessₖ(∇Sₖ·(p − x))²,
 *
 * which is a projection onto X in a diagonal metric with one spring for each aggregate, and takes no round. Its
 * multipliers are the prices. Without constraints and aggregates it is y⁺.
 */
export class Correction {
  /** c. */
  readonly metric: Float64Array;
  private springs: Spring[] = [];
  private readonly multipliers: Float64Array;
  private readonly dMultipliers: Float64Array;
  private readonly target: Float64Array;
  private derivative!: Derivative;

  constructor(
    private readonly arena: Arena,
    private readonly reads: Reads,
  ) {
    this.metric = arena.newProfile();
    this.target = arena.newProfile();
    this.multipliers = new Float64Array(arena.ownRestrictions + arena.shared.length);
    this.dMultipliers = this.multipliers.slice();
  }

  /** Updates the aggregates' stiffness from a round, and sets up the model at its point. */
  fit(forecast: Forecast, stiffness: Float64Array, scaled: Float64Array): void {
    const { arena, metric } = this;
    const { point, prediction, reply, scalings } = forecast;
    metric.set(scalings.curvature);
    this.springs = arena.aggregates.flatMap((sum, k) => {
      const slope = this.reads.slope(k, point, prediction, reply.crossByRead);
      if (Number.isFinite(slope)) stiffness[k] = Math.max(0, slope);
      const row = { index: sum.index, value: sum.gradient(point) };
      if (!stiffness[k] || !row.value.every(Number.isFinite)) return [];
      // A player's curvature already holds its own part of the spring.
      for (let p = 0; p < row.value.length; p++) metric[row.index[p]] -= stiffness[k] * row.value[p] ** 2;
      return [{ row, stiffness: stiffness[k], target: 0 }];
    });
    // Where curvature is weak, the coupling (the rest of the scaled metric) limits how far a prediction can be trusted.
    for (let j = 0; j < metric.length; j++) {
      metric[j] = Math.max(metric[j], 0.1 * scaled[j], 0.7 * (scaled[j] - scalings.curvature[j]));
    }
  }

  /** Writes the corrected prediction from `point`, with its prices. */
  apply(point: Float64Array, marginal: Float64Array, out: Float64Array): void {
    const { arena, metric, springs, multipliers, target } = this;
    for (let j = 0; j < target.length; j++) target[j] = point[j] - marginal[j] / metric[j];
    for (const spring of springs) spring.target = along(spring, point);
    multipliers.fill(0);
    arena.shared.forEach(
      (_, k) => (multipliers[arena.ownRestrictions + k] = arena.allowed(k, point[arena.dimension + k])),
    );
    this.derivative = arena.feasible.project(target, arena.profile(out), { metric, springs, multipliers });
    out.set(multipliers.subarray(arena.ownRestrictions), arena.dimension);
  }

  /** How the last result moves, on its face, when the point and the marginal costs move by these. */
  differentiate(dPoint: Float64Array, dMarginal: Float64Array, out: Float64Array): void {
    const { arena, metric, dMultipliers, target } = this;
    for (let j = 0; j < target.length; j++) target[j] = dPoint[j] - dMarginal[j] / metric[j];
    this.derivative(
      target,
      arena.profile(out),
      this.springs.map((spring) => along(spring, dPoint)),
      dMultipliers,
    );
    for (let k = 0; k < arena.shared.length; k++) out[arena.dimension + k] = dMultipliers[arena.ownRestrictions + k];
  }
}

function along({ row }: Spring, v: Float64Array): number {
  let sum = 0;
  for (let p = 0; p < row.index.length; p++) sum += row.value[p] * v[row.index[p]];
  return sum;
}
