import { once } from 'node:events';
import type { Status } from '@kyfan/game';

export const EXIT = { solved: 0, badInput: 2, unsolved: 3, broken: 4, interrupted: 130 } as const;

export function exitCodeOf(status: Status): number {
  return status === 'solved' || status === 'broken' || status === 'interrupted' ? EXIT[status] : EXIT.unsolved;
}

/** One Ctrl-C can arrive twice, from the terminal and again from npm or mpirun. */
const ECHO_MILLISECONDS = 500;

const controller = new AbortController();

/** Aborts at a signal to stop, once `catchSignals` has been called. */
export const interruption = controller.signal;

/** From now on the first signal lets the command save and clean up, and a later one ends it at once. */
export function catchSignals(): AbortSignal {
  let first: number | undefined;
  const stop = (): void => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    controller.abort();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return interruption;
}

export async function untilInterrupted(): Promise<void> {
  if (!interruption.aborted) await once(interruption, 'abort');
}
