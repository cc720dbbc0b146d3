import { InputError, RunBroken, type Players, type PublicGame, type Result } from '@kyfan/game';
import { Cancelled, poll, SolverFailure } from '@kyfan/numerics';
import { Workspace } from './workspace';
import { unbounded, type Certificate } from './stopping/certificate';
import { ExactCoupling } from './coupling/exact';
import { solveGeneralized } from './generalized/generalized';
import { OVERTIME } from './stopping/deadline';
import { describeFarthest } from './stopping/farthest';
import { Residuals } from './stopping/residual';
import { Budget } from './rounds/budget';
import type { Context, Method, Move } from './method';
import { methodOf } from './methods';
import { Predictor } from './rounds/predictor';
import { PricesCoupling } from './coupling/prices';
import { describe } from './reporting/progress';
import { findings } from './reporting/report';
import { Rounds } from './rounds/rounds';
import type { RunOptions } from './run';
import type { Settings } from './settings';
import { beginAtResponses, beginElsewhere, MOST_RESPONSES } from './restart';
import { startingPoint } from './start';
import { newState, resumedState, savedState, type Attempt, type Candidate, type State } from './state';
import { Stepper } from './paper/step';
import { FailedAttempt, Stop } from './stopping/stop';
import { calibrate, startTolerance } from './stopping/tolerance';
import { Termination, type Verdict } from './stopping/termination';
import { detectStall, isAdrift, record, startDetector } from './stopping/stall-detection';

/** Runs a method against the players. Only bad input makes it throw; any other end is a status. */
export function solveGame(
  game: PublicGame,
  players: Players,
  settings: Settings,
  options: RunOptions,
): Promise<Result> {
  if (game.players.some(({ generalized }) => generalized)) {
    if (options.graph)
      throw new InputError(
        "the method consensus cannot take a player's own constraint that reads a rival. Use the default method",
      );
    return solveGeneralized(game, players, options, (game, players, options) =>
      solveGame(game, players, settings, options),
    );
  }
  return new Driver(new Workspace(game), players, settings, options).run();
}

/** Owns the loop that all methods share: predict, test for termination, move. */
class Driver {
  private readonly budget: Budget;
  private readonly context: Context;
  private readonly method: Method;
  private readonly residuals: Residuals;
  private readonly predictor: Predictor;
  private readonly termination: Termination;
  private readonly state: State;

  constructor(
    private readonly workspace: Workspace,
    private readonly players: Players,
    private readonly settings: Settings,
    private readonly options: RunOptions,
  ) {
    const saved = options.resume;
    this.budget = new Budget(players, settings, options, saved?.rounds ?? 0);
    const rounds = new Rounds(workspace, players, this.budget);
    const isExact = settings.coupling === 'exact' && workspace.shared.length > 0;
    const coupling = isExact ? new ExactCoupling(workspace, rounds) : new PricesCoupling(workspace, rounds);
    this.context = {
      workspace,
      rounds,
      coupling,
      stepper: new Stepper(workspace, coupling),
      settings,
      graph: options.graph,
    };
    poll();
    this.method = methodOf(this.context, options.method);
    this.residuals = new Residuals(workspace, settings.tol);
    this.predictor = new Predictor(this.context, this.residuals, this.method);
    this.termination = new Termination(this.context, this.residuals, this.predictor, this.budget);
    poll();
    this.state = saved
      ? resumedState(workspace, saved, this.method.backtracks)
      : newState(workspace, startingPoint(workspace, options.start));
    rounds.weigh(this.state.weights);
  }

  async run(): Promise<Result> {
    const { state } = this;
    this.options.onState?.(() => savedState(this.workspace, state, this.budget.asked));
    return this.search().catch((fault) => this.giveUp(fault));
  }

  private async search(): Promise<Result> {
    const { state } = this;
    for (;;) {
      try {
        state.attempt ??= await this.setUp();
        const result = await this.iterate(state.attempt);
        if (result) return result;
      } catch (fault) {
        if (!(fault instanceof FailedAttempt && this.mayRetry())) throw fault;
        beginElsewhere(this.context, state, fault);
      }
    }
  }

  private async setUp(): Promise<Attempt> {
    const { residuals, predictor, state } = this;
    const { prediction } = predictor;
    const cusps = (this.context.rounds.allowsCusps = state.responses > 0);
    const memory = await predictor.first(state.start);
    const residual = residuals.worst(prediction);
    if (!state.first && state.best.residual === Infinity) state.best.point.set(prediction.point);
    state.first ??= this.termination.origin();
    return {
      iteration: 0,
      point: prediction.point.slice(),
      memory,
      tolerance: startTolerance(prediction.point, residual, cusps),
      detector: startDetector(prediction),
      method: this.method.start(prediction),
    };
  }

  private async iterate(attempt: Attempt): Promise<Result | undefined> {
    const { workspace, residuals, predictor, state } = this;
    const { iteration, point, tolerance, detector } = attempt;
    const { prediction } = predictor;
    detectStall(workspace, detector, point, iteration, !this.method.backtracks);

    const verdict = await this.termination.test(attempt, iteration - detector.markedAt, state.first!);
    if (verdict.certificate) return this.conclude(verdict);
    const { residual } = verdict;
    if (residual < state.best.residual) {
      state.best.point.set(prediction.point);
      Object.assign(state.best, { residual, farthest: residuals.farthest() });
    }
    if (this.method.retries && isAdrift(detector) && state.responses < MOST_RESPONSES.adrift) {
      const certificate = await this.termination.certify(prediction.point);
      if (beginAtResponses(this.context, state, prediction.point, certificate)) return undefined;
    }
    const move = await this.method.advance(attempt.method, prediction, iteration);

    // Nothing is awaited from the method's change of its state to here, so the whole can be saved at any moment.
    record(this.context, detector, prediction, residuals.terms, residual, iteration);
    calibrate(Object.assign(tolerance, verdict.stricter), residuals, prediction.point, residual, iteration);
    predictor.commit(attempt.memory);
    point.set(move.next);
    attempt.iteration++;
    await this.report(++state.iterations, residual, move);
  }

  private mayRetry(): boolean {
    return this.state.failures < (this.method.retries ?? 0);
  }

  /** Ends at a point that passed the termination test, unless its certificate objects and the run can go on. */
  private async conclude({ residual, certificate, objection, isLocal }: Verdict): Promise<Result | undefined> {
    const { context, state } = this;
    const { point } = this.predictor.prediction;
    const stop = objection ? new FailedAttempt('uncertified', objection, true) : undefined;
    if (stop && !isLocal) {
      if (this.method.retries && beginAtResponses(context, state, point, certificate!)) return undefined;
      if (this.mayRetry()) throw stop;
    }
    this.budget.endSearch(Infinity);
    await this.report(state.iterations + 1, residual, { next: point, move: 'step', stepped: false, rho: 0, tau: 0 });
    return this.result(state.iterations + 1, { point, residual }, certificate, stop);
  }

  /** Ends with the best point, and its certificate if the players can still be asked. */
  private async giveUp(fault: unknown): Promise<Result> {
    const { budget, state, termination } = this;
    const { iterations, best } = state;
    const isWithinTol = best.residual <= this.settings.tol;
    let stop = this.asStop(fault);
    let certificate: Certificate | undefined;
    budget.endSearch(isWithinTol ? OVERTIME.certificate : OVERTIME.regrets(this.workspace.dimension));
    try {
      // The run was after more digits than were asked for, and the best point may pass as it is.
      if (stop.status === 'time-limit' && isWithinTol && state.attempt) {
        const verdict = await termination.test({ ...state.attempt, point: best.point }, Infinity, state.first!);
        if (verdict.certificate && !verdict.objection) return (await this.conclude(verdict))!;
      }
      if (stop.status !== 'broken' && (stop.status !== 'interrupted' || isWithinTol))
        certificate = await termination.certify(best.point);
    } catch (fault) {
      stop = this.asStop(fault);
    }
    budget.endSearch(Infinity);
    const farthest = describeFarthest(this.workspace, best, this.settings.tol, certificate);
    return this.result(iterations, best, certificate, new Stop(stop.status, stop.message + farthest));
  }

  private asStop(fault: unknown): Stop {
    if (fault instanceof Stop) return fault;
    if (fault instanceof SolverFailure) return new Stop('numerical-error', fault.message);
    const late = this.budget.deadlineStop();
    if (fault instanceof Cancelled && late) return late;
    if (!(fault instanceof RunBroken)) throw fault;
    return late?.status === 'interrupted' ? late : new Stop('broken', fault.message);
  }

  private report(iteration: number, residual: number, move: Move): void | Promise<void> {
    const { context, budget, predictor } = this;
    return this.options.onProgress?.({
      iteration,
      ...budget.spent(),
      residual,
      ...describe(context, predictor.prediction, move),
    });
  }

  private result(iterations: number, { point, residual }: Candidate, certificate?: Certificate, stop?: Stop): Result {
    const { seconds, ...traffic } = this.budget.spent();
    return {
      format: 1,
      game: this.workspace.game.name,
      status: stop?.status ?? 'solved',
      ...(stop && { message: stop.message }),
      method: this.settings.method,
      coupling: this.settings.coupling,
      ...findings(this.workspace, point, residual, certificate && (stop ? unbounded(certificate) : certificate)),
      iterations,
      ...traffic,
      processes: this.players.traffic().processes,
      seconds,
      ...(this.state.attempt && this.method.figures?.(this.state.attempt.method)),
    };
  }
}
