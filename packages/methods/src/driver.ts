import { RunBroken, type Players, type PublicGame, type Result } from '@kyfan/game';
import { accelerated } from './accelerated';
import { algorithm1 } from './algorithm1';
import { algorithm2 } from './algorithm2';
import { Arena } from './arena';
import { bestResponse, extragradient, projectedGradient } from './baselines';
import { certify, objection, type Certificate } from './certificate';
import { ExactCoupling } from './exact';
import { copyScalings, Forecast, type Coupling } from './forecast';
import { Gauge } from './gauge';
import type { Context, Method, MethodState, Move } from './method';
import { blend } from './metric';
import { PricesCoupling } from './prices';
import { findings } from './report';
import { Rounds, type Scalings } from './rounds';
import type { Progress, RunOptions } from './run';
import type { Settings } from './settings';
import { otherStart, startingPoint } from './start';
import { Stepper } from './step';
import { Singular, Stop } from './stop';
import { calibrate, startTarget, targetResidual, type Target } from './target';
import { judge, record, startWatch, type Watch } from './watch';

const METHODS: Record<Settings['method'], (context: Context) => Method> = {
  accelerated,
  algorithm1,
  algorithm2,
  extragradient,
  'projected-gradient': projectedGradient,
  'best-response': bestResponse,
};

/** The players are probed for their scalings in this many first iterations, then once in as many unless they vary. */
const PROBE_PERIOD = 32;
const MOST_STARTS = 24;
const MOST_BACK_OFFS = 40;

/** A run between two iterations. */
type State = {
  iteration: number;
  point: Float64Array;
  best: { point: Float64Array; residual: number };
  target: Target;
  measured: Scalings;
  curved: boolean;
  watch: Watch;
  method: MethodState;
};

/** Runs a method against the players. Only bad input makes it throw; any other end is a status. */
export function solveGame(game: PublicGame, players: Players, settings: Settings, options: RunOptions): Promise<Result> {
  return new Driver(new Arena(game), players, settings, options).run();
}

/** Owns the loop that all methods share: predict, test, move; with the limits, progress and the state to save. */
class Driver {
  private readonly context: Context;
  private readonly method: Method;
  /** Predicts in one round, whatever the coupling. */
  private readonly priced: Coupling;
  private readonly gauge: Gauge;
  private readonly forecast: Forecast;
  private readonly began: number;
  private state?: State;

  constructor(
    private readonly arena: Arena,
    private readonly players: Players,
    private readonly settings: Settings,
    private readonly options: RunOptions,
  ) {
    const saved = options.resume as { rounds: number; state?: State } | undefined;
    const rounds = new Rounds(arena, players, () => this.checkLimits(), saved?.rounds ?? 0);
    this.priced = new PricesCoupling(arena, rounds);
    const coupling = settings.coupling === 'exact' && arena.shared.length ? new ExactCoupling(arena, rounds) : this.priced;
    this.context = { arena, rounds, coupling, stepper: new Stepper(arena, coupling), settings };
    this.method = METHODS[settings.method](this.context);
    this.gauge = new Gauge(arena, settings.tol);
    this.forecast = new Forecast(arena);
    this.began = options.now();
    this.state = saved?.state;
  }

  async run(): Promise<Result> {
    const start = this.state?.point ?? startingPoint(this.arena, this.options.start);
    this.options.onState?.(() => ({ rounds: this.context.rounds.count, ...(this.state && { state: this.state }) }));
    try {
      this.state ??= await this.setUp(start);
      for (;;) {
        const result = await this.iterate(this.state);
        if (result) return result;
      }
    } catch (fault) {
      return this.giveUp(this.asStop(fault), this.state?.best ?? { point: start, residual: NaN });
    }
  }

  /** One round learns the game's scale, at the first start where every cost is defined. */
  private async setUp(start: Float64Array): Promise<State> {
    const { arena, forecast, gauge } = this;
    const ones = arena.newPoint().fill(1);
    for (let attempt = 0; ; attempt++) {
      forecast.point.set(attempt ? otherStart(arena, attempt) : start);
      try {
        const probe = { size: gauge.sizes(forecast.point), length: arena.profile(ones) };
        await this.priced.predict(forecast, { rho: ones, probe });
        break;
      } catch (fault) {
        if (!(fault instanceof Singular) || attempt === MOST_STARTS) throw fault;
      }
    }
    const { curvature, magnitude, coupling } = forecast.scalings;
    const residual = gauge.residual(forecast);
    return {
      iteration: 0,
      point: forecast.point.slice(),
      best: { point: forecast.point.slice(), residual },
      target: startTarget(forecast.point, residual),
      measured: { curvature: curvature.slice(), magnitude: magnitude.slice(), coupling: coupling.slice() },
      curved: false,
      watch: startWatch(forecast),
      method: this.method.start(forecast),
    };
  }

  private async iterate(state: State): Promise<Result | undefined> {
    const { arena, forecast, gauge, settings } = this;
    const { iteration } = state;
    judge(arena, state.watch, state.point, iteration, settings.method !== 'accelerated');

    let residual = await this.predict(state, state.curved || iteration < PROBE_PERIOD || iteration % PROBE_PERIOD === 0);
    const threshold = targetResidual(state.target, settings.tol, iteration - state.watch.markedAt);
    if (residual <= threshold && !forecast.probed) residual = await this.predict(state, true);

    let { strictness } = state.target;
    if (residual <= threshold) {
      const stakes = gauge.stakes(forecast);
      const certificate = await this.certify(forecast.point);
      const doubt = objection(arena, certificate, stakes, settings.tol);
      if (!doubt || doubt.final || residual < 1e-15) {
        await this.report(iteration + 1, residual, { next: forecast.point, move: 'step', stepped: false, rho: 0, tau: 0 });
        const stop = doubt && new Stop('uncertified', doubt.message);
        return this.result(iteration + 1, { point: forecast.point, residual }, certificate, stop);
      }
      strictness = (residual / settings.tol) * Math.max(1e-3, 0.7 / doubt.excess);
    }

    const move = await this.method.advance(state.method, forecast, iteration);
    this.commit(state, move, residual, strictness);
    await this.report(state.iteration, residual, move);
  }

  /** (3.1) at the state's point, backing off towards the last point while a cost is undefined. Gives the residual. */
  private async predict(state: State, probing: boolean): Promise<number> {
    const { forecast, gauge } = this;
    const coupling = this.method.gradientsOnly ? this.priced : this.context.coupling;
    forecast.point.set(state.point);
    forecast.assume(state.measured, state.curved);
    for (let backOffs = 0; ; backOffs++) {
      try {
        const probe = probing ? { size: gauge.sizes(forecast.point), length: state.method.length } : undefined;
        await coupling.predict(forecast, { rho: state.method.rho, probe });
        return gauge.residual(forecast);
      } catch (fault) {
        if (!(fault instanceof Singular) || backOffs === MOST_BACK_OFFS) throw fault;
        blend(state.watch.last, forecast.point, backOffs < 3 ? 0.5 : 0.1, forecast.point);
      }
    }
  }

  /** Nothing is awaited between a method's change of its state and this. */
  private commit(state: State, move: Move, residual: number, strictness: number): void {
    const { forecast } = this;
    if (residual < state.best.residual) {
      state.best.point.set(forecast.point);
      state.best.residual = residual;
    }
    record(state.watch, forecast, residual, state.iteration);
    if (forecast.probed) copyScalings(forecast.scalings, state.measured);
    state.curved = forecast.curved;
    state.point.set(move.next);
    state.target.strictness = strictness;
    calibrate(state.target, this.gauge, forecast.point, residual);
    state.iteration++;
  }

  private report(iteration: number, residual: number, { next, stepped, ...move }: Move): void | Promise<void> {
    const { arena, forecast } = this;
    const { stepX, stepY, compromise } = this.context.stepper;
    const progress = (): Progress => ({
      iteration,
      ...this.spent(),
      residual,
      gap: forecast.regret,
      violation: arena.shared.reduce(
        (worst, { equality }, k) => Math.max(worst, equality ? Math.abs(forecast.excess[k]) : forecast.excess[k]),
        0,
      ),
      ...move,
      prices: arena.prices(forecast.point),
      excess: forecast.excess,
      geometry: {
        from: arena.profile(forecast.point),
        prediction: arena.profile(forecast.prediction),
        ...(stepped && { stepX: arena.profile(stepX), stepY: arena.profile(stepY), compromise: arena.profile(compromise) }),
        next: arena.profile(next),
      },
    });
    return this.options.onProgress?.(progress());
  }

  private certify(point: Float64Array): Promise<Certificate> {
    const size = this.gauge.sizes(point).map((size, j) => Math.max(size, this.gauge.unit[j]));
    return certify(this.arena, this.context.rounds, point, size);
  }

  /** Leaves room for the certificate's round. */
  private checkLimits(): void {
    const { maxRounds, timeLimit = Infinity } = this.settings;
    const { rounds, seconds } = this.spent();
    if (this.options.signal?.aborted) throw interrupted();
    if (rounds + 1 >= maxRounds) {
      throw new Stop('round-limit', `Not solved within ${maxRounds} rounds. Raise --max-rounds or --tol, and go on with --start.`);
    }
    if (seconds >= timeLimit) {
      throw new Stop('time-limit', `Not solved within ${timeLimit} seconds. Raise --time-limit or --tol, and go on with --start.`);
    }
  }

  private asStop(fault: unknown): Stop {
    if (fault instanceof Stop) return fault;
    if (!(fault instanceof RunBroken)) throw fault;
    return this.options.signal?.aborted ? interrupted() : new Stop('broken', fault.message);
  }

  /** Ends with the best point, and its certificate if the players can still be asked. */
  private async giveUp(stop: Stop, best: State['best']): Promise<Result> {
    let certificate: Certificate | undefined;
    try {
      if (stop.status !== 'broken' && stop.status !== 'interrupted') certificate = await this.certify(best.point);
    } catch (fault) {
      stop = this.asStop(fault);
    }
    return this.result(this.state?.iteration ?? 0, best, certificate, stop);
  }

  private result(iterations: number, { point, residual }: State['best'], certificate?: Certificate, stop?: Stop): Result {
    const { rounds, messages, bytes, seconds } = this.spent();
    return {
      format: 1,
      game: this.arena.game.name,
      status: stop?.status ?? 'solved',
      ...(stop && { message: stop.message }),
      method: this.settings.method,
      coupling: this.settings.coupling,
      ...findings(this.arena, point, residual, certificate),
      iterations,
      rounds,
      messages,
      bytes,
      processes: this.players.traffic().processes,
      seconds,
    };
  }

  private spent(): Pick<Result, 'rounds' | 'messages' | 'bytes' | 'seconds'> {
    const { extraRounds, messages, bytes } = this.players.traffic();
    return { rounds: this.context.rounds.count + extraRounds, messages, bytes, seconds: this.options.now() - this.began };
  }
}

function interrupted(): Stop {
  return new Stop('interrupted', 'The run was interrupted. This is the best point so far.');
}
