import type { Place } from '@kyfan/game';
import { plainNumber } from '../../text/plain-number';
import type { Decimal } from '../table-options';
import { Sheet } from './sheet';

/** Another sheet without its first `left` columns. */
export class Cropped extends Sheet {
  constructor(
    protected readonly whole: Sheet,
    private readonly left: number,
  ) {
    super(whole.file, whole.delimiter, whole.title);
    this.unlabelled = whole.unlabelled;
    this.commentRow = whole.commentRow;
  }

  get rows(): number {
    return this.whole.rows;
  }

  width(row: number): number {
    return Math.max(0, this.whole.width(row) - this.left);
  }

  line(row: number): number {
    return this.whole.line(row);
  }

  cell(row: number, column: number): string {
    return this.whole.cell(row, this.left + column);
  }

  place(row: number, column = 0): Place {
    return this.whole.place(row, this.left + column);
  }

  override plain(row: number, column: number, decimal?: Decimal): number {
    return this.whole.plain(row, this.left + column, decimal);
  }

  override twins(rows: number[], column: number): Int32Array {
    return this.whole.twins(rows, this.left + column);
  }

  isQuoted(row: number, column: number): boolean {
    return this.whole.isQuoted(row, this.left + column);
  }
}

/** Another sheet with the text of each cell rewritten. */
export class Rewritten extends Cropped {
  constructor(
    whole: Sheet,
    private readonly rewrite: (cell: string) => string,
  ) {
    super(whole, 0);
  }

  override cell(row: number, column: number): string {
    return this.rewrite(this.whole.cell(row, column));
  }

  override plain(row: number, column: number, decimal?: Decimal): number {
    const text = this.cell(row, column);
    return plainNumber(text, 0, text.length, decimal);
  }
}
