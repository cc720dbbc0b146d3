import { norm } from '@kyfan/numerics';
import { coordinatingCut } from './coordinating-cut';
import type { Forecast } from './forecast';
import type { Context, Method } from './method';
import { blend } from './metric';
import { scheduled } from './settings';
import type { Cut } from './step';
import { adaptScale, uniformScale, type UniformScale } from './uniform-scale';

/** Algorithm 1: partial regularization in individual strategies. `forecast` holds (3.1), which failed the test. */
export function algorithm1(context: Context): Method<UniformScale> {
  const { stepper, settings } = context;
  return {
    start: (first) => uniformScale(context, first),

    async advance(scale, forecast, iteration) {
      const { point: x } = forecast;
      const { metric, regularization: rho } = scale;
      const gamma = scheduled(settings.gamma ?? 1.8, iteration);
      const weight = scheduled(settings.weight ?? 0.5, iteration);

      const individual = { gradient: forecast.gx, depth: forecast.regret }; // g_x and L(x, y⁺)
      const coordinating = await predictCoordinating(context, forecast); // g_y and −L(x⁺, x)
      const directions = stepper.tangentDirections(x, individual, coordinating, metric);
      const next = stepper.step(x, directions, gamma, weight, metric); // τ, x⁺⁺ and y⁺⁺, their compromise

      adaptScale(context, scale, forecast, iteration);
      return { next, move: 'step', stepped: true, rho, tau: stepper.tau / scale.unit };
    },
  };
}

/** Finds x⁺ with L(x⁺, x) ≤ 0 and ‖x⁺ − x‖ ≤ K: a point towards y⁺ if one passes, else x itself. */
async function predictCoordinating(context: Context, forecast: Forecast): Promise<Cut> {
  const { point, prediction } = forecast;
  const trivial = { gradient: forecast.gy, depth: -forecast.slack };
  if (!context.settings.lookahead) return trivial;
  const ahead = prediction.map((value, j) => value - point[j]);
  const farthest = Math.min(1, context.settings.lookahead / norm(ahead));
  for (const share of [farthest, farthest / 4]) {
    blend(point, prediction, share, ahead);
    const cut = await coordinatingCut(context, point, ahead, forecast.asked);
    if (cut.depth > 0) return cut;
  }
  return trivial;
}
