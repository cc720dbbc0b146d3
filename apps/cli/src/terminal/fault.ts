import { InputError, printable, type Place } from '@kyfan/game';
import widthOf from 'fast-string-width';
import type { Style } from './style';

/** How many characters of a long line are shown on each side of the column. */
const CONTEXT = 50;

/** The line in question, with a caret under the column. */
function excerpt({ line, column, text }: Place, style: Style): string[] {
  if (!text?.trim()) return [];
  const at = (column ?? 1) - 1;
  const clean = (part: string): string => printable(part.replaceAll('\t', ' '));
  const before = (at > CONTEXT ? '…' : '') + clean(text.slice(Math.max(0, at - CONTEXT), at));
  const end = Math.max(at, CONTEXT) + CONTEXT;
  const after = clean(text.slice(at, end).trimEnd()) + (text.length > end ? '…' : '');
  const number = String(line ?? '');
  const source = `  ${style.dim(`${number} |`)} ${before}${after}`;
  if (column === undefined) return [source];
  return [source, `  ${style.dim(`${' '.repeat(number.length)} |`)} ${' '.repeat(widthOf(before))}${style.red('^')}`];
}

/** An error, for reading: its place and cause, and never a stack trace. */
export function faultText(error: unknown, style: Style): string {
  const message = error instanceof Error ? error.message : String(error);
  const lines = error instanceof InputError ? excerpt(error.place, style) : [];
  return `${[`${style.bold(style.red('error:'))} ${printable(message)}`, ...lines].join('\n')}\n`;
}
