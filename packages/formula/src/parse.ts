import { Grammar } from './grammar';
import type { Comparison, ConstraintSyntax, Indexing, SetSyntax, Syntax } from './syntax';
import { FormulaError, type OwnerAt } from './tokens';

export function parseFormula(text: string, ownerAt?: OwnerAt): Syntax {
  const grammar = new Grammar(text, ownerAt);
  return grammar.finish(grammar.terms());
}

export function parseConstraint(text: string, ownerAt?: OwnerAt): ConstraintSyntax {
  const grammar = new Grammar(text, ownerAt);
  const links: Comparison[] = [];
  let left = grammar.terms();
  for (let sign; (sign = (['<=', '>=', '=='] as const).find((symbol) => grammar.take(symbol)));) {
    const right = grammar.terms();
    links.push({ left, sign, right });
    left = right;
  }
  const stated = text.slice(0, grammar.token.start).trim();
  const over = grammar.atWord('for') || grammar.atWord('if') ? grammar.indexing(grammar.takeWord('for')) : undefined;
  grammar.finish(over);
  if (links.length === 0) throw new FormulaError('a constraint needs <=, >= or ==', 0);
  return { links, text: stated, over };
}

/** A set's definition: another set's name, a range, or a subset such as `n in buses if consumes[n] == 1`. */
export function parseSet(text: string, ownerAt?: OwnerAt): SetSyntax | Indexing {
  const grammar = new Grammar(text, ownerAt);
  return grammar.finish(grammar.peek().text === 'in' ? grammar.indexing() : grammar.set());
}

/** The name and the indices in a key such as `load[t in hours]`. Any other key is a plain name, and gives undefined. */
export function parseKey(text: string, ownerAt?: OwnerAt): { name: string; over: Indexing } | undefined {
  if (!/^\s*(?:[^\s[\]`]+|`[^`]+`)\[[^\]]*\sin\b/.test(text)) return undefined;
  const grammar = new Grammar(text, ownerAt);
  const name = grammar.next();
  const bracket = grammar.next();
  if (name.kind !== 'name' || bracket.text !== '[') {
    throw new FormulaError('a name with indices must be a plain name, or stand in backticks', name.start);
  }
  const over = grammar.indexing();
  grammar.close(bracket);
  return grammar.finish({ name: name.text, over });
}
