import type { Result, Status } from '@kyfan/game';
import type { Progress } from '@kyfan/methods';
import type { Point } from './grid';

export type Sample = Pick<Progress, 'iteration' | 'rounds' | 'bytes' | 'seconds' | 'residual'>;

export const FIGURES = [
  'rounds',
  'iterations',
  'messages',
  'bytes',
  'seconds',
  'residual',
  'gap',
  'violation',
] as const;

/** The fields that only some methods add to a result. */
export const DETAILS = ['staleness', 'links', 'connectivity', 'exchanges', 'disagreement'] as const;

/** A run without figures gave no result: its input was `refused`, or it `failed` on the way. */
export interface Outcome extends Partial<
  Pick<Result, (typeof FIGURES)[number] | 'message' | 'aggregates' | 'indices'>
> {
  status: Status | 'refused' | 'failed';
  /** Its `DETAILS`. One that has parts is given by names such as `staleness.mean`. */
  details?: Record<string, string | number | null>;
}

export interface Run extends Outcome {
  game: string;
  point: Point;
  curve: Sample[];
}

/** Keeps the latest sample, and before it samples 1% of the iterations apart: about 900 for a million iterations. */
export function extend(curve: Sample[], { iteration, rounds, bytes, seconds, residual }: Sample): void {
  const n = curve.length;
  if (n >= 2 && curve[n - 1].iteration < 1.01 * curve[n - 2].iteration) curve.pop();
  curve.push({ iteration, rounds, bytes, seconds, residual });
}
