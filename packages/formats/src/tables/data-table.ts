import { InputError, type Label, type Place } from '@kyfan/game';
import { quoted } from '../text/excerpt';
import { labelOf } from '../text/label';
import { readCells, readNumbers } from './cell-numbers';
import { readSheet } from './sheets/read-sheet';
import { dataRows, refuseSummary } from './footer';
import { UNNAMED } from './matrix-columns';
import { doubtOfRowNumbers, rowNumberColumns } from './row-numbers';
import type { Sheet } from './sheets/sheet';
import { Cropped } from './sheets/views';
import { checkWidths, grouped, headersOf, loosely } from './table';
import type { TableOptions } from './table-options';

/** How many rows of titles may stand above the header. */
const PREAMBLE = 100;

/** The first row that is about as wide as the table. Over a single column, a title stands apart by an empty line. */
function findHeader(sheet: Sheet): number {
  const sizes = Array.from({ length: Math.min(sheet.rows, PREAMBLE) }, (_, row) => sheet.filled(row).length);
  if (Math.max(...sizes) === 1) return sheet.rows > 2 && sheet.line(1) > sheet.line(0) + 1 ? 1 : 0;
  const below = sizes.findIndex((size, row) => row > 0 && size > 1 && sheet.hasNumber(row));
  const least = Math.max(2, (below < 0 ? Math.max(...sizes) : sizes[below]) - 1);
  const header = sizes.findIndex(
    (size, row) => size >= least || (size > 0 && sheet.isEmpty(row, 0) && size === sizes[row + 1] - 1),
  );
  return Math.max(0, header);
}

/** The table of a set or of an indexed parameter: a header, and rows of labels and numbers. Rows count from 0. */
export class DataTable {
  readonly headers: string[];
  private readonly sheet: Sheet;
  private readonly header: number;
  private readonly rows: number[];
  private readonly exact: Map<string, number[]>;
  private readonly loose: Map<string, number[]>;
  private readonly read: ArrayLike<Label>[] = [];

  constructor(
    path: string,
    private readonly options: TableOptions,
  ) {
    const whole = readSheet(path, options);
    this.header = findHeader(whole);
    this.rows = this.header + 1 < whole.rows ? dataRows(whole, this.header + 1, options) : [];
    const left = rowNumberColumns(whole, this.header, this.rows);
    const sheet = (this.sheet = left > 0 ? new Cropped(whole, left) : whole);
    const headers = headersOf(sheet, this.header).map((header) => (UNNAMED.test(header) ? '' : header));
    this.headers = headers.slice(0, headers.findLastIndex((header) => header !== '') + 1);
    checkWidths(sheet, this.header, this.rows);
    this.exact = grouped(this.headers, (text) => text);
    this.loose = grouped(this.headers, loosely);
  }

  get size(): number {
    return this.rows.length;
  }

  /** The column that a name means: its own, or else, if `lenient`, one that differs only in case, spaces or a unit. */
  find(name: string, lenient = true): number | undefined {
    const [column, rival] = this.exact.get(name) ?? (lenient ? this.loose.get(loosely(name)) : undefined) ?? [];
    if (rival === undefined) return column;
    const both = `${quoted(this.headers[column])} and ${quoted(this.headers[rival])}`;
    throw new InputError(`${quoted(name)} could be either of the columns ${both}: rename one`, this.headerPlace(rival));
  }

  /** A cell that names a member. */
  label(row: number, column: number): Label {
    const whole = this.sheet.plain(this.rows[row], column);
    return Number.isNaN(whole) ? labelOf(this.sheet.cell(this.rows[row], column).normalize()) : whole + 0;
  }

  /** What `positionOf` gives for each label in a column. In a long table most labels repeat, and are read once. */
  positions(column: number, positionOf: (label: Label) => number): Int32Array {
    const positions = this.sheet.twins(this.rows, column);
    for (let row = 0; row < positions.length; row++)
      positions[row] = positions[row] < row ? positions[positions[row]] : positionOf(this.label(row, column));
    return positions;
  }

  /** A column's numbers, with the text of any other cell, which may be empty. */
  cells(column: number): ArrayLike<Label> {
    return this.read[column] ?? this.readColumn(column);
  }

  /** A cell that must be a number. */
  number(row: number, column: number, context: string): number {
    const cell = this.cells(column)[row];
    return typeof cell === 'number' ? cell : this.numbers([this.rows[row]], column, context)[0];
  }

  /** Those that are no numbers. */
  everyCell(): string[] {
    const labels = this.headers.flatMap((_, column) => this.rows.map((_, row) => this.label(row, column)));
    return labels.filter((label) => typeof label === 'string');
  }

  refuseSummary(column: number): void {
    if (this.size > 0) refuseSummary(this.sheet, this.rows[this.size - 1], column);
  }

  /** For a set, whose members are in the first column. */
  doubtRowNumbers(): void {
    const doubt = doubtOfRowNumbers(this.sheet, this.header, this.rows);
    if (doubt) this.options.onWarning?.(doubt);
  }

  warn(doubt: string): void {
    this.options.onWarning?.(`${this.sheet.name}: ${doubt}`);
  }

  line(row: number): number {
    return this.sheet.line(this.rows[row]);
  }

  place(row: number, column: number): Place {
    return this.sheet.place(this.rows[row], column);
  }

  headerPlace(column = 0): Place {
    return this.sheet.place(this.header, column);
  }

  private readColumn(column: number): ArrayLike<Label> {
    return (this.read[column] = readCells(this.sheet, this.rows, column, (rows) => this.numbers(rows, column)));
  }

  private numbers(rows: number[], column: number, context = ''): Float64Array {
    const { sheet, headers } = this;
    return readNumbers({ sheet, rows, columns: [column] }, this.options, {
      neighbours: [...headers.keys()].filter((other) => rows.length > 0 && sheet.isNumber(rows[0], other)),
      advice: () => ` (column ${quoted(headers[column])}${context})`,
    });
  }
}
