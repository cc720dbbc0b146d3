/** The command's end of its link to the main thread, which has the terminal and the signals. */
import { parentPort, workerData } from 'node:worker_threads';

export type StreamName = 'stdout' | 'stderr';

export interface Setup extends Record<StreamName, Pick<NodeJS.WriteStream, 'isTTY' | 'columns'>> {
  /** Becomes 1 at a signal to stop. */
  stopped: Int32Array;
}

export type ToMain =
  | { type: 'write'; stream: StreamName; data: string | Uint8Array }
  | { type: 'status'; text: string }
  | { type: 'catch-signals' };

export function tellMain(message: ToMain): void {
  parentPort!.postMessage(message);
}

/** A thread's own streams hold their text back while it computes, and do not know that they lead to a terminal. */
export function connectStreams(): void {
  for (const stream of ['stdout', 'stderr'] as const) {
    const write = (data: string | Uint8Array, _: unknown, done: () => void): void => {
      tellMain({ type: 'write', stream, data });
      done();
    };
    Object.assign(process[stream], (workerData as Setup)[stream], { _write: write, _writev: undefined });
  }
}
