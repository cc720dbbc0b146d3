import { counted, InputError } from '@kyfan/game';
import { placeAt } from '../../text/excerpt';
import { pairEnd } from '../../text/pair';
import type { Sheet } from './sheet';
import { TextSheet } from './text-sheet';

const REMARKS = /(?:\s*[#%].*){0,1000}\s*/y;
/** `[`, `A = [` or `np.array([`. */
const OPENING = /(\w{1,100}[ \t]*=\s*)?((?:\w{1,20}\.)?(?:array|matrix|tensor)\(\s*)?\[/y;
const CLOSING = /(?:\s*(?:,\s*dtype=[\w.]+\s*)?\))?[ \t]*;?/y;
/** A comment, a sign or a cell. */
const TOKEN = /[ \t,]*(?:[#%].*|([[\];\n])|([^ \t\n,;[\]#%]+))/y;

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Adds the rows after the opening bracket at `from`, and gives the position after the closing one, or −1. */
function scanRows(sheet: TextSheet, from: number): number {
  const { text } = sheet;
  let line = placeAt(sheet.file, text, from).line!;
  let rowLine: number | undefined;
  let nested = false;
  TOKEN.lastIndex = from;
  for (let match; (match = TOKEN.exec(text));) {
    const [, sign, word] = match;
    const start = TOKEN.lastIndex - (word ?? sign ?? '').length;
    if (word === '...' && !nested) {
      // MATLAB goes on with the row on the next line.
      TOKEN.lastIndex = text.indexOf('\n', start) + 1 || text.length;
      line++;
    } else if (word || (sign === '[' && nested)) {
      TOKEN.lastIndex = Math.max(TOKEN.lastIndex, pairEnd(text, start));
      sheet.addCell(start, TOKEN.lastIndex);
      rowLine ??= line;
    } else if (sign === '[') nested = true;
    else if (sign === ']' || sign === ';' || (sign === '\n' && !nested)) {
      // In a list of rows a line's end means nothing, since numpy wraps long rows.
      sheet.endRow(rowLine ?? line);
      rowLine = undefined;
      if (sign === ']' && !nested) return TOKEN.lastIndex;
      if (sign === ']') nested = false;
    }
    if (sign === '\n') line++;
  }
  return -1;
}

/** A matrix as code writes it, if the text is one: MATLAB's `A = [4 2; 1 3];`, or a list of rows in Python or JSON. */
export function literalSheet(file: string, text: string): Sheet | undefined {
  const start = skip(REMARKS, text, 0);
  const inside = skip(OPENING, text, start);
  if (inside < 0) return undefined;
  const sheet = new TextSheet(file, text);
  const closed = scanRows(sheet, inside);
  const end = closed < 0 ? -1 : skip(REMARKS, text, skip(CLOSING, text, closed));
  if (end < text.length) {
    // A title or a pair can begin with a bracket too.
    if (inside === start + 1 && (closed < 0 || sheet.rows < 2)) return undefined;
    if (closed < 0) throw new InputError('this bracket is never closed', placeAt(file, text, inside - 1));
    const reason = 'only comments may follow the matrix, and no second matrix or operation';
    throw new InputError(reason, placeAt(file, text, end));
  }
  for (let row = 0; row < sheet.rows; row++) {
    if (sheet.width(row) !== sheet.width(0)) {
      const sizes = `${counted(sheet.width(row), 'cell')}, but the first has ${sheet.width(0)}`;
      throw new InputError(`row ${row + 1} has ${sizes}`, sheet.place(row));
    }
    // In a table, (2) and 2- mean −2.
    for (let column = 0; column < sheet.width(row); column++) {
      if (!Number.isNaN(sheet.plain(row, column, 'point'))) continue;
      if (!/^\([^,;|]*\)$|\d-$/.test(sheet.cell(row, column))) continue;
      throw new InputError('this is a formula, and kyfan needs its value', sheet.place(row, column));
    }
  }
  sheet.unlabelled = true;
  return sheet;
}
