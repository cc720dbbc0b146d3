import { tickLength } from '@kyfan/protocol';

/**
 * Calls `release` after a simulated delay, and returns the way to cancel it. A timer is good to a millisecond only,
 * which would swamp a short delay, so the last of it is spent turning the event loop.
 */
export function hold(seconds: number, release: () => void): () => void {
  const deadline = performance.now() + 1000 * seconds;
  let timer: NodeJS.Timeout | undefined;
  let turn: NodeJS.Immediate | undefined;
  const check = (): void => {
    const left = deadline - performance.now();
    if (left <= 0) release();
    else if (left < 1) turn = setImmediate(check);
    else timer = setTimeout(check, tickLength(left / 1000, 1));
  };
  turn = setImmediate(check);
  return () => {
    clearTimeout(timer);
    clearImmediate(turn);
  };
}
