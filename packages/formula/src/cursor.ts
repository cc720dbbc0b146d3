import { pollRarely } from '@kyfan/numerics';
import { unexpected } from './syntax-errors';
import { FormulaError, type OwnerAt, type Token, tokenAt } from './tokens';

/** How deep parentheses, calls, signs and powers may nest. The length of a sum or product is not depth. */
export const MAX_FORMULA_DEPTH = 200;

/** A parser's position in a text. */
export class Cursor {
  token: Token;
  previous?: Token;
  depth = 0;
  private taken = 0;

  constructor(
    readonly text: string,
    private readonly ownerAt?: OwnerAt,
  ) {
    this.token = tokenAt(text, 0, ownerAt);
  }

  next(): Token {
    pollRarely(this.taken++);
    this.previous = this.token;
    this.token = tokenAt(this.text, this.token.end, this.ownerAt);
    return this.previous;
  }

  peek(): Token {
    return tokenAt(this.text, this.token.end, this.ownerAt);
  }

  at(symbol: string): boolean {
    return this.token.text === symbol && this.token.kind === 'symbol';
  }

  take(symbol: string): boolean {
    return this.at(symbol) && Boolean(this.next());
  }

  /** A word such as `for` is a keyword only where no name could stand, and never in quotes. */
  atWord(word: string): boolean {
    const { kind, text, start, end } = this.token;
    return text === word && kind === 'name' && end - start === word.length;
  }

  takeWord(word: string): boolean {
    return this.atWord(word) && Boolean(this.next());
  }

  /** The caller lowers `depth` again. */
  descend(): void {
    if (this.depth++ > MAX_FORMULA_DEPTH) {
      throw new FormulaError(`the formula nests deeper than the limit of ${MAX_FORMULA_DEPTH}`, this.token.start);
    }
  }

  /** Takes the bracket that closes `bracket`, and gives the position after it. */
  close(bracket: Token): number {
    if (this.take(bracket.text === '(' ? ')' : ']')) return this.previous!.end;
    if (this.token.kind === 'symbol' && /^(?:[<>]|[<>=!]=)$/.test(this.token.text)) {
      throw new FormulaError('a comparison is not a number; write if(condition, 1, 0)', this.token.start);
    }
    throw this.token.kind === 'end'
      ? new FormulaError(`this "${bracket.text}" is never closed`, bracket.start)
      : this.unexpected(true);
  }

  finish<T>(parsed: T): T {
    if (this.token.kind !== 'end') throw this.unexpected(true);
    return parsed;
  }

  unexpected(afterOperand: boolean): FormulaError {
    return unexpected(this.text, this.previous, this.token, afterOperand);
  }
}
