import { constant } from './expression';
import type { Reduction, Syntax } from './syntax';
import { FormulaError, type Token } from './tokens';

const UNARY = ['exp', 'log', 'sqrt', 'abs', 'tanh', 'sin', 'cos'] as const;
const BASES = new Map([
  ['log2', Math.LN2],
  ['log10', Math.LN10],
]);

export const REDUCTIONS: Reduction[] = ['sum', 'prod', 'min', 'max', 'norm'];
export const FUNCTIONS = [...UNARY, 'ln', ...BASES.keys(), 'pow', ...REDUCTIONS, 'if'];

/** What people call from other languages, and how to write the same thing here. */
const ELSEWHERE = Object.entries({
  'write sin(x)/cos(x)': ['tan'],
  'write (exp(x) - exp(-x))/2': ['sinh'],
  'write (exp(x) + exp(-x))/2': ['cosh'],
  'write log(1 + x)': ['log1p'],
  'write exp(x) - 1': ['expm1'],
  'write 2^x': ['exp2'],
  'write x^2 for a square, or sqrt(x) for a root': ['sqr', 'square'],
  'write x^(1/3)': ['cbrt'],
  'write max(0, x)': ['relu', 'pos'],
  'write a sum, and divide it by the count': ['mean', 'avg', 'average'],
  'write sum(1 for k in SET)': ['card', 'len', 'length', 'count'],
  'did you mean "max"?': ['maximum', 'smax', 'fmax'],
  'did you mean "min"?': ['minimum', 'smin', 'fmin'],
  'did you mean "abs"?': ['fabs'],
  'did you mean "pow"?': ['power'],
  'did you mean "prod"?': ['product'],
  'did you mean "norm"?': ['hypot', 'norm2'],
  'did you mean "if"?': ['ifelse', 'ifthen', 'iif'],
});

/** A near name is often another function, as `sign` is beside `sin`, so only jumbled or doubled letters count as a slip. */
export function unknownFunction(typed: string, name: string, offset: number): FormulaError {
  const letters = (word: string): string => [...new Set(word.toLowerCase())].sort().join('');
  const meant = FUNCTIONS.find((known) => letters(known) === letters(name));
  const hint =
    ELSEWHERE.find(([, names]) => names.includes(name.toLowerCase()))?.[0] ??
    (meant
      ? `did you mean "${meant}"?`
      : `the functions are ${FUNCTIONS.join(', ')}, an index stands in [ ], and a product needs its *`);
  return new FormulaError(`unknown function "${typed}"; ${hint}`, offset);
}

/** A call of one of `FUNCTIONS` with plain arguments. `text` is the whole call. */
export function applied(name: Token, operands: Syntax[], text: string): Syntax {
  const op = name.text.toLowerCase();
  const [a, b, c] = operands;
  const needs = (wanted: string, holds: boolean): void => {
    if (!holds) throw new FormulaError(`${name.text} takes ${wanted}, not ${operands.length}`, name.start);
  };
  if (op === 'prod') throw new FormulaError('prod needs a "for", as in prod(x[k] for k in 1..3)', name.start);
  if (op === 'norm' && !b) return { op: 'abs', a };
  if (op === 'min' || op === 'max' || op === 'norm') {
    needs('two or more arguments, or a "for"', operands.length >= 2);
    return operands.reduce((a, b) => ({ op, a, b }));
  }
  if (op === 'if') {
    needs('a condition and two values', operands.length === 3);
    return { op: 'leaf', kind: 'if', condition: a, then: b, otherwise: c, offset: name.start };
  }
  if (op === 'pow') {
    needs('two arguments', operands.length === 2);
    return { op: 'power', a, b };
  }
  needs('one argument', operands.length === 1);
  if (op === 'sum') return { op: 'leaf', kind: 'sum', body: a, text, offset: name.start };
  if (BASES.has(op)) return { op: 'divide', a: { op: 'log', a }, b: constant(BASES.get(op)!) };
  return { op: UNARY.find((known) => known === op) ?? 'log', a };
}
