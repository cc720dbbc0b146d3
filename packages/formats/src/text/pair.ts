import { isNumber } from './number';

/** Two numbers in brackets are never longer. */
const BRACKETED = /[([][^()[\]\n"]{3,120}[)\]]/y;

/** The two numbers of `(3, 1)`, `[3;1]`, `(1,5; 2,5)` or a bare `3,1`, as text. `1,05` and `1,000` are no pairs. */
export function splitPair(cell: string): [string, string] | undefined {
  const inner = isBracketed(cell) ? cell.slice(1, -1) : cell;
  const separator = [';', '|', ', ', ','].find((sign) => inner.includes(sign));
  const parts = separator ? inner.split(separator, 3).map((part) => part.trim()) : [];
  if (parts.length !== 2 || /^0\d/.test(parts[1]) || !parts.every(isNumber)) return undefined;
  return [parts[0], parts[1]];
}

export function isBracketed(cell: string): boolean {
  return /^\(.*\)$|^\[.*\]$/.test(cell);
}

/** The end of the pair in brackets that begins at `from`, or `from` if none does. */
export function pairEnd(text: string, from: number): number {
  BRACKETED.lastIndex = from;
  const [cell] = BRACKETED.exec(text) ?? [];
  return cell && splitPair(cell) ? from + cell.length : from;
}
