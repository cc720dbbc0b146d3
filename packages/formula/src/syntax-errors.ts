import { FormulaError, type Token } from './tokens';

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
  '&': 'join conditions with "and"',
  '!': 'write "not" before a condition',
  '!=': 'only a condition can use it',
  ':': 'write a range as 1..24, and a condition after "if"',
};

/** For a keyword that stands in the wrong place. */
const KEYWORDS = new Map([
  ['for', 'it belongs inside sum( ), prod( ), min( ), max( ) or norm( ), or at the end of a constraint'],
  ['if', 'write if(condition, a, b), or put the condition after a "for"'],
  ['in', 'write sum(x[t] for t in hours) to add over a set, and x[t] for an entry'],
  ['and', 'it joins conditions; give each constraint a line of its own'],
  ['or', 'it joins conditions, which read no variables'],
  ['where', 'a condition follows "if"'],
]);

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
  if (afterOperand && KEYWORDS.has(typed(token)))
    return fault(`unexpected "${token.text}"; ${KEYWORDS.get(token.text)}`);
  if (afterOperand && (token.kind === 'name' || token.kind === 'number' || token.text === '(')) {
    const hint = previous!.kind === 'number' && token.kind === 'number' ? HINTS[','] : undefined;
    return fault(
      `an operator is missing before "${typed(token)}"; ${hint ?? `to multiply, write ${typed(previous!)}*${typed(token)}`}`,
    );
  }
  if (!afterOperand && previous && /^(?:[-+*/^),\]]|[<>=]=)$/.test(token.text)) {
    return fault(`a number or a name is missing between "${typed(previous)}" and "${typed(token)}"`);
  }
  if (typed(token) === '=>') return fault('this is a formula and not code, so write only what stands after "=>"');
  const hint = /^[<>=]=$/.test(token.text) && afterOperand ? 'only a constraint compares' : HINTS[token.text];
  return fault(`unexpected "${typed(token)}"${hint ? `; ${hint}` : ''}`);
}

/** `max(0, q - 1,500)` parses as three arguments, but its tight comma among spaced ones was meant as part of a number. */
export function checkCommas(text: string, commas: number[]): void {
  const someSpaced = commas.some((at) => text[at + 1] === ' ');
  const doubtful = commas.find((at) => (someSpaced ? /^\d,\d/ : /^\d,0\d/).test(text.slice(at - 1, at + 3)));
  if (doubtful === undefined) return;
  throw new FormulaError(`this comma could be part of a number; ${HINTS[',']}, or put a space after it`, doubtful);
}
