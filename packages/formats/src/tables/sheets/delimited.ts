import { InputError } from '@kyfan/game';
import { poll } from '@kyfan/numerics';
import { placeAt } from '../../text/excerpt';
import { pairEnd } from '../../text/pair';
import { TextSheet } from './text-sheet';

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const PARENTHESIS = 40;
const BRACKET = 91;

/** A line that is no row. `from` is where its words begin, after the signs. */
export interface Comment {
  line: number;
  from: number;
  to: number;
}

/** White space, and the marks without width that come along when cells are pasted. */
function isPadding(code: number): boolean {
  if (code < 0xa0) return code === SPACE || code === 9;
  return code === 0xa0 || (code >= 0x2000 && code <= 0x200b) || code === 0x202f || code === 0x3000 || code === 0xfeff;
}

/** Splits a delimited text into the cells of `sheet`. */
export class DelimitedText {
  readonly sheet: TextSheet;
  readonly comments: Comment[] = [];
  private readonly separator: number;
  /** Whether the delimiter is a character that numbers hold too. */
  private readonly isInNumbers: boolean;
  private at = 0;
  private line = 1;
  /** The next delimiter and the next line end, once they have been looked for. */
  private nextSeparator = -1;
  private nextLineEnd = -1;

  /** `isComment` is asked about each line that begins with `#` or `%`, with its number and how many rows stand above it. */
  constructor(
    file: string,
    private readonly text: string,
    private readonly delimiter: string,
    private readonly isComment?: (words: string, line: number, above: number) => boolean,
  ) {
    this.sheet = new TextSheet(file, text, delimiter);
    this.separator = delimiter.charCodeAt(0);
    this.isInNumbers = /[-.\d]/.test(delimiter);
    for (; this.at < text.length; this.line++) {
      if ((this.line & 255) === 0) poll();
      if (!this.scanComment()) this.scanRow();
    }
  }

  private find(character: string, from: number): number {
    const at = this.text.indexOf(character, from);
    return at < 0 ? this.text.length : at;
  }

  private scanComment(): boolean {
    const { text } = this;
    let from = this.skipPadding(this.at, this.separator === SPACE ? -1 : this.separator);
    const sign = text.charCodeAt(from);
    if (sign !== HASH && sign !== PERCENT) return false;
    const to = this.find('\n', from);
    if (!this.isComment?.(text.slice(from, to), this.line, this.sheet.rows)) return false;
    while (text.charCodeAt(from) === sign) from++;
    this.comments.push({ line: this.line, from, to });
    this.at = to + 1;
    return true;
  }

  private scanRow(): void {
    const { text, line } = this;
    // A row's numbers mostly come in one run, after a label at most.
    let runs = this.isInNumbers ? 0 : 2;
    do {
      if (runs-- > 0) this.at = this.sheet.addNumbers(this.at, this.separator);
      this.scanCell();
    } while (this.at++ < text.length && text.charCodeAt(this.at - 1) === this.separator);
    this.sheet.endRow(line);
  }

  /** Stops on the delimiter or line end after the cell. */
  private scanCell(): void {
    const { text, separator } = this;
    let from = this.skipPadding(this.at, separator === SPACE ? -1 : separator);
    const first = from < text.length ? text.charCodeAt(from) : NEWLINE;
    let to = first === QUOTE ? this.scanQuoted(from) : -1;
    if (to >= 0) from++;
    else {
      // The delimiter in a pair such as (3,1) parts no cells.
      const inside = first === PARENTHESIS || first === BRACKET ? pairEnd(text, from) : from;
      if (this.nextSeparator < inside) this.nextSeparator = this.find(this.delimiter, inside);
      if (this.nextLineEnd < inside) this.nextLineEnd = this.find('\n', inside);
      this.at = to = Math.min(this.nextSeparator, this.nextLineEnd);
    }
    while (from < to && isPadding(text.charCodeAt(to - 1))) to--;
    while (from < to && isPadding(text.charCodeAt(from))) from++;
    this.sheet.addCell(from, to);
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
      throw new InputError('this quote is never closed', placeAt(this.sheet.file, text, open));
    if (!ends) return -1;
    this.at = end;
    this.line += lines;
    return close;
  }

  private skipPadding(from: number, stop: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length && isPadding(text.charCodeAt(at)) && text.charCodeAt(at) !== stop) at++;
    return at;
  }
}
