import fc from 'fast-check';
import { parseNumber } from './number';

test.each([
  [' +1.5 ', 1.5],
  ['.5', 0.5],
  ['5.', 5],
  ['−2E−3', -0.002],
  ['– 2', -2],
  ['(7)', -7],
  ['7-', -7],
  ['3 / 2', 1.5],
  ['-1 1/2', -1.5],
  ['1½', 1.5],
  ['7.1%', 0.071],
  ['-$4', -4],
  ['4\u00a0€', 4],
  ['1\u202f234.5', 1234.5],
  ["1'234", 1234],
  ["'12", 12],
  ['="12"', 12],
  ['１２', 12],
  ['Inf', Infinity],
  ['-.inf', -Infinity],
  ['−∞', -Infinity],
])('reads %s', (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

const NOT_NUMBERS = ['', '-', '.', 'e5', '1e', '--1', '0x10', 'NaN', '1e999', '1/0', '01/02', '1/2/2024', '10²', '1 2'];

test.each([...NOT_NUMBERS, '2x', '1-2', '1.2.3', '1,5', '1,234'])('does not read "%s"', (text) => {
  expect(parseNumber(text)).toBeUndefined();
});

test.each([
  ['1,234', 1234, 1.234],
  ['1.234', 1.234, 1234],
  ['0,234', undefined, 0.234],
  ['1234.567', 1234.567, undefined],
  ['1.234,5', undefined, 1234.5],
  ['1,234,567', 1234567, undefined],
  ['12,34,567', 1234567, undefined],
  ['1,234E+03', undefined, 1234],
  [',5', undefined, undefined],
])('reads %s by its decimal mark', (text, point, comma) => {
  expect([parseNumber(text, 'point'), parseNumber(text, 'comma')]).toEqual([point, comma]);
});

test('rounds exactly as the language does', () => {
  const digits = fc.stringMatching(/^-?\d{1,12}(\.\d{1,12})?(e-?\d\d?)?$/);
  fc.assert(
    fc.property(digits, (text) => {
      expect(parseNumber(text)).toBe(Number(text));
      expect(parseNumber(text.replace('.', ','), 'comma')).toBe(Number(text));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('numbers of any length are rounded as the language rounds them, also beside a tie', () => {
  const digits = fc.bigInt(0n, 10n ** 23n).chain((n) => fc.nat(22).map((cut) => String(n / 10n ** BigInt(cut))));
  // Halfway between two doubles, or one in the last digit away from it.
  const tie = fc
    .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.bigInt(-1n, 1n))
    .map(([n, off]) => `${n * 1000n + 500n + off}e-3`);
  const decimal = fc
    .tuple(digits, fc.integer({ min: -30, max: 30 }))
    .map(([d, e]) => `${d[0]}.${d.slice(1) || 0}e${e}`);
  fc.assert(
    fc.property(fc.oneof(tie, decimal), (text) => parseNumber(text) === Number(text)),
    { seed: 1, numRuns: 3000 },
  );
});
