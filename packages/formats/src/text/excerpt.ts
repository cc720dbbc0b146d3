import { printable, type Place } from '@kyfan/game';

const LONGEST_LINE = 2000;
const LONGEST_QUOTE = 40;

/** The place of a position in a file's text. A very long line is left out. Lines are counted from `known`. */
export function placeAt(file: string, text: string, position: number, known = { position: 0, line: 1 }): Place {
  let { line } = known;
  let start = known.position && text.lastIndexOf('\n', known.position - 1) + 1;
  let end = text.indexOf('\n', start);
  for (; end >= 0 && end < position; end = text.indexOf('\n', start)) {
    line++;
    start = end + 1;
  }
  if (end < 0) end = text.length;
  const place = { file, line, column: position - start + 1 };
  return end - start > LONGEST_LINE ? place : { ...place, text: text.slice(start, end) };
}

/** The user's text, short and safe enough for a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}
