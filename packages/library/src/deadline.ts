import { AsyncLocalStorage } from 'node:async_hooks';
import type { Result } from '@kyfan/game';
import { methodName, OVERTIME, SETTINGS, type Deadline, type GivenSettings } from '@kyfan/methods';
import { Cancelled, cancelWhen } from '@kyfan/numerics';

export const realSeconds = (): number => performance.now() / 1000;

function stopwatch(): () => number {
  const began = realSeconds();
  return () => realSeconds() - began;
}

type Cause = ReturnType<Deadline['cause']>;

/** When a run must end: at its time limit or at a signal. From then on its work has a moment, and is then cancelled. */
export class RunDeadline implements Deadline {
  overtime = OVERTIME.iteration;
  /** The seconds that count against the limit. */
  clock = stopwatch();
  /** The real time at which the cause came. */
  private reached?: number;
  private lastInTime = realSeconds();

  constructor(
    private readonly signal: AbortSignal | undefined,
    public timeLimit = Infinity,
  ) {}

  cause(): Cause {
    if (this.reached === undefined && this.timeLimit < Infinity) {
      const [now, late] = [realSeconds(), this.clock() - this.timeLimit];
      if (late < 0) this.lastInTime = now;
      // A virtual clock leaps past the limit, and that takes no real time.
      else this.reached = Math.max(this.lastInTime, now - late);
    }
    if (!this.signal?.aborted) return this.reached === undefined ? undefined : 'time-limit';
    this.reached ??= realSeconds();
    return 'interrupted';
  }

  isOver(): boolean {
    return this.cause() !== undefined && realSeconds() - this.reached! >= this.overtime;
  }
}

/** Several runs may take turns in one process, and a poll must find the deadline of its own. */
const current = new AsyncLocalStorage<RunDeadline>();
let runs = 0;
let isCancelledOutside: () => boolean;

/**
 * Does `work` under the plan's deadline, which starts now. If that cancels it before the method has a first point,
 * as while the game is read, the result has no players.
 */
export async function withDeadline(
  game: string,
  plan: GivenSettings & { signal?: AbortSignal },
  work: (deadline: RunDeadline) => Promise<Result>,
): Promise<Result> {
  // A limit that makes no sense is refused later, with the other settings.
  const deadline = new RunDeadline(plan.signal, plan.timeLimit! > 0 ? plan.timeLimit : undefined);
  if (runs++ === 0) isCancelledOutside = cancelWhen(() => current.getStore()?.isOver() ?? isCancelledOutside());
  try {
    return await current.run(deadline, work, deadline);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    return unstarted(game, plan, deadline.cause()!);
  } finally {
    if (--runs === 0) {
      cancelWhen(isCancelledOutside);
      // It slows all of a process's promises while it is on.
      current.disable();
    }
  }
}

function unstarted(game: string, { method, coupling }: GivenSettings, status: NonNullable<Cause>): Result {
  const event = status === 'interrupted' ? 'The run was interrupted' : 'The time limit came';
  return {
    format: 1,
    game,
    status,
    message: `${event} while the game was being read and set up, so there is no point to report.`,
    method: methodName(method ?? String(SETTINGS.method.default)),
    coupling: String(coupling ?? SETTINGS.coupling.default),
    players: [],
    prices: {},
    ...{ residual: null, gap: null, violation: 0, evidence: null },
    ...{ iterations: 0, rounds: 0, messages: 0, bytes: 0, processes: 0, seconds: 0 },
  };
}
