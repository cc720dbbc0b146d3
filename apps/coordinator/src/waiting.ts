import { poll } from '@kyfan/numerics';

const POLL_MILLISECONDS = 50;

export interface Waiting<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(error: Error): void;
}

/** A wait for the players. It is long work too, so the run's deadline can cancel it. */
export function waitFor<T>(): Waiting<T> {
  let settle!: Omit<Waiting<T>, 'promise'>;
  const promise = new Promise<T>((resolve, reject) => (settle = { resolve, reject }));
  const polling = setInterval(() => {
    try {
      poll();
    } catch (error) {
      settle.reject(error as Error);
    }
  }, POLL_MILLISECONDS).unref();
  return { ...settle, promise: promise.finally(() => clearInterval(polling)) };
}
