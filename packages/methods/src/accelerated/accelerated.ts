import { anchoredStep, isRestartDue, restart, startAnchoring, type Anchoring } from './halpern';
import { Extrapolator, forgetTrials, LEVEL, startCycle, type Cycle, type Estimates } from './anderson-cycle';
import type { Prediction } from '../rounds/prediction';
import { extragradient } from '../baselines/extragradient';
import { Steps } from '../custom/steps';
import type { Context, Method, Move } from '../method';
import { distance } from '../metric/norms';
import { reweighPrices } from '../coupling/price-metric';
import { guessAgain, rescale, startScaling, type Scaling } from './scaling';
import { capped } from './stiffness';
import { scheduled } from '../settings';

/** ρ is in the units of the metric here. Anchored steps want a γ near 2, which reflects rather than damps. */
const DEFAULTS = { rho: 1, gamma: 1.9, weight: 0.5 };
/**
 * Across a kink, or along a stiff direction, the marginal cost in a sample rises as steeply as ρ. The correction does not
 * see that, and overshoots unless ρ is as small as the least curvature that it assumes.
 */
const STIFF_RHO = 0.1;
/** The safeguard: a cycle's best point replaces the safeguard's iterate only if it cuts the least error so far by this. */
const DEMANDED_CUT = 0.5;
/** These first cycles need only be level with it, so that the way they have made across faces is kept. */
const LENIENT_CYCLES = 6;
/** Safeguard steps after the first cycle, and the factor by which that pause grows with each further one. */
const PAUSE = { first: 20, growth: 3 };
/** The metric is fixed after this many changes, and the argument for convergence starts there. */
const MOST_RESCALINGS = 200;
/** An epoch shorter than this says nothing of the prices' scale. */
const TELLING_EPOCH = 8;

interface State extends Scaling, Estimates {
  /** The safeguard's iterate, which converges by itself on a convex game, and the least error that it has had. */
  safeguard: Anchoring;
  record: number;
  /** Either a cycle is under way, or `pause` safeguard steps remain until the next. */
  cycle?: Cycle;
  pause: number;
  /** Non-zero once the game has proved not to be convex: the size of the extragradient steps that are safe then. */
  gradientStep: number;
}

/** Algorithm 1 in a scaled metric, anchored, with cycles of extrapolation that a safeguard accepts or discards. */
export function accelerated(context: Context): Method<State> {
  return new Accelerated(context);
}

class Accelerated implements Method<State> {
  readonly backtracks = true;
  readonly retries = 3;
  private readonly extrapolator: Extrapolator;
  private readonly steps: Steps;

  constructor(private readonly context: Context) {
    this.extrapolator = new Extrapolator(context);
    this.steps = new Steps(context, false);
  }

  start(first: Prediction): State {
    const estimates = this.extrapolator.newEstimates();
    const cycle = startCycle(estimates, first.point);
    const state = {
      ...startScaling(this.context.workspace, first),
      ...estimates,
      safeguard: startAnchoring(first.point),
      record: Infinity,
      cycle,
      pause: 0,
      gradientStep: 0,
    };
    this.setRho(state, 0);
    return state;
  }

  async advance(state: State, prediction: Prediction, iteration: number): Promise<Move> {
    const stepped = !state.cycle && !state.gradientStep;
    const successor = state.cycle ? prediction.point : await this.safeStep(state, prediction, iteration);
    const isTestDue = !state.gradientStep && (prediction.probed || iteration % 8 === 0);
    if (isTestDue && disprovesConvexity(prediction)) state.gradientStep = 0.5;

    const { kinked, rescalings } = state;
    state.kinked ||= prediction.slack > 0;
    const error = this.errorAfterRescaling(state, prediction, successor);
    const move = state.cycle
      ? this.inCycle(state, state.cycle, prediction, error)
      : this.inSafeguard(state, prediction, successor, error);
    const changesRho = state.kinked !== kinked || state.rescalings > rescalings;
    if (changesRho && state.cycle && isStiff(state)) forgetTrials(state.cycle);
    state.probing = state.guessing && Boolean(state.cycle);
    return {
      ...move,
      stepped,
      tau: stepped ? this.context.stepper.tau : state.gradientStep,
      rho: this.setRho(state, iteration + 1),
    };
  }

  /** The paper's step, or an extragradient step once the game has proved not to be convex. */
  private async safeStep(state: State, prediction: Prediction, iteration: number): Promise<Float64Array> {
    const { stepper, settings } = this.context;
    const { metric } = state;
    if (!state.gradientStep) {
      const gamma = scheduled(settings.gamma ?? DEFAULTS.gamma, iteration);
      const weight = scheduled(settings.weight ?? DEFAULTS.weight, iteration);
      const directions = stepper.faceDirections(prediction, metric);
      return stepper.step(prediction.point, directions, gamma, weight, metric, prediction.yPlus);
    }
    const size = { step: state.gradientStep };
    const conditions = { iteration, metric, rho: scheduled(settings.rho ?? DEFAULTS.rho, iteration) };
    const next = await this.steps.take(prediction, conditions, (here, game) => extragradient.step(here, game, size));
    state.gradientStep = size.step;
    return next;
  }

  private inCycle(state: State, cycle: Cycle, prediction: Prediction, error: number): Pick<Move, 'move' | 'next'> {
    if (this.extrapolator.assess(cycle, state, error, prediction.point)) {
      const next = this.extrapolator.nextTrial(cycle, state, prediction);
      if (state.rescalings < MOST_RESCALINGS && this.extrapolator.softens(cycle, state, prediction)) state.rescalings++;
      return { move: 'extrapolation', next };
    }
    if (cycle.error <= (state.cycles <= LENIENT_CYCLES ? LEVEL : DEMANDED_CUT) * state.record) {
      state.record = cycle.error;
      restart(state.safeguard, cycle.best, cycle.error);
    }
    delete state.cycle;
    if (state.guessing && state.cycles % 2) guessAgain(this.context.workspace, state, prediction);
    state.pause = PAUSE.first * PAUSE.growth ** (state.cycles - 1);
    return { move: 'step', next: state.safeguard.point };
  }

  private inSafeguard(
    state: State,
    prediction: Prediction,
    successor: Float64Array,
    error: number,
  ): Pick<Move, 'move' | 'next'> {
    const { workspace, coupling } = this.context;
    const { safeguard } = state;
    state.record = Math.min(state.record, error);
    safeguard.total++;
    if (--state.pause <= 0) state.cycle = startCycle(state, safeguard.point);
    if (!state.cycle && !isRestartDue(safeguard, error)) {
      anchoredStep(safeguard, successor, error);
      return { move: 'anchored step', next: safeguard.point };
    }
    if (
      coupling.priced &&
      workspace.shared.length &&
      safeguard.steps >= TELLING_EPOCH &&
      state.rescalings < MOST_RESCALINGS
    ) {
      state.rescalings++;
      reweighPrices(workspace, state.prices, successor, state.metric);
      error = state.record = distance(prediction.point, prediction.yPlus, state.metric);
    }
    restart(safeguard, successor, error);
    return { move: 'step', next: safeguard.point };
  }

  /**
   * The error is ‖x − y⁺‖ in the metric. Errors in different metrics cannot be compared, so a new metric starts afresh,
   * and only from a good point if the scalings depend on the point.
   */
  private errorAfterRescaling(state: State, prediction: Prediction, successor: Float64Array): number {
    const { cycle, metric, rho } = state;
    const { point, yPlus } = prediction;
    const error = distance(point, yPlus, metric);
    const isWelcome =
      prediction.probed && state.rescalings < MOST_RESCALINGS && !(prediction.curved && cycle && error > cycle.error);
    if (!isWelcome) return error;
    const before = cycle && prediction.curved && metric.slice();
    if (!rescale(this.context.workspace, state, prediction, cycle?.ceiling)) return error;
    if (before) this.extrapolator.heedJumps(cycle, before, metric, prediction);
    // Under a smaller ρ the prediction would have gone farther, unless a bound held it.
    state.record = distance(
      point,
      yPlus,
      metric.map((entry, j) => Math.max(entry, rho[j] ** 2 / entry)),
    );
    restart(state.safeguard, successor, state.record);
    if (cycle) cycle.error = cycle.mark = Infinity;
    // Marginal costs from where the curvatures were so different would mislead the extrapolation.
    if (prediction.curved) cycle?.history.samples.splice(1);
    return state.record;
  }

  private setRho(state: State, iteration: number): number {
    const [rho, metric] = [state.rho, capped(state.metric, state.cycle?.ceiling)];
    const factor = scheduled(this.context.settings.rho ?? (isStiff(state) ? STIFF_RHO : DEFAULTS.rho), iteration);
    for (let j = 0; j < rho.length; j++) rho[j] = factor * metric[j];
    return factor;
  }
}

/** Whether samples depend on ρ, so that those from under another one cannot be mixed with them. */
function isStiff({ kinked, cycle }: State): boolean {
  return kinked || cycle?.ceiling !== undefined;
}

/** Whether L(·, y) curves downwards along e = x − y⁺: eᵀ(D + O + Oᵀ)e is negative beyond doubt. */
function disprovesConvexity({ point, yPlus, reply: { marginal, subgradient, cross } }: Prediction): boolean {
  let curvature = 0;
  let doubt = 0;
  for (let j = 0; j < marginal.length; j++) {
    const e = point[j] - yPlus[j];
    curvature += (marginal[j] - subgradient[j] + 2 * cross[j]) * e;
    doubt += (1e-3 * Math.abs(cross[j]) + 1e-9 * Math.abs(marginal[j])) * Math.abs(e);
  }
  return curvature < -doubt;
}
