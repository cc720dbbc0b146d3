import { breach } from '../workspace';
import type { Prediction } from '../rounds/prediction';
import type { Context, Move } from '../method';
import type { Progress } from '../run';

/** The part of an iteration's progress that lies in its prediction and its move. */
export function describe(
  { workspace, stepper }: Context,
  { point, yPlus, regret, excess }: Prediction,
  { next, stepped, ...move }: Move,
): Omit<Progress, 'iteration' | 'residual' | 'rounds' | 'messages' | 'bytes' | 'seconds'> {
  return {
    gap: regret,
    violation: excess.reduce((worst, value, k) => Math.max(worst, breach(workspace.shared[k], value)), 0),
    ...move,
    prices: workspace.prices(point),
    excess,
    geometry: {
      from: workspace.profile(point),
      prediction: workspace.profile(yPlus),
      ...(stepped && {
        stepX: workspace.profile(stepper.stepX),
        stepY: workspace.profile(stepper.stepY),
        compromise: workspace.profile(stepper.compromise),
      }),
      next: workspace.profile(next),
    },
  };
}
