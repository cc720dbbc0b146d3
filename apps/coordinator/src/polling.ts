import { poll } from '@kyfan/numerics';

const POLL_MILLISECONDS = 50;

/** Waiting for the players is long work too, which the run's deadline must be able to cancel. */
export class Polling {
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly isWaiting: () => boolean,
    private readonly abandon: (error: Error) => void,
  ) {}

  /** It stops by itself, once nothing is waited for. */
  start(): void {
    this.timer ??= setInterval(() => this.poll(), POLL_MILLISECONDS).unref();
  }

  private poll(): void {
    try {
      if (this.isWaiting()) return poll();
    } catch (error) {
      this.abandon(error as Error);
    }
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
