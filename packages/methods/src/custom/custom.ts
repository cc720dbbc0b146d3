import type { Context, Method } from '../method';
import type { CustomMethod } from './interface';
import { adaptMetric, givenRho, penalty, startMetric, unitOf, type Metric } from './metric';
import { copyPlain } from './plain-data';
import { Steps, type Conditions } from './steps';

type State = Metric & { own: object };

/** Lets the driver run a method that is written on the public interface. */
export function custom(context: Context, method: CustomMethod): Method<State> {
  const predicts = method.rho !== undefined;
  const steps = new Steps(context, predicts);
  const conditionsOf = (scale: Metric, iteration: number): Conditions => {
    const given = givenRho(context, scale, iteration);
    return {
      iteration,
      metric: scale.metric,
      rho: penalty(context, method, scale, iteration),
      fixedStep: given && 1 / given,
    };
  };
  return {
    gradientsOnly: !predicts,
    start(first) {
      const scale = startMetric(context, method, first);
      const own = steps.begin(first, conditionsOf(scale, 0), (here, game) => {
        const state = method.start ? method.start(here, game) : {};
        if (typeof state !== 'object' || !state) throw new TypeError('"start" must return the state, as an object');
        return copyPlain(state);
      });
      return { ...scale, own };
    },
    async advance(state, prediction, iteration) {
      const conditions = conditionsOf(state, iteration);
      // The method works on a copy, so that a checkpoint between two of its rounds holds the state as it was.
      let own = copyPlain(state.own);
      const next = await steps.take(prediction, conditions, async (here, game) => {
        const point = await method.step(here, game, own);
        own = copyPlain(own);
        return point;
      });
      const unit = unitOf(state);
      state.own = own;
      adaptMetric(context, method, state, prediction, iteration);
      return { next, move: 'step', stepped: false, rho: conditions.rho * unit, tau: steps.lastStep / unit };
    },
  };
}
