import { applied, FUNCTIONS, REDUCTIONS, unknownFunction } from './calls';
import { Cursor } from './cursor';
import { constant } from './expression';
import type { Indexing, NameSyntax, SetSyntax, Sign, Syntax } from './syntax';
import { checkCommas } from './syntax-errors';
import { FormulaError, type Token } from './tokens';

const SIGNS: Sign[] = ['==', '!=', '<', '<=', '>', '>='];

/** Recursive descent, with one method for each level of the grammar, from the loosest to the tightest. */
export class Grammar extends Cursor {
  /** Inside a condition, parentheses may hold a condition. */
  private inCondition = false;

  /** `t in hours, k in plants if condition`. Without `for`, only the condition is read. */
  indexing(withIndices = true): Indexing {
    const indices: Indexing['indices'] = [];
    for (let more = withIndices; more; more = this.take(',') || this.takeWord('for')) {
      const { kind, text: name, start: offset } = this.next();
      if (kind !== 'name' || !this.takeWord('in')) {
        throw new FormulaError('an index and its set belong here, as in "t in hours"', offset);
      }
      indices.push({ name, set: this.set(), offset });
    }
    return { indices, condition: this.takeWord('if') ? this.condition() : undefined };
  }

  set(): SetSyntax {
    const offset = this.token.start;
    const from = this.terms();
    if (this.take('..')) return { from, to: this.terms(), offset };
    if (from.op === 'leaf' && from.kind === 'name' && !from.owner && !from.indices) return { name: from.name, offset };
    throw new FormulaError("a set's name belongs here, or a range such as 1..24", offset);
  }

  private condition(): Syntax {
    const outside = this.inCondition;
    this.inCondition = true;
    const condition = this.joined('or', () => this.joined('and', () => this.negation()));
    this.inCondition = outside;
    return condition;
  }

  private joined(kind: 'and' | 'or', part: () => Syntax): Syntax {
    const offset = this.token.start;
    const parts = [part()];
    while (this.takeWord(kind)) parts.push(part());
    return parts.length === 1 ? parts[0] : { op: 'leaf', kind, parts, offset };
  }

  private negation(): Syntax {
    const offset = this.token.start;
    const after = this.atWord('not') ? this.peek() : undefined;
    if (!after || !(after.kind === 'name' || after.kind === 'number' || after.text === '(')) return this.comparisons();
    this.next();
    this.descend();
    const parts = [this.negation()];
    this.depth--;
    return { op: 'leaf', kind: 'not', parts, offset };
  }

  private comparisons(): Syntax {
    const offset = this.token.start;
    let left = this.terms();
    const negated = this.atWord('not') && this.peek().text === 'in' && this.takeWord('not');
    if (this.takeWord('in')) {
      const test: Syntax = { op: 'leaf', kind: 'in', member: left, set: this.set(), offset };
      return negated ? { op: 'leaf', kind: 'not', parts: [test], offset } : test;
    }
    const parts: Syntax[] = [];
    for (let sign; (sign = SIGNS.find((symbol) => this.take(symbol)));) {
      const right = this.terms();
      parts.push({ op: 'leaf', kind: 'compare', left, sign, right, offset });
      left = right;
    }
    return parts.length > 1 ? { op: 'leaf', kind: 'and', parts, offset } : (parts[0] ?? left);
  }

  terms(): Syntax {
    let a = this.factors();
    while (this.at('+') || this.at('-'))
      a = { op: this.next().text === '+' ? 'add' : 'subtract', a, b: this.factors() };
    return a;
  }

  private factors(): Syntax {
    let a = this.signed();
    while (this.at('*') || this.at('/'))
      a = { op: this.next().text === '*' ? 'multiply' : 'divide', a, b: this.signed() };
    return a;
  }

  private signed(): Syntax {
    this.descend();
    const a: Syntax = this.take('-')
      ? { op: 'negate', a: this.signed() }
      : this.take('+')
        ? this.signed()
        : this.power();
    this.depth--;
    return a;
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
      const inner = this.inCondition ? this.condition() : this.terms();
      this.close(first);
      return inner;
    }
    if (first.kind !== 'name') throw this.unexpected(false);
    this.next();
    if (this.at('(')) return this.call(first);
    const name = this.name(first);
    if (!this.take('.')) return name;
    if (this.token.kind !== 'name') throw new FormulaError(`a name must follow "${first.text}."`, this.token.start);
    const second = this.next();
    if (this.at('(')) throw unknownFunction(`${first.text}.${second.text}`, second.text, first.start);
    return this.name(second, name);
  }

  private name({ text: name, start, end }: Token, owner?: NameSyntax): NameSyntax {
    let indices: Syntax[] | undefined;
    if (this.at('[')) {
      const bracket = this.next();
      indices = [this.terms()];
      while (this.take(',')) indices.push(this.terms());
      end = this.close(bracket);
    }
    return { op: 'leaf', kind: 'name', owner, name, indices, offset: owner?.offset ?? start, end };
  }

  private call(name: Token): Syntax {
    const op = name.text.toLowerCase();
    if (!FUNCTIONS.includes(op)) throw unknownFunction(name.text, name.text, name.start);
    const bracket = this.next();
    const operands = [op === 'if' ? this.condition() : this.terms()];
    const text = (): string => this.text.slice(name.start, this.close(bracket));
    const reduction = REDUCTIONS.find((known) => known === op);
    if (reduction && this.takeWord('for')) {
      const [body] = operands;
      return {
        op: 'leaf',
        kind: 'reduction',
        reduction,
        body,
        over: this.indexing(),
        text: text(),
        offset: name.start,
      };
    }
    const commas: number[] = [];
    while (this.take(',')) {
      commas.push(this.previous!.start);
      operands.push(this.terms());
    }
    // The number of its arguments shows whether a comma in `if` was meant as a decimal mark.
    if (op !== 'if') checkCommas(this.text, commas);
    return applied(name, operands, text());
  }
}
