import { isNumber } from '../../text/number';
import type { TableOptions } from '../table-options';
import { DelimitedText, type Comment } from './delimited';
import type { Span, TextSheet } from './text-sheet';

/** How many comments are looked into. */
const MOST_COMMENTS = 1000;

/** Whether a line that begins with `#` or `%` is a comment. `#name,cost`, `#1,3,4` and `#REF!` are rows. */
export function isComment(line: string, above: number, delimiter: string): boolean {
  if (/^(?:#+|%+)(?: |$)|^[#%][-=!*]/.test(line)) return true;
  if (above > 0 || !/^(?:#+|%+)\p{L}/u.test(line) || /^#[A-Z/0]{3,8}(?:[!?\s]|$)/.test(line)) return false;
  return delimiter === ' ' ? !line.trim().split(/ +/).slice(1).every(isNumber) : !line.includes(delimiter);
}

interface Cells {
  spans: Span[];
  /** How many of them are numbers. */
  numbers: number;
}

/** A comment's words, split as a row would be. */
function cellsOf({ file, text }: TextSheet, { from, to }: Comment, delimiter: string): Cells {
  const words = text.slice(from, to).replace(/ +$/, '');
  const balanced = words.split('"').length % 2 === 1;
  const { sheet } = new DelimitedText(file, balanced ? words : '', delimiter);
  if (sheet.rows === 0) return { spans: [], numbers: 0 };
  return {
    spans: sheet.spans(0).map(([start, end]) => [from + start, from + end]),
    numbers: sheet.filled(0).filter((column) => sheet.isNumber(0, column)).length,
  };
}

/** The cells of a comment that can be the header over the row `first`. */
function asHeader(sheet: TextSheet, comment: Comment, first: number, { labels }: TableOptions): Span[] | undefined {
  const filled = sheet.filled(first);
  const width = filled[filled.length - 1] + 1;
  if (sheet.delimiter !== ' ') {
    const { spans, numbers } = cellsOf(sheet, comment, sheet.delimiter);
    if (spans.length >= width && (numbers === 0 || labels === 'columns' || labels === 'both')) return spans;
    if (!filled.every((column) => sheet.isNumber(first, column))) return undefined;
  }
  // numpy writes the header as it is given, whatever stands between the numbers.
  const splits = [',', ' '].map((delimiter) => cellsOf(sheet, comment, delimiter));
  return splits.find(({ spans, numbers }) => spans.length === width && numbers === 0)?.spans;
}

/**
 * Makes a row of the last comment above the numbers that fits as their header, as numpy's `# c capacity` does. Warns
 * of a comment that would fit among rows that begin with a name, since `# 1` could be one.
 */
export function readComments(sheet: TextSheet, comments: Comment[], options: TableOptions): void {
  const first = sheet.firstNumbers();
  if (first === sheet.rows) return;
  const width = sheet.width(first);
  const headed = first > 0 && sheet.filled(first - 1).length >= sheet.filled(first).length;
  const above = comments.filter(
    ({ line }) => line < sheet.line(first) && (first === 0 || line > sheet.line(first - 1)),
  );
  let header: Comment | undefined;
  for (const comment of headed ? [] : above.slice(-MOST_COMMENTS).reverse()) {
    const spans = asHeader(sheet, comment, first, options);
    if (!spans) continue;
    sheet.insertRow(first, spans, comment.line);
    sheet.commentRow = first;
    header = comment;
    break;
  }
  if (sheet.delimiter === ' ' || sheet.isNumber(header ? first + 1 : first, 0)) return;
  const row = comments.slice(0, MOST_COMMENTS).find((comment) => {
    const { spans, numbers } = cellsOf(sheet, comment, sheet.delimiter);
    return comment !== header && spans.length === width && numbers >= Math.max(1, width / 2);
  });
  if (row) {
    const remedy = 'If it is a row, put its first cell in quotes';
    options.onWarning?.(`${sheet.name}: line ${row.line} was read as a comment. ${remedy}`);
  }
}
