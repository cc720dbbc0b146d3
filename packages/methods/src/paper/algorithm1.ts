import { norm } from '@kyfan/numerics';
import { coordinatingCut } from './coordinating-cut';
import type { Prediction } from '../rounds/prediction';
import type { Context, Method } from '../method';
import { blend } from '../metric/norms';
import { scheduled } from '../settings';
import type { Cut } from './step';
import { adaptScale, uniformScale, type UniformScale } from '../metric/uniform-scale';

/** Algorithm 1: partial regularization in individual strategies. `prediction` holds (3.1), which failed the test. */
export function algorithm1(context: Context): Method<UniformScale> {
  const { stepper, settings } = context;
  return {
    start: (first) => uniformScale(context, first),

    async advance(scale, prediction, iteration) {
      const { point: x } = prediction;
      const { metric, regularization: rho } = scale;
      const gamma = scheduled(settings.gamma ?? 1.8, iteration);
      const weight = scheduled(settings.weight ?? 0.5, iteration);

      const individual = { gradient: prediction.gx, depth: prediction.regret }; // g_x and L(x, y⁺)
      const coordinating = await predictCoordinating(context, prediction); // g_y and −L(x⁺, x)
      const directions = stepper.tangentDirections(x, individual, coordinating, metric);
      const next = stepper.step(x, directions, gamma, weight, metric); // τ, x⁺⁺ and y⁺⁺, their compromise

      adaptScale(context, scale, prediction, iteration);
      return { next, move: 'step', stepped: true, rho, tau: stepper.tau / scale.unit };
    },
  };
}

/** Finds x⁺ with L(x⁺, x) ≤ 0 and ‖x⁺ − x‖ ≤ K: a point towards y⁺ if one passes, else x itself. */
async function predictCoordinating(context: Context, prediction: Prediction): Promise<Cut> {
  const { point, yPlus } = prediction;
  const trivial = { gradient: prediction.gy, depth: -prediction.slack };
  if (!context.settings.lookahead) return trivial;
  const ahead = yPlus.map((value, j) => value - point[j]);
  const farthest = Math.min(1, context.settings.lookahead / norm(ahead));
  for (const share of [farthest, farthest / 4]) {
    blend(point, yPlus, share, ahead);
    const cut = await coordinatingCut(context, point, ahead, prediction.asked);
    if (cut.depth > 0) return cut;
  }
  return trivial;
}
