import { InputError, type Label } from '@kyfan/game';
import { poll } from '@kyfan/numerics';
import { quoted } from '../text/excerpt';
import { parseNumber } from '../text/number';
import type { Sheet } from './sheets/sheet';
import { optionText, type Decimal, type TableOptions } from './table-options';

/** The cells at which some rows and columns cross. */
export interface Region {
  sheet: Sheet;
  rows: number[];
  columns: number[];
}

type Cell = [row: number, column: number];

/** A decimal mark with the cell that shows it, or no mark with a cell that needs one. */
interface Mark {
  decimal?: Decimal;
  cell?: Cell;
}

/** What a spreadsheet leaves where a number should be, and how to get the number back. */
const SPOILT: [RegExp, string][] = [
  [/^(?:#+|#[A-Z/0]{3,8}[!?]?|Err:\d+|[-+]?nan|n\/?a|null)$/i, 'the value is missing, or a formula failed'],
  [
    /^(?:\d{1,4}([-./])\d\d?\1\d{1,4}|\d\d?[-.] ?\p{L}{3}\.?(?:-\d+)?|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)-\d\d?)$/iu,
    'a spreadsheet may have turned a fraction or a decimal into a date',
  ],
  [/^(?:\.\.\.|…)$/, 'the printout leaves out cells, so save the whole matrix'],
  [/^=[^"]/, 'this formula has no saved value, so open the file in a spreadsheet and save it'],
  [/^[-–—−]$/, 'write 0 if that is meant'],
  [/^[-+−]?[\d.,]+(?:e[-+]?\d+)?$|^[-+−]?\d+\/0$/i, 'it is mistyped or out of range'],
];

/** Why a cell that is no number seems to have been one. */
export function spoilage(cell: string): string | undefined {
  return SPOILT.find(([pattern]) => pattern.test(cell))?.[1];
}

/** The first cell that reads only with a decimal point or only with a decimal comma, else one with two readings. */
function findMark({ sheet, rows, columns }: Region): Mark {
  let open: Cell | undefined;
  for (const row of rows) {
    for (const column of columns) {
      if (!Number.isNaN(sheet.plain(row, column))) continue;
      const text = sheet.cell(row, column);
      if (!text.includes('.') && !text.includes(',')) continue;
      const [point, comma] = [parseNumber(text, 'point'), parseNumber(text, 'comma')];
      if (point === comma) continue;
      if (point === undefined) return { decimal: 'comma', cell: [row, column] };
      if (comma === undefined) return { decimal: 'point', cell: [row, column] };
      if (!open || (text.includes(',') && !sheet.cell(...open).includes(','))) open = [row, column];
    }
  }
  return { cell: open };
}

/** A region's own cells decide its mark. Where they leave it open, the neighbouring columns do, if they agree. */
function settleMark(region: Region, neighbours: number[]): Mark & { decimal: Decimal } {
  const { decimal, cell } = findMark(region);
  if (decimal || !cell) return { decimal: decimal ?? 'point', cell };
  const { sheet } = region;
  const shown = new Set(neighbours.flatMap((column) => findMark({ ...region, columns: [column] }).decimal ?? []));
  if (shown.size === 1) return { decimal: [...shown][0] };
  // Where commas or spaces part the cells, and nothing hints at a decimal comma, 1.234 is what it seems.
  const text = sheet.cell(...cell);
  if (shown.size === 0 && !text.includes(',') && ', '.includes(sheet.delimiter)) return { decimal: 'point' };
  const readings = `${parseNumber(text, 'point')} or ${parseNumber(text, 'comma')}`;
  const remedy = optionText('decimal', 'point', 'comma');
  throw new InputError(`${quoted(text)} can be ${readings}: say which, with ${remedy}`, sheet.place(...cell));
}

function fault(sheet: Sheet, cell: Cell, decimal: Decimal, witness: Cell | undefined): string {
  const text = sheet.cell(...cell);
  if (text === '') return 'a number is missing: write 0 if that is meant';
  if (!sheet.isNumber(...cell)) return [`${quoted(text)} is not a number`, spoilage(text) ?? []].flat().join(': ');
  if (!witness) return `${quoted(text)} is not a number with a decimal ${decimal}`;
  const other = `${quoted(sheet.cell(...witness))} on line ${sheet.line(witness[0])}`;
  return `${quoted(text)} does not fit the decimal ${decimal} of ${other}: use one decimal mark throughout`;
}

/** Copies a row's numbers in `columns[from…]` to `out`, as far as they are known. Gives the position of the first that is not. */
function copyKnown(known: Float64Array, columns: number[], from: number, out: Float64Array, offset: number): number {
  let c = from;
  for (; c < columns.length && columns[c] < known.length && !Number.isNaN(known[columns[c]]); c++)
    out[offset + c] = known[columns[c]];
  return c;
}

/** A region's numbers, row by row, all read with one decimal mark. `advice` adds to the message about a bad cell. */
export function readNumbers(
  region: Region,
  options: TableOptions,
  { neighbours = [], advice }: { neighbours?: number[]; advice?(row: number, column: number): string } = {},
): Float64Array {
  const { sheet, rows, columns } = region;
  const numbers = new Float64Array(rows.length * columns.length);
  // The mark is looked for only when a cell needs one, which spares a matrix of whole numbers a second pass.
  let mark: Mark = { decimal: options.decimal };
  const slowly = (row: number, column: number): number => {
    if (!mark.decimal) mark = settleMark(region, neighbours);
    const value = parseNumber(sheet.cell(row, column), mark.decimal);
    if (value !== undefined) return value;
    const reason = fault(sheet, [row, column], mark.decimal!, mark.cell) + (advice?.(row, column) ?? '');
    throw new InputError(reason, sheet.place(row, column));
  };
  rows.forEach((row, r) => {
    if ((r & 255) === 0) poll();
    const known = columns.length > 1 ? sheet.plainRow?.(row, mark.decimal) : undefined;
    for (let c = 0; c < columns.length; c++) {
      if (known) c = copyKnown(known, columns, c, numbers, r * columns.length);
      if (c === columns.length) break;
      const plain = sheet.plain(row, columns[c], mark.decimal);
      numbers[r * columns.length + c] = Number.isNaN(plain) ? slowly(row, columns[c]) : plain;
    }
  });
  return numbers;
}

/** A column's numbers, with the text of any other cell, which may be empty. `read` gives the numbers of some rows. */
export function readCells(
  sheet: Sheet,
  rows: number[],
  column: number,
  read: (rows: number[]) => Float64Array,
): ArrayLike<Label> {
  let first = 0;
  while (first < rows.length && sheet.isNumber(rows[first], column)) first++;
  if (first === rows.length) return read(rows);
  const numeric = rows.filter((row) => sheet.isNumber(row, column));
  const numbers = read(numeric);
  let k = 0;
  return rows.map((row) => (row === numeric[k] ? numbers[k++] : sheet.cell(row, column).normalize()));
}
