import { didYouMean } from './suggest';
import { FormulaError, type Token } from './tokens';

export const FUNCTIONS = [
  'exp',
  'log',
  'ln',
  'sqrt',
  'abs',
  'min',
  'max',
  'pow',
  'sum',
  'norm',
  'tanh',
  'sin',
  'cos',
] as const;

const HINTS: Record<string, string> = {
  '<': 'a strict inequality has no best point on its edge, so write <=',
  '>': 'a strict inequality has no best point on its edge, so write >=',
  ',': 'write numbers with a decimal point and no thousands separator',
  ';': 'separate arguments with commas',
  '|': 'write abs(x) for |x|',
  '√': 'write sqrt(x)',
  '%': 'write 5% as 0.05',
  '[': 'group with ( )',
  '{': 'group with ( )',
  '∑': 'write sum(x)',
  ')': 'it closes no "("',
};

export function unexpected(
  text: string,
  previous: Token | undefined,
  token: Token,
  afterOperand: boolean,
): FormulaError {
  const typed = ({ start, end }: Token): string => text.slice(start, Math.min(end, start + 40));
  const fault = (message: string): FormulaError => new FormulaError(message, token.start);
  if (token.kind === 'end')
    return fault(previous ? `the formula ends after "${typed(previous)}"` : 'the formula is empty');
  if (afterOperand && (token.kind === 'name' || token.kind === 'number' || token.text === '(')) {
    const hint = previous!.kind === 'number' && token.kind === 'number' ? HINTS[','] : undefined;
    return fault(
      `an operator is missing before "${typed(token)}"; ${hint ?? `to multiply, write ${typed(previous!)}*${typed(token)}`}`,
    );
  }
  if (!afterOperand && previous && /^(?:[-+*/^),]|[<>=]=)$/.test(token.text)) {
    return fault(`a number or a name is missing between "${typed(previous)}" and "${typed(token)}"`);
  }
  const hint = /^[<>=]=$/.test(token.text) && afterOperand ? 'only a constraint compares' : HINTS[token.text];
  return fault(`unexpected "${typed(token)}"${hint ? `; ${hint}` : ''}`);
}

export function unknownFunction(typed: string, name: string, offset: number): FormulaError {
  const known = FUNCTIONS.find((candidate) => candidate === name);
  const hint = known ? `; did you mean "${known}"?` : didYouMean(name, FUNCTIONS);
  const otherwise = `; the functions are ${FUNCTIONS.join(', ')}, and a product needs its *`;
  return new FormulaError(`unknown function "${typed}"${hint || otherwise}`, offset);
}

/** `max(0, q - 1,500)` parses as three arguments, but its tight comma among spaced ones was meant as part of a number. */
export function checkCommas(text: string, commas: number[]): void {
  const someSpaced = commas.some((at) => text[at + 1] === ' ');
  const doubtful = commas.find((at) => (someSpaced ? /^\d,\d/ : /^\d,0\d/).test(text.slice(at - 1, at + 3)));
  if (doubtful === undefined) return;
  throw new FormulaError(`this comma could be part of a number; ${HINTS[',']}, or put a space after it`, doubtful);
}
