import type { Players, Result, Status } from '@kyfan/game';
import type { RunOptions } from '../run';
import type { Settings } from '../settings';
import { Stop } from '../stopping/stop';

/** Counts what a run spends, and holds it to its limits. */
export class Budget {
  private readonly began: number;
  private isSearching = true;

  /** `asked` is the number of rounds that the methods have asked for. */
  constructor(
    private readonly players: Players,
    private readonly settings: Settings,
    private readonly options: RunOptions,
    public asked: number,
  ) {
    this.began = options.now();
  }

  spent(): Pick<Result, 'rounds' | 'messages' | 'bytes' | 'seconds'> {
    const { extraRounds, messages, bytes } = this.players.traffic();
    return { rounds: this.asked + extraRounds, messages, bytes, seconds: this.options.now() - this.began };
  }

  /** Throws unless another round is allowed. It leaves room for the certificate's. */
  admit(): void {
    const stop = this.isSearching && this.deadlineStop();
    if (stop) throw stop;
    if (this.spent().rounds + 1 >= this.settings.maxRounds) throw this.roundLimit();
  }

  /** Counts so many rounds between neighbours, or as many as leave room for an introduction, a report, a test and the certificate, and says how many. */
  take(rounds: number): number {
    this.admit();
    const taken = Math.min(rounds, this.settings.maxRounds - this.spent().rounds - 4);
    if (taken < 1) throw this.roundLimit();
    this.asked += taken + 1;
    return taken;
  }

  /** How the run ends, if its deadline has come. */
  deadlineStop(): Stop | undefined {
    const cause = this.options.deadline?.cause();
    if (cause === 'time-limit') return limit(cause, '--time-limit', `${this.settings.timeLimit} seconds`);
    return cause && new Stop(cause, 'The run was interrupted. This is the best point so far.');
  }

  /** Lets `work` go on until at least so many seconds after the deadline. */
  async withOvertime<T>(seconds: number, work: () => Promise<T>): Promise<T> {
    const { deadline } = this.options;
    if (!deadline) return work();
    const before = deadline.overtime;
    deadline.overtime = Math.max(before, seconds);
    return work().finally(() => (deadline.overtime = before));
  }

  /** What follows is for the result. It may have its rounds, until so many seconds after the deadline. */
  endSearch(overtime: number): void {
    this.isSearching = false;
    if (this.options.deadline) this.options.deadline.overtime = overtime;
  }

  private roundLimit(): Stop {
    return limit('round-limit', '--max-rounds', `${this.settings.maxRounds} rounds`);
  }
}

function limit(status: Status, flag: string, amount: string): Stop {
  return new Stop(
    status,
    `Not solved within ${amount}. Raise ${flag} or --tol; --out and --start let you go on from here.`,
  );
}
