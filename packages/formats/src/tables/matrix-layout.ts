import { counted, InputError } from '@kyfan/game';
import type { Region } from './cell-numbers';
import { dataRows } from './footer';
import { checkLimit } from '../limits';
import { eitherNumber } from '../text/number';
import type { Sheet } from './sheet';
import { optionText, type TableOptions } from './table-options';

/** Where a matrix's numbers stand in its sheet, and the row and the column that hold labels. */
export interface Layout extends Region {
  header?: number;
  stub?: number;
}

/** What people write in the corner above the row labels. */
const CORNER = /[\\/]|^(?:rows?|names?|labels?|id|index|strateg(?:y|ies)|actions?|payoffs?|players?|no\.?|#)$/i;

function ambiguous(sheet: Sheet, row: number, what: string, ...choices: string[]): InputError {
  return new InputError(`${what}: say which have labels, with ${optionText('labels', ...choices)}`, sheet.place(row));
}

/** The columns that are not empty. Every row must reach the last of them. */
function usedColumns(sheet: Sheet, rows: number[]): number[] {
  const [top] = rows;
  const used: boolean[] = [];
  for (const row of rows) {
    for (let column = 0; column < sheet.width(row); column++) used[column] ||= !sheet.isEmpty(row, column);
  }
  const width = used.lastIndexOf(true) + 1;
  for (const row of rows) {
    if (sheet.width(row) >= width) continue;
    let odd = Math.max(row, top + 1);
    while (row === top && sheet.width(odd) === sheet.width(top)) odd++;
    const sizes = `${counted(sheet.width(odd), 'cell')}, but line ${sheet.line(top)} has ${sheet.width(top)}`;
    throw new InputError(`line ${sheet.line(odd)} has ${sizes}`, sheet.place(odd));
  }
  return [...used.keys()].filter((column) => used[column]);
}

/**
 * Whether the first of a line of labels may be a corner instead, with the cells beside it as labels. The signs are a
 * heading unlike the labels after it, and numbers that rise as labels do and payoffs seldom.
 */
function mayBeCorner(labels: string[], cells: string[]): boolean {
  // `L` and `R` have the same shape, and so have `plan 1` and `plan 2`.
  const [corner, ...others] = labels.map((label) => label.replace(/\d+|(?<!\p{L})\p{L}$/gu, ''));
  if (others.length === 0 || corner === others[0]) return false;
  if (CORNER.test(labels[0])) return true;
  const numbers = cells.map((cell) => eitherNumber(cell) ?? NaN);
  const steps = numbers.slice(1).map((number, k) => number - numbers[k]);
  if (others.length < 2 || steps.length === 0 || !steps.every((step) => step > 0)) return false;
  if (steps.length > 2 || new Set(others).size === 1) return true;
  return steps.length === 2 ? steps[0] === steps[1] : numbers[0] === 1 && numbers[1] === 2;
}

/** The row of column labels, where the first row with a number is `first`. Rows of text above it are titles. */
function findHeader(sheet: Sheet, first: number, { labels }: TableOptions): number | undefined {
  if (labels === 'none' || labels === 'rows') return undefined;
  const filled = sheet.filled(first);
  const below = first + 1 < sheet.rows ? sheet.filled(first + 1) : [];
  const [corner] = below;
  if (corner < filled[0] && below.length === filled.length + 1) {
    const hasText = !sheet.isNumber(first + 1, corner) || filled.some((column) => !sheet.isNumber(first, column));
    if (labels || hasText) return first;
    throw ambiguous(sheet, first, 'either a number is missing in the corner, or the labels are numbers', 'both');
  }
  const above = first > 0 ? sheet.filled(first - 1) : [];
  const values = filled.length - (labels === 'both' || !sheet.isNumber(first, filled[0]) ? 1 : 0);
  const fits =
    above.length === filled.length ||
    above.length === values ||
    (above[0] > filled[0] && above.length === filled.length - 1);
  // Text that does not fit is a title if it is one cell, or stands apart. Otherwise it is a header, and is refused.
  const adjoins = above.length > 1 && sheet.line(first) === sheet.line(first - 1) + 1;
  const lone = above.length === 1 && above[0] !== filled[filled.length - 1];
  if (first > 0 && !lone && (fits || (adjoins && !labels))) return first - 1;
  return labels && first;
}

/** Whether the first column holds the rows' labels. */
function hasStub(region: Region, header: number | undefined, { labels }: TableOptions): boolean {
  if (labels) return labels === 'rows' || labels === 'both';
  const { sheet, rows, columns } = region;
  const [top] = rows;
  const [left, ...rest] = columns;
  if (rest.length === 0) return false;
  if (header !== undefined && sheet.isEmpty(header, left)) return true;
  const down = rows.map((row) => sheet.cell(row, left));
  if (rows.every((row) => !sheet.isNumber(row, left))) {
    const beside = rest.map((column) => sheet.cell(top, column));
    if (header !== undefined || !mayBeCorner(down, beside)) return true;
    throw ambiguous(sheet, top, 'the numbers in the first row may be payoffs or labels', 'rows', 'both');
  }
  const across = header === undefined ? [] : columns.map((column) => sheet.cell(header, column));
  if (!mayBeCorner(across, down)) return false;
  throw ambiguous(sheet, top, 'the numbers in the first column may be payoffs or labels', 'columns', 'both');
}

export function findLayout(sheet: Sheet, options: TableOptions): Layout {
  let widest = 0;
  for (let row = 0; row < sheet.rows; row++) widest = Math.max(widest, sheet.width(row));
  checkLimit('variables', sheet.rows + widest, { file: sheet.file });
  let first = 0;
  while (first < sheet.rows && !sheet.hasNumber(first)) first++;
  if (first === sheet.rows) {
    const remedy = `if its cells are split wrongly, use ${optionText('delimiter', 'NAME')}`;
    throw new InputError(`no cell of this matrix is a number: ${remedy}`, sheet.place(0));
  }
  const header = findHeader(sheet, first, options);
  const top = header === first ? first + 1 : first;
  if (top === sheet.rows) throw new InputError('there are no numbers below the labels', sheet.place(first));
  const rows = dataRows(sheet, top, options);
  const region = { sheet, rows, columns: usedColumns(sheet, rows) };
  const stub = hasStub(region, header, options) ? region.columns.shift() : undefined;
  if (region.columns.length === 0) throw new InputError('there are no numbers beside the labels', sheet.place(top));
  return { ...region, header, stub };
}
