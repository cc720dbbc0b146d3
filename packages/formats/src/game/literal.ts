import type { Quantity } from './spec';

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const INFINITE = /^([-+−]?)\s*(?:\.?inf|infinity|∞)$/i;

/** The number that a value spells out, if it is not a formula. */
export function literalNumber(value: Quantity): number | undefined {
  if (typeof value === 'number') return value;
  if (DECIMAL.test(value)) return Number(value);
  const sign = INFINITE.exec(value.trim())?.[1];
  if (sign === undefined) return undefined;
  return sign === '' || sign === '+' ? Infinity : -Infinity;
}
