import { counted, InputError, type DenseBlock } from '@kyfan/game';
import { allFinite } from '@kyfan/numerics';
import { readNumbers } from './cell-numbers';
import { readSheet } from './sheets/read-sheet';
import { refuseSummary } from './footer';
import { doubtLabels } from './label-doubts';
import { findLayout, type Layout } from './matrix-layout';
import { NOTES, UNNAMED } from './matrix-columns';
import { doubtSecondMatrix, withoutExtremes } from './payoff-doubts';
import { holdsPairs, readPairs, warnOfPairs, withPairsAsNumbers } from './payoff-pairs';
import { optionText, type TableOptions } from './table-options';

export interface Matrix extends DenseBlock {
  rowLabels?: string[];
  columnLabels?: string[];
  /** The heading over the row labels. */
  corner?: string;
}

/** A matrix game. `entries` are the row player's payoffs. */
export interface Payoffs extends Matrix {
  /** The column player's payoffs, in the same order, where the cells are pairs. */
  second?: Float64Array;
}

/** Every row must reach the last column. */
function checkWidths({ sheet, rows, columns }: Layout): void {
  const [top] = rows;
  for (const row of rows) {
    if (sheet.width(row) > columns[columns.length - 1]) continue;
    let odd = Math.max(row, top + 1);
    while (row === top && sheet.width(odd) === sheet.width(top)) odd++;
    const sizes = `${counted(sheet.width(odd), 'cell')}, but line ${sheet.line(top)} has ${sheet.width(top)}`;
    throw new InputError(`line ${sheet.line(odd)} has ${sizes}`, sheet.place(odd));
  }
}

function refuseRepeatedHeader({ sheet, header, stub, rows, columns }: Layout): void {
  if (header === undefined) return;
  const repeats = (row: number): boolean =>
    !(stub !== undefined && sheet.cell(row, stub) !== '' && sheet.isNumber(header, columns[0])) &&
    columns.every((column) => sheet.cell(row, column) === sheet.cell(header, column));
  const row = stub === undefined && sheet.isNumber(header, columns[0]) ? undefined : rows.find(repeats);
  if (row === undefined) return;
  const remedy = 'keep one matrix in a file, or write each cell as a pair, such as "(3, 1)"';
  throw new InputError(`the labels come again, so a second matrix seems to begin here: ${remedy}`, sheet.place(row));
}

function columnLabels({ sheet, header, stub, rows, columns, skipped }: Layout): string[] | undefined {
  if (header === undefined) return undefined;
  const idle = (column: number): boolean =>
    [NOTES, UNNAMED].some((heading) => heading.test(sheet.cell(header, column))) &&
    column !== stub &&
    !columns.includes(column);
  const filled = sheet.filled(header).filter((column) => !skipped.includes(column) && !idle(column));
  // R leaves out the corner, so that its labels stand one column to the left.
  const shifted = filled.length === columns.length && sheet.width(header) < sheet.width(rows[0]);
  const cells = shifted ? filled : filled.filter((column) => column !== stub);
  if (cells.length !== columns.length) {
    const sizes = `${counted(cells.length, 'label')}, but line ${sheet.line(rows[0])} has ${counted(columns.length, 'number')}`;
    throw new InputError(
      `this line has ${sizes}. Mend it, or say which have labels, with ${optionText('labels', 'none', 'rows', 'both')}`,
      sheet.place(header),
    );
  }
  refuseSummary(sheet, header, cells[cells.length - 1]);
  return cells.map((column) => sheet.cell(header, column).normalize());
}

function rowLabels({ sheet, stub, rows }: Layout): string[] | undefined {
  if (stub === undefined) return undefined;
  refuseSummary(sheet, rows[rows.length - 1], stub);
  return rows.map((row, k) => sheet.cell(row, stub).normalize() || String(k + 1));
}

/** A matrix without its entries, from a layout that passes every check. */
function frameOf(layout: Layout, options: TableOptions): Omit<Matrix, 'entries'> {
  const { sheet, rows, columns, header, stub } = layout;
  refuseRepeatedHeader(layout);
  checkWidths(layout);
  if (!options.labels && !sheet.unlabelled) doubtLabels(layout, options);
  const corner = header === undefined || stub === undefined ? undefined : sheet.cell(header, stub);
  const labels = { rowLabels: rowLabels(layout), columnLabels: columnLabels(layout) };
  return { rows: rows.length, columns: columns.length, ...labels, corner };
}

function checkFinite({ sheet, rows, columns }: Layout, entries: Float64Array): Float64Array {
  if (allFinite(entries)) return entries;
  const k = entries.findIndex((entry) => !Number.isFinite(entry));
  const place = sheet.place(rows[Math.floor(k / columns.length)], columns[k % columns.length]);
  throw new InputError('the entries of a matrix must be finite', place);
}

function readEntries(layout: Layout, options: TableOptions): Float64Array {
  const { sheet, rows, columns, header, stub } = layout;
  const advice = (row: number, column: number): string => {
    const onEdge = (row === rows[0] && header === undefined) || (column === columns[0] && stub === undefined);
    if (!onEdge || sheet.unlabelled) return '';
    return `. If some labels are numbers, use ${optionText('labels', 'rows', 'columns', 'both')}`;
  };
  return checkFinite(layout, readNumbers(layout, options, { advice }));
}

function readLayout(path: string, options: TableOptions): Layout {
  const sheet = readSheet(path, options);
  return { ...findLayout(withPairsAsNumbers(sheet), options), sheet };
}

/** Reads a matrix of finite numbers, with or without a title and labels. */
export function readMatrix(path: string, options: TableOptions = {}): Matrix {
  const layout = readLayout(path, options);
  const frame = frameOf(layout, options);
  if (holdsPairs(layout, options) === true) {
    const remedy = `If (1,5) is a negative number, use ${optionText('decimal', 'comma')}`;
    const place = layout.sheet.place(layout.rows[0], layout.columns[0]);
    throw new InputError(`this matrix holds pairs, which only a game of its own can. ${remedy}`, place);
  }
  return { ...frame, entries: readEntries(layout, options) };
}

/** Reads a matrix that is a whole game: of numbers, or of pairs of payoffs. */
export function readPayoffs(path: string, options: TableOptions = {}): Payoffs {
  const layout = withoutExtremes(readLayout(path, options), options);
  const frame = frameOf(layout, options);
  const pairs = holdsPairs(layout, options);
  if (pairs === true) {
    const [entries, second] = readPairs(layout, options).map((half) => checkFinite(layout, half));
    return { ...frame, entries, second };
  }
  const entries = readEntries(layout, options);
  if (pairs === 'likely') warnOfPairs(layout, entries, options);
  doubtSecondMatrix(layout, [frame.rowLabels, frame.columnLabels], options);
  return { ...frame, entries };
}
