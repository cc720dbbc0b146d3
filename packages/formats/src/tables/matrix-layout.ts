import { InputError } from '@kyfan/game';
import type { Region } from './cell-numbers';
import { dataRows } from './footer';
import { checkLimit } from '../limits';
import { eitherNumber } from '../text/number';
import { indexColumns, noteColumns, UNNAMED } from './matrix-columns';
import { countsUp, type Sheet } from './sheets/sheet';
import { optionText, type TableOptions } from './table-options';

/** Where a matrix's numbers stand in its sheet, and the row and the column that hold labels. */
export interface Layout extends Region {
  header?: number;
  stub?: number;
  /** Columns that are passed over with their headings. */
  skipped: number[];
}

/** What people write in the corner above the row labels. */
const CORNER = /[\\/]|^(?:rows?|names?|labels?|id|index|strateg(?:y|ies)|actions?|payoffs?|players?|no\.?|#)$/i;

/** Signs that a comment describes the matrix, and has as many words as it has columns only by chance. */
const PROSE = /[:=]|^(?:payoffs?|matrix|game|the|of|for|by|with|from)$/i;

function ambiguous(sheet: Sheet, row: number, what: string, ...choices: string[]): InputError {
  return new InputError(`${what}: say which have labels, with ${optionText('labels', ...choices)}`, sheet.place(row));
}

/** The columns that are not empty. */
function usedColumns(sheet: Sheet, rows: number[]): number[] {
  const used: boolean[] = [];
  let firstUnused = 0;
  for (const row of rows) {
    for (let column = firstUnused; column < sheet.width(row); column++) used[column] ||= !sheet.isEmpty(row, column);
    while (used[firstUnused]) firstUnused++;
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

/** Whether numbers beside and below an empty corner are the labels that pandas or R gave, by their count or quotes. */
function numbersAreLabels(sheet: Sheet, header: number, corner: number): boolean {
  const columns = sheet.filled(header);
  const rows = Array.from({ length: sheet.rows - header - 1 }, (_, k) => header + 1 + k);
  if (sheet.isQuoted(header, columns[0]) && sheet.isQuoted(rows[0], corner) && !sheet.isQuoted(rows[0], columns[0]))
    return true;
  const across = columns.map((column) => sheet.plain(header, column, 'point'));
  if (!countsUp(across)) return false;
  if (across[0] === 0 && across.length > 2) return true;
  const numbered = rows.filter((row) => sheet.filled(row).length > 1);
  return sheet.countsRows(numbered, corner) && (across[0] === 0 || (across.length > 1 && numbered.length > 1));
}

/** The row of column labels, where the first row with a number is `first`. Rows of text above it are titles. */
function findHeader(sheet: Sheet, first: number, { labels }: TableOptions): number | undefined {
  if (labels === 'none' || labels === 'rows') return undefined;
  const filled = sheet.filled(first);
  if (UNNAMED.test(sheet.cell(first, filled[0]))) return first;
  const below = first + 1 < sheet.rows ? sheet.filled(first + 1) : [];
  const [corner] = below;
  // A column of notes may be empty in any row.
  const numbers = (row: number): number =>
    sheet.filled(row).filter((column) => column > corner && sheet.isNumber(row, column)).length;
  if (corner < filled[0] && (below.length === filled.length + 1 || numbers(first) === numbers(first + 1))) {
    const hasText = !sheet.isNumber(first + 1, corner) || filled.some((column) => !sheet.isNumber(first, column));
    if (labels || hasText || numbersAreLabels(sheet, first, corner)) return first;
    throw ambiguous(sheet, first, 'either a number is missing in the corner, or the labels are numbers', 'both');
  }
  if (sheet.commentRow === first - 1) {
    const cells = sheet.filled(first - 1).map((column) => sheet.cell(first - 1, column));
    const prose = cells.some((cell) => PROSE.test(cell)) || sheet.width(first - 1) > sheet.width(first);
    if (prose) return labels && first;
  }
  const above = first > 0 ? sheet.filled(first - 1) : [];
  const values = filled.length - (labels === 'both' || !sheet.isNumber(first, filled[0]) ? 1 : 0);
  const fits =
    above.length === filled.length ||
    above.length === values ||
    (above.length === sheet.width(first) && above.length > filled.length && !sheet.isEmpty(first - 1, filled[0])) ||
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
  // R quotes its row names, and no numbers.
  const isRowName = (row: number): boolean =>
    sheet.isQuoted(row, left) && !Number.isNaN(sheet.plain(row, left)) && !sheet.isQuoted(row, rest[0]);
  if (rows.length > 1 && rows.every(isRowName)) return true;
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

export function findLayout(sheet: Sheet, given: TableOptions): Layout {
  const options: TableOptions = sheet.unlabelled ? { ...given, labels: given.labels ?? 'none' } : given;
  let widest = 0;
  for (let row = 0; row < sheet.rows; row++) widest = Math.max(widest, sheet.width(row));
  checkLimit('variables', sheet.rows + widest, { file: sheet.file });
  const first = sheet.unlabelled ? 0 : sheet.firstNumbers();
  if (first === sheet.rows) {
    const remedy = `if its cells are split wrongly, use ${optionText('delimiter', 'NAME')}`;
    throw new InputError(`no cell of this matrix is a number: ${remedy}`, sheet.place(0));
  }
  const header = findHeader(sheet, first, options);
  const top = header === first ? first + 1 : first;
  if (top === sheet.rows) throw new InputError('there are no numbers below the labels', sheet.place(first));
  const rows = dataRows(sheet, top, options);
  const used = usedColumns(sheet, rows);
  const mayHaveStub = header !== undefined && options.labels !== 'columns';
  const index = mayHaveStub ? indexColumns({ sheet, rows, columns: used }, header, options) : 0;
  const older = used.splice(0, Math.max(0, index - 1));
  const notes = sheet.unlabelled ? [] : noteColumns({ sheet, rows, columns: used }, header, options);
  const region = { sheet, rows, columns: used.filter((column) => !notes.includes(column)) };
  const stub = index > 0 || hasStub(region, header, options) ? region.columns.shift() : undefined;
  if (region.columns.length === 0) throw new InputError('there are no numbers beside the labels', sheet.place(top));
  return { ...region, header, stub, skipped: [...older, ...notes] };
}
