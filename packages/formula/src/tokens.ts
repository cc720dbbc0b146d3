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
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/y;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
const SYMBOL = /\*\*|[<>=!]=|=[<>]|[^]/uy;
const SPACE = /[\s\u200b\u2060]*/y;

const SPELLINGS: Record<string, string[]> = {
  '^': ['**'],
  '*': ['×', '·', '⋅', '∗', '∙'],
  '/': ['÷', '∕', '⁄'],
  '-': ['−', '–', '—', '‐', '‑'],
  '<=': ['≤', '≦', '⩽', '=<'],
  '>=': ['≥', '≧', '⩾', '=>'],
  '==': ['='],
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
  const start = offset + match(SPACE, text, offset).length;
  const token = (kind: Token['kind'], length: number, plain: string): Token => ({
    kind,
    text: plain,
    start,
    end: start + length,
  });
  if (start === text.length) return token('end', 0, '');
  const owner = ownerAt?.(text, start) ?? 0;
  let found = owner > 0 ? text.slice(start, start + owner) : match(NAME, text, start);
  if (found) return token('name', found.length, found.normalize());
  if ((found = match(NUMBER, text, start))) return token('number', found.length, found.replace('−', '-'));
  if ((found = match(QUOTED, text, start))) return token('name', found.length, found.slice(1, -1).normalize());
  if ((found = match(SUPERSCRIPT, text, start))) {
    return token('superscript', found.length, found.normalize('NFKC').replace('−', '-'));
  }
  found = match(SYMBOL, text, start);
  if ('+-*/^(),'.includes(found)) return token('symbol', 1, found);
  return token('symbol', found.length, Object.keys(SPELLINGS).find((key) => SPELLINGS[key].includes(found)) ?? found);
}

/** The names in a text, which need not be a valid formula. */
export function* namesIn(text: string): Generator<string> {
  for (let token = tokenAt(text, 0); token.kind !== 'end'; token = tokenAt(text, token.end)) {
    if (token.kind === 'name') yield token.text;
  }
}
