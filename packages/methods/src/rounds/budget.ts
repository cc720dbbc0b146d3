import type { Players, Result } from '@kyfan/game';
import type { RunOptions } from '../run';
import type { Settings } from '../settings';
import { Stop } from '../stopping/stop';

/** Counts what a run spends, and holds it to its limits. */
export class Budget {
  private readonly began: number;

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
    const { maxRounds, timeLimit = Infinity } = this.settings;
    const { rounds, seconds } = this.spent();
    const limit = (flag: string, amount: string): string =>
      `Not solved within ${amount}. Raise ${flag} or --tol; --out and --start let you go on from here.`;
    if (this.options.signal?.aborted) throw interrupted();
    if (rounds + 1 >= maxRounds) throw new Stop('round-limit', limit('--max-rounds', `${maxRounds} rounds`));
    if (seconds >= timeLimit) throw new Stop('time-limit', limit('--time-limit', `${timeLimit} seconds`));
  }
}

export function interrupted(): Stop {
  return new Stop('interrupted', 'The run was interrupted. This is the best point so far.');
}
