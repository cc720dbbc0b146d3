import { METHOD_NAMES } from '@kyfan/methods';
import { axesOf, chosen, describe as described, pointsOf, telling } from './grid';

test('tries every method unless told otherwise', () => {
  expect(pointsOf(axesOf({}, {})).map(([method]) => method)).toEqual(METHOD_NAMES);
});

test('crosses settings, conditions and parameters of any name, each value once', () => {
  const vary = { method: ['algorithm1'], rho: ['auto', '0.1', 0.1], latency: [0, ' 20'] };
  const axes = axesOf(
    vary,
    Object.fromEntries([
      ['__proto__', [1, 2]],
      ['rho', [5]],
    ]),
  );
  const points = pointsOf(axes);
  expect(new Set(points.map(String)).size).toBe(8);
  expect(chosen(axes, points[0], 'setting')).toEqual({ method: 'algorithm1', maxRounds: 20_000 });
  expect(Object.entries(chosen(axes, points[7], 'parameter'))).toEqual([
    ['__proto__', 2],
    ['rho', 5],
  ]);
  expect(described(axes, points[7], telling(axes))).toBe('algorithm1, ρ = 0.1, latency = 20 ms, __proto__ = 2');
});

test.each([
  [{ method: ['newton'] }, /method cannot be "newton".*accelerated/],
  [{ rho: ['1', ''] }, /rho cannot be ""/],
  [{ latency: ['20ms'] }, /latency cannot be "20ms"/],
  [{ gamma: [] }, /at least one value/],
  [{ seed: [...Array(2000).keys()] }, /\d{5} points, and the limit is 10000/],
])('refuses a list that cannot be read (%#)', (vary, message) => {
  expect(() => axesOf(vary, {})).toThrow(message);
});

test("the limit counts a method's own settings for that method alone", () => {
  const vary = { quorum: [0.5, 0.6, 0.7, 0.8, 0.9], maxDelay: [1, 2, 5, 10, 50], graph: ['ring', 'grid', 'complete'] };
  const each = METHOD_NAMES.length - 2 + 25 + 3;
  expect(pointsOf(axesOf({ ...vary, seed: ['1..20'] }, {}))).toHaveLength(20 * each);
  expect(() => axesOf({ ...vary, seed: ['1..1000'] }, {})).toThrow(`the grid has ${1000 * each} points`);
});
