import { anchoredStep, isRestartDue, restart, startAnchoring, type Anchoring } from './anchoring';
import { Extrapolator, LEVEL, startBurst, type Burst, type Lessons } from './burst';
import type { Forecast } from './forecast';
import { GradientSteps } from './gradient-steps';
import type { Context, Method, Move } from './method';
import { distance } from './metric';
import { reweighPrices } from './price-metric';
import { guessAgain, rescale, startScaling, type Scaling } from './scaling';
import { scheduled } from './settings';

/** ρ is in the units of the metric here. Anchored steps want a γ near 2, which reflects rather than damps. */
const DEFAULTS = { rho: 1, gamma: 1.9, weight: 0.5 };
/** The safeguard: a burst's best point replaces the safe sequence only if it cuts the least error so far by this. */
const DEMANDED_CUT = 0.5;
/** These first bursts need only be level with it, so that the way they have made across faces is kept. */
const LENIENT_BURSTS = 6;
/** Safe steps after the first burst, and the factor by which that pause grows with each further one. */
const PAUSE = { first: 20, growth: 3 };
/** The metric is fixed after this many changes, and the argument for convergence starts there. */
const MOST_RESCALINGS = 200;
/** An epoch shorter than this says nothing of the prices' scale. */
const TELLING_EPOCH = 8;

interface State extends Scaling, Lessons {
  /** The safe sequence, which converges by itself on a convex game, and the least error that it has had. */
  safe: Anchoring;
  record: number;
  /** Either a burst is under way, or `pause` safe steps remain until the next. */
  burst?: Burst;
  pause: number;
  /** Non-zero once the game has proved not to be convex: the size of the extragradient steps that are safe then. */
  gradientStep: number;
}

/** Algorithm 1 in a scaled metric, anchored, with bursts of extrapolation that a safeguard accepts or discards. */
export function accelerated(context: Context): Method<State> {
  return new Accelerated(context);
}

class Accelerated implements Method<State> {
  readonly backtracks = true;
  readonly retries = 3;
  private readonly extrapolator: Extrapolator;
  private readonly gradientSteps: GradientSteps;

  constructor(private readonly context: Context) {
    this.extrapolator = new Extrapolator(context.arena, context.rounds.reads);
    this.gradientSteps = new GradientSteps(context);
  }

  start(first: Forecast): State {
    const { arena } = this.context;
    const lessons = { bursts: 0, stiffness: new Float64Array(arena.aggregates.length), kinked: false };
    const burst = startBurst(lessons, first.point);
    const state = {
      ...startScaling(arena, first),
      ...lessons,
      safe: startAnchoring(first.point),
      record: Infinity,
      burst,
      pause: 0,
      gradientStep: 0,
    };
    this.setRho(state, 0);
    return state;
  }

  async advance(state: State, forecast: Forecast, iteration: number): Promise<Move> {
    const { stepper, settings } = this.context;
    const gamma = scheduled(settings.gamma ?? DEFAULTS.gamma, iteration);
    const weight = scheduled(settings.weight ?? DEFAULTS.weight, iteration);

    const stepped = Boolean(state.burst || !state.gradientStep);
    let successor = this.gradientSteps.next;
    if (stepped) {
      successor = stepper.step(
        forecast.point,
        stepper.faceDirections(forecast, state.metric),
        gamma,
        weight,
        state.metric,
      );
      const isTestDue = !state.gradientStep && (forecast.probed || iteration % 8 === 0);
      if (isTestDue && disprovesConvexity(forecast)) state.gradientStep = 0.5;
    } else {
      state.gradientStep = await this.gradientSteps.extragradient(forecast, state.gradientStep, state.metric);
    }

    const error = this.errorAfterRescaling(state, forecast, successor);
    const move = state.burst
      ? this.inBurst(state, state.burst, forecast, successor, error)
      : this.inSafety(state, forecast, successor, error);
    state.probing = state.guessing && Boolean(state.burst);
    return {
      ...move,
      stepped,
      tau: stepped ? stepper.tau : state.gradientStep,
      rho: this.setRho(state, iteration + 1),
    };
  }

  private inBurst(
    state: State,
    burst: Burst,
    forecast: Forecast,
    successor: Float64Array,
    error: number,
  ): Pick<Move, 'move' | 'next'> {
    if (this.extrapolator.assess(burst, error, successor)) {
      return { move: 'extrapolation', next: this.extrapolator.nextTrial(burst, state, forecast, state.metric) };
    }
    if (burst.error <= (state.bursts <= LENIENT_BURSTS ? LEVEL : DEMANDED_CUT) * state.record) {
      state.record = burst.error;
      restart(state.safe, burst.successor, burst.error);
    }
    delete state.burst;
    if (state.guessing && state.bursts % 2) guessAgain(this.context.arena, state, forecast);
    state.pause = PAUSE.first * PAUSE.growth ** (state.bursts - 1);
    return { move: 'step', next: state.safe.point };
  }

  private inSafety(
    state: State,
    forecast: Forecast,
    successor: Float64Array,
    error: number,
  ): Pick<Move, 'move' | 'next'> {
    const { arena, coupling } = this.context;
    const { safe } = state;
    state.record = Math.min(state.record, error);
    safe.total++;
    if (--state.pause <= 0) state.burst = startBurst(state, safe.point);
    if (!state.burst && !isRestartDue(safe, error)) {
      anchoredStep(safe, successor, error);
      return { move: 'anchored step', next: safe.point };
    }
    if (coupling.priced && arena.shared.length && safe.steps >= TELLING_EPOCH && state.rescalings < MOST_RESCALINGS) {
      state.rescalings++;
      reweighPrices(arena, state.prices, successor, state.metric);
      error = state.record = distance(forecast.point, forecast.prediction, state.metric);
    }
    restart(safe, successor, error);
    return { move: 'step', next: safe.point };
  }

  /**
   * The error is ‖x − y⁺‖ in the metric. Errors in different metrics cannot be compared, so a new metric starts afresh,
   * and only from a good point if the scalings depend on the point.
   */
  private errorAfterRescaling(state: State, forecast: Forecast, successor: Float64Array): number {
    const { burst, metric, rho } = state;
    const { point, prediction } = forecast;
    const error = distance(point, prediction, metric);
    const isWelcome =
      forecast.probed && state.rescalings < MOST_RESCALINGS && !(forecast.curved && burst && error > burst.error);
    if (!(isWelcome && rescale(this.context.arena, state, forecast))) return error;
    // Under a smaller ρ the prediction would have gone farther, unless a bound held it.
    state.record = distance(
      point,
      prediction,
      metric.map((entry, j) => Math.max(entry, rho[j] ** 2 / entry)),
    );
    restart(state.safe, successor, state.record);
    if (burst) burst.error = burst.mark = Infinity;
    return state.record;
  }

  private setRho({ rho, metric }: Scaling, iteration: number): number {
    const factor = scheduled(this.context.settings.rho ?? DEFAULTS.rho, iteration);
    for (let j = 0; j < rho.length; j++) rho[j] = factor * metric[j];
    return factor;
  }
}

/** Whether L(·, y) curves downwards along e = x − y⁺: eᵀ(D + O + Oᵀ)e is negative beyond doubt. */
function disprovesConvexity({ point, prediction, reply: { marginal, subgradient, cross } }: Forecast): boolean {
  let [curvature, doubt] = [0, 0];
  for (let j = 0; j < marginal.length; j++) {
    const e = point[j] - prediction[j];
    curvature += (marginal[j] - subgradient[j] + 2 * cross[j]) * e;
    doubt += (1e-3 * Math.abs(cross[j]) + 1e-9 * Math.abs(marginal[j])) * Math.abs(e);
  }
  return curvature < -doubt;
}
