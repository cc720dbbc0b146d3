import type { Decimal } from '../tables/table-options';
import { plainNumber } from './plain-number';

/** No number is longer, so no pattern below can be made to backtrack for long. */
const LONGEST = 400;

const MINUS = /[\u2010-\u2014\u2212]/g;
const INVISIBLE = /[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g;
/** A spreadsheet's two ways to keep a number as text: '12 and ="12". */
const KEPT_AS_TEXT = /^'(.*?)'?$|^="(.*)"$/;
const CURRENCY = /^([-+(]?) ?\p{Sc} *| *\p{Sc}(?=\)?$)/u;
const SIGNED = /^\((.*)\)$|^- ?(.*)$|^(.*\d)-$|^\+?(.*)$/;
/** A part with a leading zero belongs to a date, and a three-digit numerator after a space to a group of thousands. */
const FRACTION = /^(?:(\d+) +(?=\d\d?\/))?(?!0\d)([^/ ]+) ?\/ ?(?!0\d)([^/ ]+)$/;
const GROUPED = /^[1-9]\d{0,2}([., '’_])(?:\d{3}\1)*\d{3}$|^[1-9]\d?(,)(?:\d\d,)+\d{3}$/;
const PARTS = {
  point: /^([\d, '’_]*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i,
  comma: /^([\d. '’_]+)(?:,(\d+))?(?:e([-+]?\d+))?$/i,
};

function finite(value: number): number {
  return Number.isFinite(value) ? value : NaN;
}

function unsignedDecimal(text: string, decimal: Decimal | undefined, shift: number): number {
  const [, whole, fraction = '', exponent] = PARTS[decimal ?? 'point'].exec(text) ?? [];
  if (whole === undefined || whole + fraction === '' || (!decimal && whole.includes(','))) return NaN;
  if (/\D/.test(whole) && (exponent || !GROUPED.test(whole))) return NaN;
  return finite(Number(`${whole.replace(/\D/g, '') || 0}.${fraction}e${Number(exponent ?? 0) + shift}`));
}

function unsigned(text: string, decimal: Decimal | undefined): number {
  if (/^(?:\.?inf|infinity|∞)$/i.test(text)) return Infinity;
  if (text.endsWith('%')) return unsignedDecimal(text.slice(0, -1).trimEnd(), decimal, -2);
  const [, whole = '0', numerator, denominator] = FRACTION.exec(text) ?? [];
  if (numerator === undefined) return unsignedDecimal(text, decimal, 0);
  return finite(Number(whole) + unsignedDecimal(numerator, decimal, 0) / unsignedDecimal(denominator, decimal, 0));
}

/** Folds the typographic forms: wide digits, ½, the many spaces and dashes. */
function plainCharacters(text: string): string {
  // Normalizing would turn 10² into 102, and 1½ into 11⁄2.
  const spaced = text.replace(/(?<=\d)(?=[¼-¾⅐-⅞])/, ' ');
  const folded = spaced.replace(/[¼-¾⅐-⅞\uff01-\uff5e]/g, (character) => character.normalize('NFKC'));
  return folded.replace(INVISIBLE, '').replace(MINUS, '-').replaceAll('⁄', '/').replace(/\s/g, ' ').trim();
}

/**
 * A number as people write it: `−1.5e3`, `3/2`, `1 234.5`, `12%`, `$4`, `(7)` for −7, `inf`. Anything else gives
 * undefined. Unless `decimal` is given, the mark is a point and no comma is accepted, since `1,234` has two readings.
 */
export function parseNumber(text: string, decimal?: Decimal): number | undefined {
  if (text.length > LONGEST) return undefined;
  const plain = plainNumber(text, 0, text.length, decimal ?? 'point');
  if (!Number.isNaN(plain)) return plain;
  if (!/[\d∞¼-¾⅐-⅞０-９]|inf/i.test(text)) return undefined;
  const bare = plainCharacters(text).replace(KEPT_AS_TEXT, '$1$2').replace(CURRENCY, '$1');
  const [, bracketed, afterMinus, beforeMinus, positive] = SIGNED.exec(bare) ?? [];
  const value = unsigned(bracketed ?? afterMinus ?? beforeMinus ?? positive, decimal);
  if (Number.isNaN(value)) return undefined;
  return positive === undefined ? -value : value;
}

/** The number with whichever decimal mark fits, for telling what a cell is before the mark is known. */
export function eitherNumber(text: string): number | undefined {
  return parseNumber(text, 'point') ?? parseNumber(text, 'comma');
}

export function isNumber(text: string): boolean {
  return eitherNumber(text) !== undefined;
}
