import { norm } from '@kyfan/numerics';
import { coordinatingCut } from './coordinating-cut';
import { fixedPoint, type InnerMap } from '../coupling/fixed-point';
import { Prediction } from '../rounds/prediction';
import type { Context, Method } from '../method';
import { distance, length } from '../metric/norms';
import { scheduled } from '../settings';
import type { Cut } from './step';
import { Singular, Stop } from '../stopping/stop';
import { adaptScale, uniformScale, type UniformScale } from '../metric/uniform-scale';

interface State extends UniformScale {
  /** An estimate of ‖O + Oᵀ‖, the curvature of the players' effects on each other. */
  effects: number;
}

/** Algorithm 2: partial regularization in the coordinating variable. */
export function algorithm2(context: Context): Method<State> {
  const { workspace, stepper, settings } = context;
  const inner = new Prediction(workspace);
  return {
    start: (first) => ({ ...uniformScale(context, first), effects: 0 }),

    async advance(scale, prediction, iteration) {
      const { point: x } = prediction;
      const { metric, regularization: rho } = scale;
      const gamma = scheduled(settings.gamma ?? 1.8, iteration);
      const weight = scheduled(settings.weight ?? 0.5, iteration);

      const individual = predictIndividual(context, prediction); // g_x and L(x, y⁺)
      const coordinating = await predictCoordinating(context, scale, prediction, inner); // (3.2): g_y and −L(x⁺, x)
      const directions = stepper.tangentDirections(x, individual, coordinating, metric);
      const next = stepper.step(x, directions, gamma, weight, metric); // τ, x⁺⁺ and y⁺⁺, their compromise

      adaptScale(context, scale, prediction, iteration);
      return { next, move: 'step', stepped: true, rho, tau: stepper.tau / scale.unit };
    },
  };
}

/** Finds y⁺ with L(x, y⁺) ≥ 0 and ‖y⁺ − x‖ ≤ K: the one from the termination test if it is that near, else x. */
function predictIndividual({ settings }: Context, prediction: Prediction): Cut {
  const { point, yPlus } = prediction;
  const isNear = settings.lookahead && norm(yPlus.map((value, j) => value - point[j])) <= settings.lookahead;
  return isNear
    ? { gradient: prediction.gx, depth: prediction.regret }
    : { gradient: prediction.gy, depth: -prediction.slack };
}

/**
 * (3.2) by inner rounds. L(·, x) is the players' own costs plus their effects on each other. One round gives the
 * gradient of those effects at the current guess u. In the next, each player minimizes its own cost plus that
 * gradient, ρ/2‖· − x‖², and a damping σ/2‖· − u‖² that must outweigh the effects' curvature.
 */
async function predictCoordinating(
  context: Context,
  scale: State,
  prediction: Prediction,
  inner: Prediction,
): Promise<Cut> {
  const { workspace, rounds, coupling } = context;
  const { point } = prediction;
  const x = workspace.profile(point);
  const [rho, tilt] = [workspace.newPoint(), workspace.newProfile()];
  let seen = 0;
  inner.assume(prediction.scalings, prediction.curved);

  const sweep: InnerMap = async (guess, move) => {
    inner.point.set(point);
    inner.point.set(guess);
    coupling.project(inner.point, scale.metric);
    const u = workspace.profile(inner.point);
    const { cross, subgradient } = await rounds.predict(u, { ...prediction.asked, deviation: x });
    const pushed = norm(cross.map((effect, j) => effect + subgradient[j] - prediction.marginal[j]));
    const moved = norm(u.map((value, j) => value - x[j]));
    if (moved > 1e-11 * norm(x)) seen = Math.max(seen, pushed / moved);
    for (let j = 0; j < x.length; j++) tilt[j] = cross[j] + scale.rho[j] * (u[j] - x[j]);
    await coupling.predict(inner, { rho, tilt });
    for (let j = 0; j < x.length; j++) move[j] = inner.yPlus[j] - guess[j];
    return { error: length(move, rho), distance: distance(x, inner.yPlus, rho), size: length(x, rho) };
  };

  const solve = async (): Promise<Cut | undefined> => {
    if (!(await fixedPoint(sweep, x.slice(), workspace.newProfile().fill(1)))) return undefined;
    // The prices' part of (3.2) has the same closed form as their part of (3.1).
    const ahead = prediction.yPlus.slice();
    ahead.set(workspace.profile(inner.yPlus));
    return coordinatingCut(context, point, ahead, inner.asked, distance(point, ahead, scale.rho) ** 2);
  };

  for (let sigma = scale.effects; sigma < 1e3 * scale.unit; sigma = Math.max(8 * sigma, scale.interaction)) {
    rho.set(scale.rho);
    rho.fill(scale.regularization + sigma, 0, x.length);
    const cut = await solve().catch((fault: unknown) => {
      // More damping keeps the inner rounds away from where a cost is undefined, too.
      if (!(fault instanceof Singular)) throw fault;
    });
    if (!cut) continue;
    scale.effects = Math.max(0.99 * scale.effects, seen);
    // With ρ far below σ, the inner rounds would crawl.
    scale.interaction = Math.max(scale.interaction, scale.effects / 2);
    return cut;
  }
  throw new Stop(
    'stalled',
    'The inner rounds could not solve (3.2): the game is not convex, or a cost is too steep for them. ' +
      'Run `kyfan check`, and try a larger --rho or the default method.',
  );
}
