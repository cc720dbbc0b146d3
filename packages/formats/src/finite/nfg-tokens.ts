import { InputError, type Place } from '@kyfan/game';
import { placeAt, quoted } from '../text/excerpt';
import { parseNumber } from '../text/number';

const GAP = /\s*/y;
const WORD = /[^\s{}",]*/y;
/** The numbers that Gambit reads: `-3`, `1/3`, `2.5`, `1e-3` and `.5`. */
const GAMBIT_NUMBER = /^(?:[-+]?\d+(?:\/\d+|(?:\.\d*)?(?:e[-+]?\d+)?)|[-+]?\.\d+)$/i;
/** In an outcome a comma parts payoffs, and only a zero after it looks like a part of one number. */
const COMMA_IN_NUMBER = { outcome: /,0\d/y, list: /,\d/y };
const QUOTE_OR_ESCAPE = /["\\]/g;

/** The words, strings and braces of an .nfg file. A comma may follow any of them. */
export class NfgTokens {
  private at = 0;
  private readonly warned = new Set<string>();

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly onWarning?: (message: string) => void,
  ) {
    this.advance(0);
  }

  /** The first character of the next token; empty at the end. */
  get next(): string {
    return this.text.charAt(this.at);
  }

  /** The most words that can still come. */
  get room(): number {
    return Math.ceil((this.text.length - this.at) / 2);
  }

  place(): Place {
    return placeAt(this.file, this.text, this.next ? this.at : this.text.trimEnd().length);
  }

  expected(what: string): InputError {
    const found = this.next ? `found ${quoted(this.peekWord() || this.next)}` : 'the file ends';
    return new InputError(`expected ${what}, but ${found}`, this.place());
  }

  take(brace: '{' | '}'): boolean {
    if (this.next !== brace) return false;
    this.advance(this.at + 1);
    return true;
  }

  need(brace: '{' | '}', purpose: string): void {
    if (!this.take(brace)) throw this.expected(`"${brace}" ${purpose}`);
  }

  keyword(pattern: RegExp, what: string): void {
    const word = this.peekWord();
    if (!pattern.test(word)) throw this.expected(what);
    this.advance(this.at + word.length);
  }

  number(what: string, accepts: (value: number) => boolean): number {
    const word = this.peekWord();
    const value = parseNumber(word);
    if (value === undefined || !accepts(value)) throw this.expected(what);
    this.advance(this.at + word.length);
    return value;
  }

  /** Warns of the first payoff that Gambit would refuse, and of the first that a comma seems to split. */
  payoff(what: string, within: keyof typeof COMMA_IN_NUMBER): number {
    const { at } = this;
    const word = this.peekWord();
    const value = this.number(what, Number.isFinite);
    if (!GAMBIT_NUMBER.test(word)) {
      this.warn(
        'form',
        at,
        `${quoted(word)} was read as ${value}, but Gambit refuses it: write a decimal or a fraction`,
      );
    } else if (this.skip(COMMA_IN_NUMBER[within], at + word.length) > 0) {
      const both = quoted(`${word},${this.peekWord()}`);
      this.warn('comma', at, `${both} was read as two payoffs, since Gambit's numbers have no commas in them`);
    }
    return value;
  }

  /** A backslash escapes a quote or a backslash, and is itself before anything else. */
  string(what: string): string {
    if (this.next !== '"') throw this.expected(`${what} in quotes`);
    QUOTE_OR_ESCAPE.lastIndex = this.at + 1;
    for (let match; (match = QUOTE_OR_ESCAPE.exec(this.text)); QUOTE_OR_ESCAPE.lastIndex++) {
      if (match[0] !== '"') continue;
      const content = this.text.slice(this.at + 1, match.index);
      this.advance(match.index + 1);
      return content.replace(/\\(["\\])/g, '$1');
    }
    throw new InputError('this quote is never closed', this.place());
  }

  private warn(kind: string, at: number, message: string): void {
    if (this.warned.has(kind)) return;
    this.warned.add(kind);
    this.onWarning?.(`${this.file}:${placeAt(this.file, this.text, at).line}: ${message}`);
  }

  private peekWord(): string {
    return this.text.slice(this.at, this.skip(WORD, this.at));
  }

  private advance(to: number): void {
    this.at = this.skip(GAP, to);
    if (this.next === ',') this.at = this.skip(GAP, this.at + 1);
  }

  private skip(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    pattern.test(this.text);
    return pattern.lastIndex;
  }
}
