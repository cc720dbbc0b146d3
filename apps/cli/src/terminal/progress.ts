import { counted } from '@kyfan/game';
import type { Progress } from '@kyfan/methods';
import { byteSize, duration, magnitude } from './text';

const BAR = 16;

/** The bar is the share of the digits asked for that the residual has reached. */
export function progressLine({ rounds, residual, bytes, seconds }: Progress, tol: number): string {
  const filled = Math.round(BAR * Math.min(1, Math.max(0, Math.log(residual) / Math.log(tol) || 0)));
  const bar = '█'.repeat(filled) + '░'.repeat(BAR - filled);
  return `${bar} residual ${magnitude(residual)}  ${counted(rounds, 'round')}  ${byteSize(bytes)}  ${duration(seconds)}`;
}
