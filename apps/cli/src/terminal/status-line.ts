import { printable } from '@kyfan/game';
import { tellMain } from '../threads';
import { isLive } from './style';
import { clip } from './text';

const REDRAW_MILLISECONDS = 80;
/** The columns that the screen needs to add " (1234 s)". */
const ROOM_FOR_AGE = 10;

let drawnAt = -Infinity;

/** Replaces the last line of a terminal. It writes nothing when standard error is a pipe or a file. */
export function showStatus(text: string): void {
  if (!isLive(process.stderr)) return;
  tellMain({ type: 'status', text: clip(printable(text), (process.stderr.columns || 80) - ROOM_FOR_AGE) });
}

/** For a status that changes faster than anyone can read. */
export function tickStatus(text: () => string): void {
  const now = performance.now();
  if (now - drawnAt < REDRAW_MILLISECONDS) return;
  drawnAt = now;
  showStatus(text());
}

/** Writes a lasting line to standard error, above the status. */
export function say(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function warn(text: string): void {
  say(`warning: ${text}`);
}
