import { RunBroken, type Players, type PublicGame, type Result } from '@kyfan/game';
import { accelerated } from './accelerated';
import { algorithm1 } from './algorithm1';
import { algorithm2 } from './algorithm2';
import { Arena } from './arena';
import { bestResponse, extragradient, projectedGradient } from './baselines';
import { unbounded, type Certificate } from './certificate';
import { ExactCoupling } from './exact';
import { Gauge } from './gauge';
import { interrupted, Meter } from './meter';
import type { Context, Method, Move } from './method';
import { Predictor } from './predictor';
import { PricesCoupling } from './prices';
import { describe } from './progress';
import { findings } from './report';
import { Rounds } from './rounds';
import type { RunOptions } from './run';
import type { Settings } from './settings';
import { otherStart, startingPoint } from './start';
import { Stepper } from './step';
import { Astray, Stop } from './stop';
import { calibrate, startTarget } from './target';
import { Termination, type Trial, type Verdict } from './termination';
import { judge, record, startWatch, type Watch } from './watch';

const METHODS: Record<Settings['method'], (context: Context) => Method> = {
  accelerated,
  algorithm1,
  algorithm2,
  extragradient,
  'projected-gradient': projectedGradient,
  'best-response': bestResponse,
};

interface Candidate {
  point: Float64Array;
  residual: number;
}

/** The way from one start, between two iterations. */
interface Attempt extends Trial {
  watch: Watch;
}

interface State {
  iterations: number;
  best: Candidate;
  /** How many attempts have gone astray, and where the next begins. */
  failures: number;
  start: Float64Array;
  weights: Float64Array;
  /** The players' stakes at the first start, in their own units. */
  firstStakes: Float64Array;
  attempt?: Attempt;
}

/** Runs a method against the players. Only bad input makes it throw; any other end is a status. */
export function solveGame(
  game: PublicGame,
  players: Players,
  settings: Settings,
  options: RunOptions,
): Promise<Result> {
  return new Driver(new Arena(game), players, settings, options).run();
}

/** Owns the loop that all methods share: predict, test for termination, move. */
class Driver {
  private readonly meter: Meter;
  private readonly context: Context;
  private readonly method: Method;
  private readonly gauge: Gauge;
  private readonly predictor: Predictor;
  private readonly termination: Termination;
  private readonly state: State;

  constructor(
    private readonly arena: Arena,
    private readonly players: Players,
    private readonly settings: Settings,
    private readonly options: RunOptions,
  ) {
    const saved = options.resume as { rounds: number; state: State } | undefined;
    this.meter = new Meter(players, settings, options, saved?.rounds ?? 0);
    const rounds = new Rounds(arena, players, this.meter);
    const isExact = settings.coupling === 'exact' && arena.shared.length > 0;
    const coupling = isExact ? new ExactCoupling(arena, rounds) : new PricesCoupling(arena, rounds);
    this.context = { arena, rounds, coupling, stepper: new Stepper(arena, coupling), settings };
    this.method = METHODS[settings.method](this.context);
    this.gauge = new Gauge(arena, settings.tol);
    this.predictor = new Predictor(this.context, this.gauge, this.method.gradientsOnly);
    this.termination = new Termination(this.context, this.gauge, this.predictor);
    const start = saved?.state.start ?? startingPoint(arena, options.start);
    const best = { point: start.slice(), residual: Infinity };
    this.state = saved?.state ?? {
      iterations: 0,
      best,
      failures: 0,
      start,
      weights: rounds.weights.slice(),
      firstStakes: new Float64Array(rounds.weights.length),
    };
    rounds.weigh(this.state.weights);
  }

  async run(): Promise<Result> {
    const { state } = this;
    this.options.onState?.(() => ({ rounds: this.meter.asked, state }));
    for (;;) {
      try {
        state.attempt ??= await this.setUp();
        const result = await this.iterate(state.attempt);
        if (result) return result;
      } catch (fault) {
        if (!(fault instanceof Astray && this.mayRetry())) return this.giveUp(fault);
        this.beginAgain(fault);
      }
    }
  }

  private async setUp(): Promise<Attempt> {
    const { context, gauge, predictor, state } = this;
    const { forecast } = predictor;
    const memory = await predictor.first(state.start);
    const residual = gauge.residual(forecast);
    if (!state.failures) {
      state.best.point.set(forecast.point);
      state.firstStakes = gauge.stakes(forecast).map((stake, i) => stake / context.rounds.weights[i]);
    }
    return {
      iteration: 0,
      point: forecast.point.slice(),
      memory,
      target: startTarget(forecast.point, residual),
      watch: startWatch(forecast),
      method: this.method.start(forecast),
    };
  }

  private async iterate(attempt: Attempt): Promise<Result | undefined> {
    const { arena, gauge, predictor, state } = this;
    const { iteration, point, target, watch } = attempt;
    const { forecast } = predictor;
    judge(arena, watch, point, iteration, !this.method.backtracks);

    const verdict = await this.termination.test(attempt, iteration - watch.markedAt, state.firstStakes);
    if (verdict.certificate) return this.conclude(verdict);
    const move = await this.method.advance(attempt.method, forecast, iteration);

    // Nothing is awaited from the method's change of its state to here, so the whole can be saved at any moment.
    const { residual } = verdict;
    if (residual < state.best.residual) {
      state.best.point.set(forecast.point);
      state.best.residual = residual;
    }
    record(watch, forecast, gauge.terms, residual, iteration);
    calibrate(Object.assign(target, verdict.stricter), gauge, forecast.point, residual, iteration);
    predictor.commit(attempt.memory);
    point.set(move.next);
    attempt.iteration++;
    await this.report(++state.iterations, residual, move);
  }

  private mayRetry(): boolean {
    return this.state.failures < (this.method.retries ?? 0);
  }

  /** Without shared constraints the equilibria do not depend on the weights, and equal stakes may suit a game better. */
  private beginAgain({ outsideTheorems, status }: Astray): void {
    const { arena, state } = this;
    const isWorthAnotherLook = status === 'stalled' && !state.failures;
    state.failures++;
    state.start = isWorthAnotherLook ? state.best.point.slice() : otherStart(arena, state.failures);
    if ((outsideTheorems || state.failures > 1) && !arena.shared.length) {
      state.weights = state.firstStakes.map((stake, i) => (1 / stake < Infinity && 1 / stake) || state.weights[i]);
      this.context.rounds.weigh(state.weights);
    }
    delete state.attempt;
  }

  /** Ends at a point that passed the termination test, unless its certificate objects and an attempt is left. */
  private async conclude({ residual, certificate, objection }: Verdict): Promise<Result> {
    const { iterations } = this.state;
    const { point } = this.predictor.forecast;
    const stop = objection ? new Astray('uncertified', objection, true) : undefined;
    if (stop && this.mayRetry()) throw stop;
    await this.report(iterations + 1, residual, { next: point, move: 'step', stepped: false, rho: 0, tau: 0 });
    return this.result(iterations + 1, { point, residual }, certificate, stop);
  }

  /** Ends with the best point, and its certificate if the players can still be asked. */
  private async giveUp(fault: unknown): Promise<Result> {
    const { iterations, best } = this.state;
    let stop = this.asStop(fault);
    let certificate: Certificate | undefined;
    try {
      if (stop.status !== 'broken' && stop.status !== 'interrupted')
        certificate = await this.termination.certify(best.point);
    } catch (fault) {
      stop = this.asStop(fault);
    }
    return this.result(iterations, best, certificate, stop);
  }

  private asStop(fault: unknown): Stop {
    if (fault instanceof Stop) return fault;
    if (!(fault instanceof RunBroken)) throw fault;
    return this.options.signal?.aborted ? interrupted() : new Stop('broken', fault.message);
  }

  private report(iteration: number, residual: number, move: Move): void | Promise<void> {
    const { context, meter, predictor } = this;
    return this.options.onProgress?.({
      iteration,
      ...meter.spent(),
      residual,
      ...describe(context, predictor.forecast, move),
    });
  }

  private result(iterations: number, { point, residual }: Candidate, certificate?: Certificate, stop?: Stop): Result {
    const { seconds, ...traffic } = this.meter.spent();
    return {
      format: 1,
      game: this.arena.game.name,
      status: stop?.status ?? 'solved',
      ...(stop && { message: stop.message }),
      method: this.settings.method,
      coupling: this.settings.coupling,
      ...findings(this.arena, point, residual, certificate && (stop ? unbounded(certificate) : certificate)),
      iterations,
      ...traffic,
      processes: this.players.traffic().processes,
      seconds,
    };
  }
}
