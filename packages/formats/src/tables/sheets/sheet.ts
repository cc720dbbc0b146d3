import type { Place } from '@kyfan/game';
import { isNumber } from '../../text/number';
import { plainNumber } from '../../text/plain-number';
import type { Decimal } from '../table-options';

/** The cells of a table, without quotes, padding, comments and empty rows. Rows and columns count from 0. */
export abstract class Sheet {
  /** The file's form has no labels, as a MATLAB literal has none. */
  unlabelled = false;
  /** The row that was written as a comment, and fits as a header. */
  commentRow?: number;

  constructor(
    readonly file: string,
    /** What parts the cells. Where nothing does, a comma, which says that `1.234` is a little over 1. */
    readonly delimiter = ',',
    /** The sheet's name in its workbook. */
    readonly title?: string,
  ) {}

  abstract get rows(): number;

  /** How many cells a row has, empty ones included. */
  abstract width(row: number): number;

  /** The line of the file, or the row of the workbook, counted from 1. */
  abstract line(row: number): number;

  /** Empty beyond the row's end. */
  abstract cell(row: number, column: number): string;

  /** Whether the file has quotes around the cell. */
  abstract isQuoted(row: number, column: number): boolean;

  abstract place(row: number, column?: number): Place;

  /** What a warning calls the sheet. */
  get name(): string {
    return this.title === undefined ? this.file : `${this.file}:${this.title}`;
  }

  /** NaN unless the cell is a plain number with this decimal mark, or without one a number that needs none. */
  plain(row: number, column: number, decimal?: Decimal): number {
    const text = this.cell(row, column);
    return plainNumber(text, 0, text.length, decimal);
  }

  /** What `plain` gives for a row's first cells, as far as that is at hand, and otherwise NaN. */
  plainRow?(row: number, decimal?: Decimal): Float64Array | undefined;

  isEmpty(row: number, column: number): boolean {
    return this.cell(row, column) === '';
  }

  /** For each of the rows, the position of one with the same cell in a column. It is its own, or an earlier one. */
  twins(rows: number[], column: number): Int32Array {
    const cells = rows.map((row) => this.cell(row, column));
    return Int32Array.from(cells, (cell, r) => (cell === cells[r - 1] ? r - 1 : r));
  }

  isNumber(row: number, column: number): boolean {
    return !Number.isNaN(this.plain(row, column, 'point')) || isNumber(this.cell(row, column));
  }

  /** The columns in which a row has something. */
  filled(row: number): number[] {
    const columns: number[] = [];
    for (let column = 0; column < this.width(row); column++) if (!this.isEmpty(row, column)) columns.push(column);
    return columns;
  }

  hasNumber(row: number): boolean {
    return this.filled(row).some((column) => this.isNumber(row, column));
  }

  /** The first row with a number, or `rows`. */
  firstNumbers(): number {
    let row = 0;
    while (row < this.rows && !this.hasNumber(row)) row++;
    return row;
  }

  /** Whether the cells of a column number these rows, as pandas does from 0 and R from 1. */
  countsRows(rows: number[], column: number): boolean {
    return countsUp(rows.map((row) => this.plain(row, column, 'point')));
  }
}

export function countsUp(values: number[]): boolean {
  return (values[0] === 0 || values[0] === 1) && values.every((value, k) => value === values[0] + k);
}
