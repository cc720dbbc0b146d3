import type { CustomMethod } from '../custom/interface';
import { steepness } from './steepness';

/** The step is valid while step × (local Lipschitz constant) stays below this. */
const SAFE = 0.9;

/** Korpelevich's x ← P[x − sF(P[x − sF(x)])], with s found by backtracking. Two rounds an iteration. */
export const extragradient = {
  start: () => ({ step: 0.5 }),
  async step(here, game, state) {
    const { fixedStep } = game;
    for (let step = fixedStep ?? state.step; ;) {
      const asking = game.ask(game.descend(here.point, here.field, step));
      // Where a cost is undefined, the step was too long.
      const ahead = await (fixedStep ? asking : asking.catch(() => undefined));
      const slope = ahead ? steepness(here, ahead, game.metric) : 2 / step;
      if (ahead && (fixedStep || step * slope <= SAFE)) {
        state.step = Math.min(1.1 * step, 0.75 / slope, 1e6);
        return game.descend(here.point, ahead.field, step);
      }
      step = Math.max(step / 10, 0.75 / slope);
    }
  },
} satisfies CustomMethod<{ step: number }>;
