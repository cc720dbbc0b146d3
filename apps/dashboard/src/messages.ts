import type { TraceRecord } from '@kyfan/trace';

/** Iterations a second. `auto` starts slowly and speeds up; `off` does not pace at all. */
export type Speed = 'auto' | 'off' | number;

export interface Pace {
  type: 'pace';
  speed: Speed;
  paused: boolean;
}

/** What a page is told: by the stream of a live run, or by the data inside a replay. */
export type Message = TraceRecord | Pace;

const SLOW_ITERATIONS = 10;

/** Milliseconds to dwell on the `count`th iteration. Under `auto` they add up to less than 30 seconds. */
export function dwell(speed: Speed, count: number): number {
  if (speed === 'off') return 0;
  return speed === 'auto' ? 1000 * Math.min(1, (SLOW_ITERATIONS / count) ** 1.5) : 1000 / speed;
}

export function speedOf(text: string): Speed | undefined {
  if (text === 'auto' || text === 'off') return text;
  return Number(text) > 0 && Number(text) < Infinity ? Number(text) : undefined;
}
