import { maxNorm, norm } from '..';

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
