import type { Place } from '@kyfan/game';
import { checkLimit, LIMITS } from '../../limits';
import { placeAt } from '../../text/excerpt';
import { plainNumber, POWERS_OF_TEN } from '../../text/plain-number';
import type { Decimal } from '../table-options';
import { Sheet } from './sheet';

const HYPHEN = 45;
const POINT = 46;
const ZERO = 48;
/** So many digits make a 32-bit integer. A point counts as one. */
const MOST_DIGITS = 9;

/** Where a cell begins and ends in the text. */
export type Span = [from: number, to: number];

/** A list of positions that lives outside the heap. */
class Positions {
  items = new Int32Array(1024);
  length = 0;

  push(position: number): void {
    if (this.length === this.items.length) this.grow(2 * this.length);
    this.items[this.length++] = position;
  }

  grow(capacity: number): void {
    const items = new Int32Array(capacity);
    items.set(this.items);
    this.items = items;
  }

  /** Moves the last item forward to `index`. */
  moveLast(index: number): void {
    const last = this.items[this.length - 1];
    this.items.copyWithin(index + 1, index, this.length - 1);
    this.items[index] = last;
  }
}

/** A sheet whose cells are spans of a text, so that a million numbers are read without a million strings. */
export class TextSheet extends Sheet {
  private readonly bounds = new Positions();
  /** For each cell, its number if that was read along with it, and otherwise NaN. A point is the only mark among them. */
  private numbers = new Float64Array(this.bounds.items.length / 2);
  private hasPoints = false;
  /** Where each row's cells begin in `bounds`. */
  private readonly starts = new Positions();
  private readonly widths = new Positions();
  private readonly lines = new Positions();
  /** Where the row that is being added begins in `bounds`, and whether it holds anything yet. */
  private open = 0;
  private holdsSomething = false;

  constructor(
    file: string,
    readonly text: string,
    delimiter?: string,
  ) {
    super(file, delimiter);
  }

  addCell(from: number, to: number): void {
    const { bounds } = this;
    if (bounds.length === bounds.items.length) this.makeRoom(to);
    this.numbers[bounds.length >> 1] = NaN;
    bounds.items[bounds.length++] = from;
    bounds.items[bounds.length++] = to;
    if (from < to) this.holdsSomething = true;
  }

  /**
   * Adds the cells from `start` on for as long as they are short numbers, such as -1.25, with a separator after them.
   * Most of a large table is, and this reads it in one pass. Gives where the first other cell begins.
   */
  addNumbers(start: number, separator: number): number {
    const { text, bounds, numbers } = this;
    const { items } = bounds;
    const end = text.length;
    let from = start;
    let filled = bounds.length;
    let places = 0;
    for (; from < end && filled < items.length; filled += 2) {
      const isNegative = +(text.charCodeAt(from) === HYPHEN);
      const first = from + isNegative;
      let at = first;
      let whole = 0;
      let digit = 0;
      for (; at < end && (digit = text.charCodeAt(at) - ZERO) >>> 0 <= 9; at++) whole = (10 * whole + digit) | 0;
      const point = at;
      if (digit === POINT - ZERO)
        for (at++; at < end && (digit = text.charCodeAt(at) - ZERO) >>> 0 <= 9; at++) whole = (10 * whole + digit) | 0;
      if (digit + ZERO !== separator || point === first || at === point + 1 || at - first > MOST_DIGITS) break;
      items[filled] = from;
      items[filled + 1] = at;
      numbers[filled >> 1] = ((1 - 2 * isNegative) * whole) / POWERS_OF_TEN[at === point ? 0 : at - point - 1];
      places |= at - point;
      from = at + 1;
    }
    this.hasPoints ||= places > 0;
    this.holdsSomething ||= from > start;
    bounds.length = filled;
    return from;
  }

  /** Expects the rest of the text to be like its start, since growing step by step would copy millions of positions. */
  private makeRoom(reached: number): void {
    const cells = this.bounds.length / 2;
    checkLimit('entries', cells + 1, { file: this.file });
    const expected = Math.ceil(cells * Math.max(1.5, (1.2 * this.text.length) / (reached + 1)));
    this.bounds.grow(2 * Math.min(expected, LIMITS.entries.most));
    const numbers = new Float64Array(this.bounds.items.length / 2);
    numbers.set(this.numbers);
    this.numbers = numbers;
  }

  /** Makes a row of the cells added since the last one, unless all are empty. */
  endRow(line: number): void {
    if (this.holdsSomething) {
      this.starts.push(this.open);
      this.widths.push((this.bounds.length - this.open) / 2);
      this.lines.push(line);
      this.open = this.bounds.length;
    } else this.bounds.length = this.open;
    this.holdsSomething = false;
  }

  insertRow(row: number, cells: Span[], line: number): void {
    for (const cell of cells) this.addCell(...cell);
    this.endRow(line);
    for (const list of [this.starts, this.widths, this.lines]) list.moveLast(row);
  }

  /** Puts an empty cell at the start of a row. */
  indentRow(row: number): void {
    const cells = this.spans(row);
    for (const cell of [[cells[0][0], cells[0][0]] as Span, ...cells]) this.addCell(...cell);
    this.starts.items[row] = this.open;
    this.widths.items[row]++;
    this.open = this.bounds.length;
    this.holdsSomething = false;
  }

  spans(row: number): Span[] {
    const { items } = this.bounds;
    const start = this.starts.items[row];
    return Array.from({ length: this.width(row) }, (_, k) => [items[start + 2 * k], items[start + 2 * k + 1]]);
  }

  get rows(): number {
    return this.lines.length;
  }

  width(row: number): number {
    return this.widths.items[row];
  }

  line(row: number): number {
    return this.lines.items[row];
  }

  cell(row: number, column: number): string {
    if (column < 0 || column >= this.width(row)) return '';
    const k = this.starts.items[row] + 2 * column;
    const cell = this.text.slice(this.bounds.items[k], this.bounds.items[k + 1]);
    return cell.includes('""') ? cell.replaceAll('""', '"') : cell;
  }

  place(row: number, column = 0): Place {
    const start = this.starts.items[row];
    const position = this.bounds.items[Math.min(start + 2 * column, start + 2 * this.width(row) - 1)];
    return placeAt(this.file, this.text, position, { position: this.bounds.items[start], line: this.line(row) });
  }

  override plain(row: number, column: number, decimal?: Decimal): number {
    if (column >= this.width(row)) return NaN;
    const k = this.starts.items[row] + 2 * column;
    const known = this.suits(decimal) ? this.numbers[k >> 1] : NaN;
    return known === known ? known : plainNumber(this.text, this.bounds.items[k], this.bounds.items[k + 1], decimal);
  }

  override plainRow(row: number, decimal?: Decimal): Float64Array | undefined {
    const first = this.starts.items[row] >> 1;
    return this.suits(decimal) ? this.numbers.subarray(first, first + this.width(row)) : undefined;
  }

  /** Whether the numbers that were read along with their cells are those of this decimal mark. */
  private suits(decimal?: Decimal): boolean {
    return decimal === 'point' || !this.hasPoints;
  }

  override isEmpty(row: number, column: number): boolean {
    const k = this.starts.items[row] + 2 * column;
    return column >= this.width(row) || this.bounds.items[k] === this.bounds.items[k + 1];
  }

  /** It remembers the last cell with each hash, and makes no string. */
  override twins(rows: number[], column: number): Int32Array {
    const { text } = this;
    const [bounds, starts, widths] = [this.bounds.items, this.starts.items, this.widths.items];
    const twins = new Int32Array(rows.length);
    const shift = Math.max(16, Math.clz32(rows.length) - 1);
    const recent = new Int32Array(2 ** (32 - shift));
    for (let r = 0; r < rows.length; r++) {
      twins[r] = r;
      if (column >= widths[rows[r]]) continue;
      const cell = starts[rows[r]] + 2 * column;
      const from = bounds[cell];
      const length = bounds[cell + 1] - from;
      let hash = 0;
      for (let k = 0; k < length; k++) hash = Math.imul(hash + text.charCodeAt(from + k), 0x9e3779b1);
      const twin = recent[hash >>> shift] - 1;
      const other = twin < 0 ? cell : starts[rows[twin]] + 2 * column;
      let same = twin >= 0 && bounds[other + 1] - bounds[other] === length ? 0 : -1;
      while (same >= 0 && same < length && text.charCodeAt(from + same) === text.charCodeAt(bounds[other] + same))
        same++;
      if (same === length) twins[r] = twin;
      else recent[hash >>> shift] = r + 1;
    }
    return twins;
  }

  isQuoted(row: number, column: number): boolean {
    return column < this.width(row) && this.text[this.bounds.items[this.starts.items[row] + 2 * column] - 1] === '"';
  }
}
