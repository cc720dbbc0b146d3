import { InputError, type Place } from '@kyfan/game';
import { placeAt } from '../text/excerpt';
import { checkLimit } from '../limits';
import { isNumber, plainNumber } from '../text/number';
import type { Decimal } from './table-options';

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;

/** White space, and the marks without width that come along when cells are pasted. */
function isPadding(code: number): boolean {
  if (code < 0xa0) return code === SPACE || code === 9;
  return code === 0xa0 || (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x3000 || code === 0xfeff;
}

/** A list of positions that lives outside the heap. */
class Positions {
  items = new Int32Array(1024);
  length = 0;

  push(position: number): void {
    if (this.length === this.items.length) {
      const items = new Int32Array(2 * this.length);
      items.set(this.items);
      this.items = items;
    }
    this.items[this.length++] = position;
  }
}

/**
 * The cells of a delimited text, without quotes, padding and empty rows. A cell is two positions in the text, so a
 * million numbers are read without a million strings.
 */
export class Sheet {
  private readonly bounds = new Positions();
  /** Where each row's cells begin in `bounds`, and where the last row's end. */
  private readonly starts = new Positions();
  private readonly lines = new Positions();
  private readonly separator: number;
  private at = 0;
  private lineNow = 1;

  constructor(
    readonly file: string,
    private readonly text: string,
    readonly delimiter: string,
  ) {
    this.separator = delimiter.charCodeAt(0);
    this.starts.push(0);
    while (this.at < text.length) this.scanRow();
  }

  get rows(): number {
    return this.lines.length;
  }

  /** How many cells a row has, empty ones included. */
  width(row: number): number {
    return (this.starts.items[row + 1] - this.starts.items[row]) / 2;
  }

  line(row: number): number {
    return this.lines.items[row];
  }

  isEmpty(row: number, column: number): boolean {
    const k = this.starts.items[row] + 2 * column;
    return column >= this.width(row) || this.bounds.items[k] === this.bounds.items[k + 1];
  }

  /** The columns in which a row has something. */
  filled(row: number): number[] {
    const columns: number[] = [];
    for (let column = 0; column < this.width(row); column++) if (!this.isEmpty(row, column)) columns.push(column);
    return columns;
  }

  cell(row: number, column: number): string {
    if (column >= this.width(row)) return '';
    const k = this.starts.items[row] + 2 * column;
    return this.text.slice(this.bounds.items[k], this.bounds.items[k + 1]).replaceAll('""', '"');
  }

  /** NaN unless the cell is a plain number with this decimal mark, or without one a whole number. */
  plain(row: number, column: number, decimal?: Decimal): number {
    if (column >= this.width(row)) return NaN;
    const k = this.starts.items[row] + 2 * column;
    return plainNumber(this.text, this.bounds.items[k], this.bounds.items[k + 1], decimal);
  }

  isNumber(row: number, column: number): boolean {
    return isNumber(this.cell(row, column));
  }

  hasNumber(row: number): boolean {
    return this.filled(row).some((column) => this.isNumber(row, column));
  }

  place(row: number, column = 0): Place {
    const k = this.starts.items[row] + 2 * column;
    return placeAt(this.file, this.text, this.bounds.items[Math.min(k, this.starts.items[row + 1] - 1)]);
  }

  private scanRow(): void {
    const { text, bounds } = this;
    const start = bounds.length;
    const line = this.lineNow;
    let filled = false;
    do {
      if (this.scanCell()) filled = true;
      if (bounds.length % 8192 === 0) checkLimit('entries', bounds.length / 2, { file: this.file, line });
    } while (text.charCodeAt(this.at++) === this.separator);
    this.lineNow++;
    if (filled) {
      this.starts.push(bounds.length);
      this.lines.push(line);
    } else bounds.length = start;
  }

  /** Stops on the delimiter or line end after the cell, and says whether the cell holds anything. */
  private scanCell(): boolean {
    const { text, separator } = this;
    let from = this.skipPadding(this.at, separator === SPACE ? -1 : separator);
    let to = text.charCodeAt(from) === QUOTE ? this.scanQuoted(from) : -1;
    if (to >= 0) from++;
    else {
      for (to = from; to < text.length; to++) {
        const code = text.charCodeAt(to);
        if (code === separator || code === NEWLINE) break;
      }
      this.at = to;
    }
    while (from < to && isPadding(text.charCodeAt(to - 1))) to--;
    while (from < to && isPadding(text.charCodeAt(from))) from++;
    this.bounds.push(from);
    this.bounds.push(to);
    return from < to;
  }

  /** The position of the closing quote, or −1 where the quotes are only part of the cell, as in `"Big" Oil`. */
  private scanQuoted(open: number): number {
    const { text } = this;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    let lines = 0;
    for (let at = open; at < close; at++) if (text.charCodeAt(at) === NEWLINE) lines++;
    const end = this.skipPadding(close + 1, this.separator);
    const ends = end === text.length || text.charCodeAt(end) === this.separator || text.charCodeAt(end) === NEWLINE;
    if (close < 0 || (!ends && lines > 0))
      throw new InputError('this quote is never closed', placeAt(this.file, text, open));
    if (!ends) return -1;
    this.at = end;
    this.lineNow += lines;
    return close;
  }

  private skipPadding(from: number, stop: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length && isPadding(text.charCodeAt(at)) && text.charCodeAt(at) !== stop) at++;
    return at;
  }
}
