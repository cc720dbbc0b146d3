import type { Prediction } from '../rounds/prediction';
import { setPriceMetric } from '../coupling/price-metric';
import { GradientSteps } from './gradient-steps';
import type { Context, Method, Move } from '../method';
import { adaptScale, uniformScale, type UniformScale } from '../metric/uniform-scale';

/** The textbook methods, on the same players and the same stopping test. Given ρ, a gradient step is 1/ρ. */

interface Stepping extends UniformScale {
  /** In the units of the metric. */
  step: number;
}

function moveOf(next: Float64Array, scale: UniformScale, step: number): Move {
  return { next, move: 'step', stepped: false, rho: scale.regularization, tau: step / scale.unit };
}

/** x ← P[x − sM(P[x − sM(x)])], with s found by backtracking. Two rounds an iteration. */
export function extragradient(context: Context): Method<Stepping> {
  const steps = new GradientSteps(context);
  const fixed = context.settings.rho !== undefined;
  return {
    gradientsOnly: true,
    start: (first) => ({ ...uniformScale(context, first), step: 0.5 }),
    async advance(state, prediction, iteration) {
      const step = fixed ? state.unit / state.regularization : state.step;
      state.step = await steps.extragradient(prediction, step, state.metric, fixed);
      const move = moveOf(steps.next, state, step);
      adaptScale(context, state, prediction, iteration);
      return move;
    },
  };
}

/** x ← P[x − sM(x)], with 1/s the steepest change of M seen so far. */
export function projectedGradient(context: Context): Method<Stepping & Record<'last' | 'lastField', Float64Array>> {
  const steps = new GradientSteps(context);
  return {
    gradientsOnly: true,
    start: (first) => ({
      ...uniformScale(context, first),
      step: 1,
      last: first.point.slice(),
      lastField: steps.fieldOf(first).slice(),
    }),
    advance(state, prediction, iteration) {
      const field = steps.fieldOf(prediction);
      const steepness = steps.steepness(prediction.point, field, state.last, state.lastField, state.metric);
      state.step = context.settings.rho ? state.unit / state.regularization : Math.min(state.step, 1 / steepness);
      state.last.set(prediction.point);
      state.lastField.set(field);
      const move = moveOf(steps.descend(prediction.point, field, state.step, state.metric), state, state.step);
      adaptScale(context, state, prediction, iteration);
      return move;
    },
  };
}

/** A ρ this small only breaks ties. */
const TIE_BREAK = 1e-9;
/** A price has no best response, so it takes a Newton step shortened by this factor. */
const PRICE_DAMPING = 8;

/** x ← y⁺ with next to no regularization: all players respond at once. Prices follow their constraints' excess. */
export function bestResponse(context: Context): Method<UniformScale> {
  const { workspace } = context;
  const steadyPrices = (scale: UniformScale, { point }: Prediction): UniformScale => {
    setPriceMetric(workspace, point, PRICE_DAMPING, scale.metric);
    workspace.prices(scale.rho).set(workspace.prices(scale.metric));
    return scale;
  };
  return {
    start: (first) => steadyPrices(uniformScale(context, first, TIE_BREAK), first),
    advance(scale, prediction, iteration) {
      const move = moveOf(prediction.yPlus, scale, scale.unit);
      adaptScale(context, scale, prediction, iteration, TIE_BREAK);
      steadyPrices(scale, prediction);
      return move;
    },
  };
}
