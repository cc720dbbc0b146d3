import { allFinite, copyRun, maxNorm, norm } from '..';

test('norms survive squares that overflow or underflow', () => {
  for (const size of [0, 2 ** -600, 1, 2 ** 600]) expect(norm([3 * size, -4 * size])).toBe(5 * size);
  expect(norm([1, Infinity])).toBe(Infinity);
});

test('norms propagate NaN from any position', () => {
  for (const entries of [
    [NaN, 1],
    [1, NaN],
    [Infinity, NaN],
  ])
    expect([norm(entries), maxNorm(entries)]).toEqual([NaN, NaN]);
});

test.each([1, 8, 19])(
  'allFinite finds a bad entry anywhere among %i, and is not misled by a sum that overflows',
  (n) => {
    const large = new Float64Array(n).fill(Number.MAX_VALUE);
    expect(allFinite(large)).toBe(true);
    for (const bad of [NaN, Infinity, -Infinity]) {
      for (let k = 0; k < n; k++) {
        expect(allFinite(large.with(k, bad))).toBe(false);
        expect(allFinite(large.with(k, bad), k)).toBe(true);
      }
    }
  },
);

test.each([0, 5, 64, 90])('copyRun copies %i entries and no others', (count) => {
  const [source, target] = [Float64Array.from({ length: 100 }, (_, k) => k), new Float64Array(100).fill(-1)];
  copyRun(source, 7, target, 3, count);
  expect([...target]).toEqual([...target.keys()].map((k) => (k >= 3 && k < 3 + count ? k + 4 : -1)));
});
