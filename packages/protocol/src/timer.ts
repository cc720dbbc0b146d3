const TICKS = 10;
const LONGEST_DELAY = 2 ** 31 - 1;

/** The milliseconds in one of `ticks` parts of a wait, within what a timer can hold. */
export function tickLength(seconds: number, ticks: number): number {
  return Math.min((1000 * seconds) / ticks, LONGEST_DELAY);
}

/**
 * Calls `expire` once this process has been attentive for so long, and returns the way to cancel it. It counts ticks
 * rather than reading the clock: however long the process was busy or stopped, that is one tick, so the other side
 * is never blamed for it.
 */
export function afterAttentive(seconds: number, expire: () => void): () => void {
  let ticks = 0;
  const tick = (): void => {
    if (++ticks < TICKS) return;
    clearInterval(timer);
    expire();
  };
  const timer = setInterval(tick, tickLength(seconds, TICKS));
  return () => clearInterval(timer);
}
