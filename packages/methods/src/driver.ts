import { RunBroken, type Players, type PublicGame, type Result } from '@kyfan/game';
import { accelerated } from './accelerated';
import { algorithm1 } from './algorithm1';
import { algorithm2 } from './algorithm2';
import { Arena } from './arena';
import { bestResponse, extragradient, projectedGradient } from './baselines';
import { certify, objection, type Certificate } from './certificate';
import { ExactCoupling } from './exact';
import { Gauge } from './gauge';
import { interrupted, Meter } from './meter';
import type { Context, Method, MethodState, Move } from './method';
import { Predictor, type Memory } from './predictor';
import { PricesCoupling } from './prices';
import { describe } from './progress';
import { findings } from './report';
import { Rounds } from './rounds';
import type { RunOptions } from './run';
import type { Settings } from './settings';
import { otherStart, startingPoint } from './start';
import { Stepper } from './step';
import { Astray, Stop } from './stop';
import { calibrate, isProbeDue, startTarget, targetResidual, type Target } from './target';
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
interface Attempt {
  iteration: number;
  point: Float64Array;
  memory: Memory;
  target: Target;
  watch: Watch;
  method: MethodState;
}

interface State {
  iterations: number;
  best: Candidate;
  /** How many attempts have gone astray. */
  failures: number;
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
    this.state = saved?.state ?? {
      iterations: 0,
      best: { point: startingPoint(arena, options.start), residual: Infinity },
      failures: 0,
    };
  }

  async run(): Promise<Result> {
    const { state } = this;
    this.options.onState?.(() => ({ rounds: this.meter.asked, state }));
    for (;;) {
      try {
        state.attempt ??= await this.setUp(state.failures ? otherStart(this.arena, state.failures) : state.best.point);
        const certified = await this.iterate(state.attempt);
        if (certified) return certified;
      } catch (fault) {
        if (!(fault instanceof Astray && state.failures < (this.method.otherStarts ?? 0))) return this.giveUp(fault);
        state.failures++;
        delete state.attempt;
      }
    }
  }

  private async setUp(start: Float64Array): Promise<Attempt> {
    const memory = await this.predictor.first(start);
    const { forecast } = this.predictor;
    if (!this.state.failures) this.state.best.point.set(forecast.point);
    return {
      iteration: 0,
      point: forecast.point.slice(),
      memory,
      target: startTarget(forecast.point, this.gauge.residual(forecast)),
      watch: startWatch(forecast),
      method: this.method.start(forecast),
    };
  }

  private async iterate(attempt: Attempt): Promise<Result | undefined> {
    const { arena, gauge, predictor, settings } = this;
    const { iteration, point, memory, target, watch, method } = attempt;
    const { forecast } = predictor;
    judge(arena, watch, point, iteration, !this.method.backtracks);

    let residual = await predictor.predict(point, method, memory, isProbeDue(target, iteration));
    const threshold = targetResidual(target, settings.tol, iteration - watch.markedAt);
    if (residual <= threshold && !forecast.probed) residual = await predictor.predict(point, method, memory, true);

    let { strictness } = target;
    if (residual <= threshold) {
      const stakes = gauge.stakes(forecast);
      const certificate = await this.certify(forecast.point);
      const doubt = objection(arena, certificate, stakes, settings.tol);
      if (!doubt || doubt.final || residual < 1e-15) return this.conclude(residual, certificate, doubt?.message);
      strictness = (residual / settings.tol) * Math.max(1e-3, 0.7 / doubt.excess);
    }

    const move = await this.method.advance(method, forecast, iteration);
    // Nothing is awaited from the method's change of its state to here, so the whole can be saved at any moment.
    if (residual < this.state.best.residual) this.keep(residual);
    record(watch, forecast, residual, iteration);
    calibrate(target, gauge, forecast.point, residual, iteration);
    predictor.commit(memory);
    target.strictness = strictness;
    point.set(move.next);
    attempt.iteration++;
    await this.report(++this.state.iterations, residual, move);
  }

  private keep(residual: number): void {
    this.state.best.point.set(this.predictor.forecast.point);
    this.state.best.residual = residual;
  }

  /** Ends at a point that passed the termination test, unless its certificate objects and another start is left. */
  private async conclude(residual: number, certificate: Certificate, objection?: string): Promise<Result> {
    const { state } = this;
    const { point } = this.predictor.forecast;
    if (objection && state.failures < (this.method.otherStarts ?? 0)) throw new Astray('uncertified', objection);
    await this.report(state.iterations + 1, residual, { next: point, move: 'step', stepped: false, rho: 0, tau: 0 });
    const stop = objection ? new Stop('uncertified', objection) : undefined;
    return this.result(state.iterations + 1, { point, residual }, certificate, stop);
  }

  /** Ends with the best point, and its certificate if the players can still be asked. */
  private async giveUp(fault: unknown): Promise<Result> {
    const { iterations, best } = this.state;
    let stop = this.asStop(fault);
    let certificate: Certificate | undefined;
    try {
      if (stop.status !== 'broken' && stop.status !== 'interrupted') certificate = await this.certify(best.point);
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

  private certify(point: Float64Array): Promise<Certificate> {
    const size = this.gauge.sizes(point).map((size, j) => Math.max(size, this.gauge.unit[j]));
    return certify(this.arena, this.context.rounds, point, size);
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
      ...findings(this.arena, point, residual, certificate),
      iterations,
      ...traffic,
      processes: this.players.traffic().processes,
      seconds,
    };
  }
}
