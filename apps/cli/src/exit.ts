import { workerData } from 'node:worker_threads';
import type { Status } from '@kyfan/game';
import { cancelWhen } from '@kyfan/numerics';
import { tellMain, type Setup } from './threads';

export const EXIT = { solved: 0, badInput: 2, unsolved: 3, broken: 4, interrupted: 130 } as const;

export function exitCodeOf(status: Status): number {
  return status === 'solved' || status === 'broken' || status === 'interrupted' ? EXIT[status] : EXIT.unsolved;
}

let interruption: AbortSignal | undefined;

/** From now on the first signal to stop aborts this and cancels any work outside a run, rather than ending the process. */
export function catchSignals(): AbortSignal {
  if (interruption) return interruption;
  const { stopped } = workerData as Setup;
  const controller = new AbortController();
  tellMain({ type: 'catch-signals' });
  cancelWhen(isInterrupted);
  void Promise.resolve(Atomics.waitAsync(stopped, 0, 0).value).then(() => controller.abort());
  // The event has to wait until this thread is idle, but a computation can look at `aborted`.
  return (interruption = Object.defineProperty(controller.signal, 'aborted', { get: isInterrupted }));
}

export function isInterrupted(): boolean {
  return Atomics.load((workerData as Setup).stopped, 0) === 1;
}

export async function untilInterrupted(): Promise<void> {
  await Atomics.waitAsync((workerData as Setup).stopped, 0, 0).value;
}
