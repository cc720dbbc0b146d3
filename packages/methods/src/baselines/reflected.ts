import type { CustomMethod, GameView } from '../custom/interface';
import { isReweighingDue } from '../coupling/price-metric';
import { blend, distance } from '../metric/norms';
import { steepness, type Sample } from './steepness';

/** The method converges while step × (local Lipschitz constant) stays below 1/2. */
const SAFE = 0.49;
/** How fast the step may grow, and how far. */
const GROWTH = 1.2;
const LONGEST = 1e6;
/** The mean of the points is looked at once in this many iterations. */
const PERIOD = 8;
/** PDLP's rules for a restart: the error has fallen this far, or the epoch is this part of all iterations. */
const RESTART = { sufficient: 0.2, longest: 0.36 };

/** The prices' step times the variables' is kept near this, if it would be less, as in Condat's and Vũ's method. */
const STEP_PRODUCT = 0.1;

interface State {
  step: number;
  /** How many times longer the prices' step is. */
  priceFactor: number;
  /** The point before this one, unless the method has just restarted. */
  last?: Sample;
  /** The mean of this epoch's points and of their fields, and the error at which the epoch began. */
  mean: Sample;
  count: number;
  error: number;
}

/**
 * Malitsky and Tam's forward-reflected-backward method, x ← P[x − sF(x) − s₋(F(x) − F(x₋))], in a diagonal metric and
 * with a step that follows the local Lipschitz constant. One round an iteration. Where the points circle, their mean is
 * much better than any of them, and the method restarts from there.
 */
export const reflected: CustomMethod<State> = {
  scaling: 'diagonal',
  start: ({ point, field }) => ({ step: SAFE, priceFactor: 1, mean: { point, field }, count: 0, error: Infinity }),
  step({ point, field }, given, state) {
    if (isReweighingDue(given.iteration))
      state.priceFactor = Math.max(1, Math.sqrt(state.priceFactor * STEP_PRODUCT) / state.step);
    const game = withLongerPriceSteps(given, state.priceFactor);
    const here = { point, field };
    const { last = here, step: before, mean } = state;
    state.count++;
    blend(mean.point, point, 1 / state.count, mean.point);
    blend(mean.field, field, 1 / state.count, mean.field);
    if (state.count % PERIOD === 0 && restartsFromMean(here, game, state)) {
      delete state.last;
      return mean.point;
    }
    const step = game.fixedStep ?? Math.min(GROWTH * before, SAFE / steepness(here, last, game.metric), LONGEST);
    Object.assign(state, { step, last: here });
    const reflection = field.map((slope, j) => slope + (before / step) * (slope - last.field[j]));
    return game.descend(point, reflection, step);
  },
};

/** The same game, in a metric that weighs the prices less. */
function withLongerPriceSteps(game: GameView, factor: number): GameView {
  const factorOf = (j: number): number => (j < game.dimension ? 1 : factor);
  return {
    ...game,
    metric: game.metric.map((weight, j) => weight / factorOf(j)),
    descend: (point, direction, step) =>
      game.descend(
        point,
        new Float64Array(direction).map((slope, j) => slope * factorOf(j)),
        step,
      ),
  };
}

/** Ends the epoch if that is due, and says whether the mean is then the better point. Its field is exact if F is affine. */
function restartsFromMean(here: Sample, game: GameView, state: State): boolean {
  const [ofMean, ofHere] = [state.mean, here].map(
    ({ point, field }) => distance(point, game.descend(point, field, state.step), game.metric) / state.step,
  );
  const error = Math.min(ofMean, ofHere);
  if (error > RESTART.sufficient * state.error && state.count < RESTART.longest * game.iteration) return false;
  Object.assign(state, { error, count: 0 });
  return ofMean < ofHere;
}
