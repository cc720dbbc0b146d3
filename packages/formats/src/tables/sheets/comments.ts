import { isNumber } from '../../text/number';
import type { TableOptions } from '../table-options';
import { DelimitedText, type Comment } from './delimited';
import type { Span, TextSheet } from './text-sheet';

/** How many comments are looked into. */
const MOST_COMMENTS = 1000;

/** Whether a line that begins with `#` or `%` is a comment. `#name,cost`, `#1,3,4` and `#REF!` are rows. */
function isComment(line: string, above: number, delimiter: string): boolean {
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
  const fitting = (count: number): Span[] | undefined =>
    splits.find(({ spans, numbers }) => spans.length === count && numbers === 0)?.spans;
  // The sign itself may be the heading over the rows' names.
  const short = sheet.isNumber(first, 0) ? undefined : fitting(width - 1);
  return fitting(width) ?? (short && [[comment.from - 1, comment.from], ...short]);
}

/** Makes a row of the last comment above the numbers that fits as their header, as numpy's `# c capacity` does. */
function restoreHeader(sheet: TextSheet, comments: Comment[], options: TableOptions): void {
  const first = sheet.firstNumbers();
  if (first === sheet.rows || (first > 0 && sheet.filled(first - 1).length >= sheet.filled(first).length)) return;
  const above = comments.filter(
    ({ line }) => line < sheet.line(first) && (first === 0 || line > sheet.line(first - 1)),
  );
  for (const comment of above.slice(-MOST_COMMENTS).reverse()) {
    const spans = asHeader(sheet, comment, first, options);
    if (!spans) continue;
    sheet.insertRow(first, spans, comment.line);
    sheet.commentRow = first;
    return;
  }
}

/** The lines that fit among rows which begin with a name, since `# 1` and `% growth` can be names too. */
function linesLikeRows(sheet: TextSheet, comments: Comment[]): number[] {
  const first = sheet.firstNumbers();
  if (sheet.delimiter === ' ' || (first < sheet.rows && sheet.isNumber(first, 0))) return [];
  const fits = (comment: Comment): boolean => {
    const { spans, numbers } = cellsOf(sheet, comment, sheet.delimiter);
    return spans.length > 1 && numbers > 0 && (first === sheet.rows || spans.length === sheet.width(first));
  };
  return comments
    .slice(0, MOST_COMMENTS)
    .filter(fits)
    .map(({ line }) => line);
}

/** The cells of a delimited text, without its comments. */
export function withoutComments(file: string, text: string, delimiter: string, options: TableOptions): TextSheet {
  const scan = (rows: Set<number>): DelimitedText =>
    new DelimitedText(
      file,
      text,
      delimiter,
      (words, line, above) => !rows.has(line) && isComment(words, above, delimiter),
    );
  const scanned = scan(new Set());
  if (scanned.comments.length === 0) return scanned.sheet;
  const rows = linesLikeRows(scanned.sheet, scanned.comments);
  if (rows.length > 0) {
    const remedy = 'If it is a comment, delete it, and otherwise put its first cell in quotes';
    options.onWarning?.(`${file}: line ${rows[0]} begins like a comment, but was read as a row. ${remedy}`);
  }
  const { sheet, comments } = rows.length > 0 ? scan(new Set(rows)) : scanned;
  restoreHeader(sheet, comments, options);
  return sheet;
}
