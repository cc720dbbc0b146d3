import { acceptMethod, type CustomMethod } from '@kyfan/methods';
import { Cancelled } from '@kyfan/numerics';
import type { RunDeadline } from './deadline';

const WATCH_MILLISECONDS = 50;

/**
 * A user's method may wait for anything, and never polls. So its step is given up when the run's deadline is over.
 * Close the result with the run.
 */
export function underDeadline(given: CustomMethod, deadline: RunDeadline): CustomMethod & { close(): void } {
  const method = acceptMethod(given);
  let giveUp: ((reason: Cancelled) => void) | undefined;
  const timer = setInterval(() => deadline.isOver() && giveUp?.(new Cancelled()), WATCH_MILLISECONDS);
  return {
    ...method,
    step: (here, game, state) =>
      new Promise((resolve, reject) => {
        giveUp = reject;
        Promise.resolve(method.step(here, game, state)).then(resolve, reject);
      }),
    close: () => clearInterval(timer),
  };
}
