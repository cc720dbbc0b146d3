import { constant, type Expression } from './expression';
import { checkCommas, FUNCTIONS, unexpected, unknownFunction } from './syntax-errors';
import { FormulaError, type OwnerAt, type Token, tokenAt } from './tokens';

/** How deep parentheses, calls, signs and powers may nest. The length of a sum or product is not depth. */
export const MAX_FORMULA_DEPTH = 200;

/** `name`, `owner.name` or `name[entry]`, with entries counted from 1. */
export interface NameSyntax {
  op: 'leaf';
  kind: 'name';
  owner?: string;
  name: string;
  entry?: number;
  offset: number;
}

export interface SumSyntax {
  op: 'leaf';
  kind: 'sum';
  body: Syntax;
  text: string;
  offset: number;
}

export type Syntax = Expression<NameSyntax | SumSyntax>;

export interface Comparison {
  left: Syntax;
  sign: '<=' | '>=' | '==';
  right: Syntax;
}

export function parseFormula(text: string, ownerAt?: OwnerAt): Syntax {
  const parser = new Parser(text, ownerAt);
  const formula = parser.terms();
  parser.finish();
  return formula;
}

/** One comparison, or each link of a chain such as `0 <= x <= 5`. */
export function parseComparisons(text: string, ownerAt?: OwnerAt): Comparison[] {
  const parser = new Parser(text, ownerAt);
  const links: Comparison[] = [];
  let left = parser.terms();
  for (let sign; (sign = parser.take('<=', '>=', '=='));) {
    const right = parser.terms();
    links.push({ left, sign, right });
    left = right;
  }
  parser.finish();
  if (links.length === 0) throw new FormulaError('a constraint needs <=, >= or ==', 0);
  return links;
}

class Parser {
  private token: Token;
  private previous?: Token;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly ownerAt?: OwnerAt,
  ) {
    this.token = tokenAt(text, 0, ownerAt);
  }

  take<S extends string>(...symbols: S[]): S | undefined {
    return this.token.kind === 'symbol' && symbols.includes(this.token.text as S) ? (this.next().text as S) : undefined;
  }

  finish(): void {
    if (this.token.kind !== 'end') throw unexpected(this.text, this.previous, this.token, true);
  }

  terms(): Syntax {
    let a = this.factors();
    for (let sign; (sign = this.take('+', '-'));) a = { op: sign === '+' ? 'add' : 'subtract', a, b: this.factors() };
    return a;
  }

  private factors(): Syntax {
    let a = this.signed();
    for (let sign; (sign = this.take('*', '/'));) a = { op: sign === '*' ? 'multiply' : 'divide', a, b: this.signed() };
    return a;
  }

  private signed(): Syntax {
    if (this.depth++ > MAX_FORMULA_DEPTH) {
      throw new FormulaError(`the formula nests deeper than the limit of ${MAX_FORMULA_DEPTH}`, this.token.start);
    }
    const sign = this.take('+', '-');
    const a = sign ? this.signed() : this.power();
    this.depth--;
    return sign === '-' ? { op: 'negate', a } : a;
  }

  private power(): Syntax {
    const a = this.operand();
    if (this.token.kind === 'superscript') return { op: 'power', a, b: constant(Number(this.next().text)) };
    return this.take('^') ? { op: 'power', a, b: this.signed() } : a;
  }

  private operand(): Syntax {
    const first = this.token;
    if (first.kind === 'number') return constant(Number(this.next().text));
    if (this.take('(')) {
      const inner = this.terms();
      this.close(first);
      return inner;
    }
    if (first.kind !== 'name') throw unexpected(this.text, this.previous, this.token, false);
    this.next();
    const bracket = this.token;
    return this.take('(') ? this.call(first, bracket) : this.name(first);
  }

  private name(first: Token): NameSyntax {
    const name: NameSyntax = { op: 'leaf', kind: 'name', name: first.text, offset: first.start };
    if (this.take('.')) {
      if (this.token.kind !== 'name') throw new FormulaError(`a name must follow "${first.text}."`, this.token.start);
      name.owner = first.text;
      name.name = this.next().text;
      if (this.take('(')) throw unknownFunction(`${name.owner}.${name.name}`, name.name, first.start);
    }
    if (this.take('[')) {
      const entry = this.next();
      if (!/^\d+$/.test(entry.text) || !this.take(']')) {
        throw new FormulaError(`an entry is a whole number in brackets, as in ${name.name}[1]`, entry.start);
      }
      name.entry = Number(entry.text);
    }
    return name;
  }

  private call(name: Token, bracket: Token): Syntax {
    const op = FUNCTIONS.find((known) => known === name.text.toLowerCase());
    if (!op) throw unknownFunction(name.text, name.text, name.start);
    const operands = [this.terms()];
    const commas: number[] = [];
    while (this.take(',')) {
      commas.push(this.previous!.start);
      operands.push(this.terms());
    }
    checkCommas(this.text, commas);
    const { end } = this.close(bracket);
    const needs = (wanted: string, holds: boolean): void => {
      if (!holds) throw new FormulaError(`${name.text} takes ${wanted}, not ${operands.length}`, name.start);
    };
    if (op === 'min' || op === 'max') {
      needs('two or more arguments', operands.length >= 2);
      return operands.reduce((a, b) => ({ op, a, b }));
    }
    const [a, b] = operands;
    if (op === 'norm') return b ? operands.reduce((a, b) => ({ op, a, b })) : { op: 'abs', a };
    if (op === 'pow') {
      needs('two arguments', operands.length === 2);
      return { op: 'power', a, b };
    }
    needs('one argument', operands.length === 1);
    if (op !== 'sum') return { op: op === 'ln' ? 'log' : op, a };
    return { op: 'leaf', kind: 'sum', body: a, text: this.text.slice(name.start, end), offset: name.start };
  }

  private close(bracket: Token): Token {
    if (this.take(')')) return this.previous!;
    throw this.token.kind === 'end'
      ? new FormulaError('this "(" is never closed', bracket.start)
      : unexpected(this.text, this.previous, this.token, true);
  }

  private next(): Token {
    this.previous = this.token;
    this.token = tokenAt(this.text, this.token.end, this.ownerAt);
    return this.previous;
  }
}
