import { breach } from './arena';
import type { Forecast } from './forecast';
import type { Context, Move } from './method';
import type { Progress } from './run';

/** The part of an iteration's progress that lies in its forecast and its move. */
export function describe(
  { arena, stepper }: Context,
  { point, prediction, regret, excess }: Forecast,
  { next, stepped, ...move }: Move,
): Omit<Progress, 'iteration' | 'residual' | 'rounds' | 'messages' | 'bytes' | 'seconds'> {
  return {
    gap: regret,
    violation: excess.reduce((worst, value, k) => Math.max(worst, breach(arena.shared[k], value)), 0),
    ...move,
    prices: arena.prices(point),
    excess,
    geometry: {
      from: arena.profile(point),
      prediction: arena.profile(prediction),
      ...(stepped && {
        stepX: arena.profile(stepper.stepX),
        stepY: arena.profile(stepper.stepY),
        compromise: arena.profile(stepper.compromise),
      }),
      next: arena.profile(next),
    },
  };
}
