import { extend } from './run';

test('a long curve is thinned evenly on a logarithmic axis, and keeps both ends', () => {
  const curve = [];
  for (let k = 1; k <= 100_000; k++) extend(curve, { iteration: k, rounds: k, bytes: k, seconds: k, residual: 1 / k });
  const kept = curve.map(({ iteration }) => iteration);
  expect(kept.length).toBeLessThan(800);
  expect([kept[0], kept[99], kept.at(-1)]).toEqual([1, 100, 100_000]);
  expect(kept.slice(1).every((iteration, k) => iteration <= 1.01 * kept[k] + 1)).toBe(true);
});
