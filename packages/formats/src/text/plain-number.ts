import type { Decimal } from '../tables/table-options';

/** The powers of ten that are exact as doubles. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
/** A whole number below this has room for another digit, and stays exact. */
const ROOMY = 1e14;
const POINT = 46;
const COMMA = 44;
const PLUS = 43;
const HYPHEN = 45;
const MINUS_SIGN = 0x2212;
const LETTER_E = 101;

/** a·b − product exactly, where `product` is a·b rounded (Dekker). */
function productError(a: number, b: number, product: number): number {
  const splitA = 134217729 * a;
  const splitB = 134217729 * b;
  const highA = splitA - (splitA - a);
  const highB = splitB - (splitB - b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** (head·shift + tail) / power, correctly rounded. NaN where it is too near a tie between two doubles to be sure. */
function longQuotient(head: number, shift: number, tail: number, power: number): number {
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = high / power;
  const back = quotient * power;
  const correction = (high - back - productError(quotient, power, back) + low) / power;
  const rounded = quotient + correction * (1 + 1e-12);
  return rounded === quotient + correction * (1 - 1e-12) ? rounded : NaN;
}

/** The whole number after an `e`, or NaN. */
function exponentOf(text: string, from: number, to: number): number {
  const sign = from < to ? text.charCodeAt(from) : 0;
  const first = sign === HYPHEN || sign === PLUS ? from + 1 : from;
  let exponent = first < to ? 0 : NaN;
  for (let at = first; at < to; at++) {
    const digit = text.charCodeAt(at) - 48;
    exponent = digit >= 0 && digit <= 9 ? exponent * 10 + digit : NaN;
  }
  return sign === HYPHEN ? -exponent : exponent;
}

/**
 * The usual case, without making a string, which would take most of the time to read a large table: a sign, digits,
 * and perhaps the decimal mark and an exponent. The result is that of `Number`. NaN for any other form.
 */
export function plainNumber(text: string, from: number, to: number, decimal?: Decimal): number {
  if (to <= from) return NaN;
  const mark = decimal === 'point' ? POINT : decimal === 'comma' ? COMMA : -1;
  const negative = text.charCodeAt(from) === HYPHEN || text.charCodeAt(from) === MINUS_SIGN;
  const first = negative ? from + 1 : from;
  // The first 15 digits that count are the head, and the others the tail.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let markAt = -1;
  let at = first;
  for (; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) {
      if (head < ROOMY) head = head * 10 + (code - 48);
      else {
        tail = tail * 10 + (code - 48);
        tailDigits++;
      }
    } else if (code === mark && markAt < 0 && at > first) markAt = at;
    else break;
  }
  if (at === first || markAt === at - 1) return NaN;
  let places = markAt < 0 ? 0 : at - markAt - 1;
  if (at < to) places -= (text.charCodeAt(at) | 32) === LETTER_E ? exponentOf(text, at + 1, to) : NaN;
  if (Number.isNaN(places)) return NaN;

  let value = NaN;
  if (places >= 0 && places < POWERS_OF_TEN.length && tailDigits <= 6) {
    const power = POWERS_OF_TEN[places];
    value = tailDigits === 0 ? head / power : longQuotient(head, POWERS_OF_TEN[tailDigits], tail, power);
  }
  if (Number.isNaN(value)) value = Number(text.slice(first, to).replace(',', '.'));
  if (value === Infinity) return NaN;
  return negative ? -value : value;
}
