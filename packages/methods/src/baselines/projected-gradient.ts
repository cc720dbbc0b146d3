import type { CustomMethod } from '../custom/interface';
import { steepness, type Sample } from './steepness';

/** x ← P[x − sF(x)], with 1/s the steepest change of F seen so far. */
export const projectedGradient: CustomMethod<{ step: number; last: Sample }> = {
  start: ({ point, field }) => ({ step: 1, last: { point, field } }),
  step({ point, field }, game, state) {
    state.step = game.fixedStep ?? Math.min(state.step, 1 / steepness({ point, field }, state.last, game.metric));
    state.last = { point, field };
    return game.descend(point, field, state.step);
  },
};
