/** A formula's text is at fault, from `offset` on. */
export class FormulaError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export interface Token {
  kind: 'number' | 'name' | 'superscript' | 'symbol' | 'end';
  /** In its plain spelling: `×` is `*`, and a name has no quotes. */
  text: string;
  start: number;
  end: number;
}

/** The length of the player's name that stands at `offset` before a dot, if it is not a plain name; else 0. */
export type OwnerAt = (text: string, offset: number) => number;

// Unbounded, this pattern would overflow the stack on millions of letters.
const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉′]{0,999}/uy;
const QUOTED = /`[^`]+`|"[^"]+"|'[^']+'|“[^”]+”|‘[^’]+’/y;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
const SYMBOL = /\*\*|\.\.|[<>=!]=|=[<>]|[^]/uy;
const SPACE = /[\s\u200b\u2060]*/y;

const SPELLINGS: Record<string, string[]> = {
  '^': ['**'],
  '*': ['×', '·', '⋅', '∗', '∙'],
  '/': ['÷', '∕', '⁄'],
  '-': ['−', '–', '—', '‐', '‑'],
  '<=': ['≤', '≦', '⩽', '=<'],
  '>=': ['≥', '≧', '⩾', '=>'],
  '==': ['='],
  '!=': ['≠'],
};

function match(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

/** Whether a formula can use the name without quotes. */
export function isPlainName(name: string): boolean {
  return name !== '' && match(NAME, name, 0) === name;
}

/** The first token at or after `offset`. */
export function tokenAt(text: string, offset: number, ownerAt?: OwnerAt): Token {
  let start = offset;
  while (text.charCodeAt(start) === 32) start++;
  const code = text.charCodeAt(start);
  if (code < 32 || code > 126) start += match(SPACE, text, start).length;
  if (start === text.length) return { kind: 'end', text: '', start, end: start };
  const end = start + (ownerAt?.(text, start) ?? 0);
  if (end > start) return { kind: 'name', text: text.slice(start, end).normalize(), start, end };
  return asciiToken(text, start) ?? anyToken(text, start);
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => code === 95 || (code >= 65 && code <= 90) || (code >= 97 && code <= 122);

/** The usual tokens, found without the patterns, which take most of the time on a formula of megabytes. */
function asciiToken(text: string, start: number): Token | undefined {
  const first = text.charCodeAt(start);
  let end = start + 1;
  let code = text.charCodeAt(end);
  if (isLetter(first)) {
    while (isLetter(code) || isDigit(code)) code = text.charCodeAt(++end);
    return code > 126 || end - start > 1000 ? undefined : { kind: 'name', text: text.slice(start, end), start, end };
  }
  if (isDigit(first)) {
    while (isDigit(code)) code = text.charCodeAt(++end);
    if (code === 46 && isDigit(text.charCodeAt(end + 1))) {
      do code = text.charCodeAt(++end);
      while (isDigit(code));
    }
    return code === 46 || isLetter(code) ? undefined : { kind: 'number', text: text.slice(start, end), start, end };
  }
  const symbol = text[start];
  const alone = symbol === '*' ? code !== 42 : symbol === '.' ? isLetter(code) : '+-/^(),[]'.includes(symbol);
  return alone ? { kind: 'symbol', text: symbol, start, end } : undefined;
}

function anyToken(text: string, start: number): Token {
  let found: string;
  const token = (kind: Token['kind'], plain: string): Token => ({
    kind,
    text: plain,
    start,
    end: start + found.length,
  });
  if ((found = match(NAME, text, start))) return token('name', found.normalize());
  if ((found = match(NUMBER, text, start))) return token('number', found.replace('−', '-'));
  if ((found = match(QUOTED, text, start))) return token('name', found.slice(1, -1).normalize());
  if ((found = match(SUPERSCRIPT, text, start))) return token('superscript', found.normalize('NFKC').replace('−', '-'));
  found = match(SYMBOL, text, start);
  return token('symbol', Object.keys(SPELLINGS).find((key) => SPELLINGS[key].includes(found)) ?? found);
}

/** The names in a text, which need not be a valid formula. */
export function* namesIn(text: string): Generator<string> {
  for (let token = tokenAt(text, 0); token.kind !== 'end'; token = tokenAt(text, token.end)) {
    if (token.kind === 'name') yield token.text;
  }
}
