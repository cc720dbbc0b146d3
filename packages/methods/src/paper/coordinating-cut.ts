import { dot } from '@kyfan/numerics';
import { rise } from '../rounds/prediction';
import type { Context } from '../method';
import { constraintBend } from '../coupling/prices';
import type { Request } from '../rounds/rounds';
import type { Cut } from './step';

/**
 * One round that judges a prediction x⁺ of the coordinating strategy: g_y = ∂Lᵢ(xᵢ, x⁺₋ᵢ), and −L(x⁺, x).
 * `floor` is a known lower bound on the first-order part of −L, which stands in when rounding hides it.
 */
export async function coordinatingCut(
  { workspace, rounds, coupling }: Context,
  point: Float64Array,
  ahead: Float64Array,
  asked: Request,
  floor = -Infinity,
): Promise<Cut> {
  const n = workspace.dimension;
  const reply = await rounds.predict(workspace.profile(ahead), { ...asked, deviation: workspace.profile(point) });
  const [gradient, slope, change] = [workspace.newPoint(), workspace.newPoint(), workspace.newPoint()];
  const offset = ahead.map((value, j) => value - point[j]);
  gradient.set(reply.subgradient);
  for (let j = 0; j < n; j++) {
    slope[j] = reply.marginal[j] + reply.cross[j];
    change[j] = reply.marginal[j] - reply.subgradient[j] + reply.cross[j];
  }
  // −L(x⁺, x) = ∂ₓL(x⁺, x)·(x − x⁺) + a part of second order, each taken without subtracting costs.
  let bend = dot(change, offset) - reply.bend - reply.slack;
  if (coupling.priced) {
    workspace.addPrices(point, ahead, gradient);
    workspace.addPrices(ahead, point, slope);
    workspace.shared.forEach(({ g }, k) => {
      gradient[n + k] = -g.value(ahead);
      slope[n + k] = -g.value(point);
    });
    bend += constraintBend(workspace, point, ahead, point);
  }
  return { gradient, depth: Math.max(floor, rise(slope, ahead, point)) + bend };
}
