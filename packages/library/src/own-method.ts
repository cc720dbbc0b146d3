import { acceptMethod, type CustomMethod } from '@kyfan/methods';
import { Cancelled } from '@kyfan/numerics';
import type { RunDeadline } from './deadline';

const WATCH_MILLISECONDS = 50;

/** A user's method may wait for anything, and never polls. So its step is given up when the run's deadline is over. */
export function underDeadline(given: CustomMethod, deadline: RunDeadline): CustomMethod {
  const method = acceptMethod(given);
  return {
    ...method,
    step(here, game, state) {
      let timer: NodeJS.Timeout;
      return new Promise<ArrayLike<number>>((resolve, reject) => {
        timer = setInterval(() => deadline.isOver() && reject(new Cancelled()), WATCH_MILLISECONDS);
        Promise.resolve(method.step(here, game, state)).then(resolve, reject);
      }).finally(() => clearInterval(timer));
    },
  };
}
