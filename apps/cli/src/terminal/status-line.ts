import { printable } from '@kyfan/game';
import { isLive, styleFor } from './style';
import { clip } from './text';

const CLEAR = '\r\x1b[K';
const REDRAW_MILLISECONDS = 80;

let shown = '';
let drawnAt = -Infinity;

/** Replaces the last line of a terminal. It writes nothing when standard error is a pipe or a file. */
export function showStatus(text: string): void {
  if (!isLive(process.stderr) || (!text && !shown)) return;
  shown = text;
  process.stderr.write(
    CLEAR + styleFor(process.stderr).cyan(clip(printable(text), (process.stderr.columns || 80) - 1)),
  );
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
  process.stderr.write(`${shown && CLEAR}${printable(text)}\n`);
  if (shown) showStatus(shown);
}

export function warn(text: string): void {
  say(`warning: ${text}`);
}
