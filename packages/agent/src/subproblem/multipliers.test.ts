import { Evidence } from '@kyfan/game';
import { maxNorm, seededRandom } from '@kyfan/numerics';
import { KINKED, kinkedProblem } from '../../test/kinked';
import { solo } from '../../test/solo';

test.each(Object.keys(KINKED))('%s: predictions are optimal in any units, also from a start on the corners', (kind) => {
  for (const [trial, firmness] of [1, 1e-6].entries()) {
    const random = seededRandom(kind.length + trial);
    const [length, money] = [[1, 1e6, 1e-6][random.integer(3)], [1, 1e-9][random.integer(2)]];
    const { point, predict } = kinkedProblem(random, kind, 12, length, money);
    let from = point(trial ? 0 : 1);
    for (let step = 0; step < 2; step++) {
      const { y, errors } = predict(from, firmness);
      expect(Object.entries(errors).filter(([, error]) => !(error < 1e-11))).toEqual([]);
      from = y;
    }
  }
});

test.each(['norm(a, b)', 'sqrt(a^2 + b^2)', '(a*a + b^2)^0.5', 'sqrt(4*a^2 + b^2*4)/2'])(
  '%s has a true corner',
  (norm) => {
    const player = solo({ a: {}, b: {} }, `(a - 1)^2 + (b - z)^2 + 5*${norm}`);
    for (const x of [0, 1e-17, 1]) {
      const { prediction, subgradient } = player.predict([x, -x], 1, { z: 1 });
      expect(maxNorm([...prediction, subgradient[0] - x, subgradient[1] + x])).toBeLessThan(1e-14);
    }
    expect(player.certify([0, 0], { z: 1 })).toMatchObject({ gain: expect.closeTo(0, 14), evidence: Evidence.proved });
    expect(player.certify([0, 0], { z: 3 }).gain).toBeCloseTo((Math.sqrt(10) - 2.5) ** 2, 12);
  },
);

test('a norm keeps its curvature away from its corner, and has none next to it', () => {
  const player = solo({ a: {}, b: {} }, 'norm(a, b) - 2*a');
  const scalings = (x) => player.predict(x, 10, { sizes: [1, 1, 1] });
  expect(scalings([4, 0])).toMatchObject({ curvature: [0, 0.25], slack: [0] });
  expect(scalings([1e-17, 0]).magnitude).toEqual([0, 0]);
});

test('a norm of one coordinate is smooth until the input closes its corner', () => {
  const player = solo({ a: {} }, '5*norm(a, z) - 3*a');
  expect(player.predict([1], 1e-20, { z: 4 }).prediction[0]).toBeCloseTo(3, 14);
  const { prediction, subgradient } = player.predict([1], 1, { z: 0 });
  expect(maxNorm([prediction[0], subgradient[0] - 1])).toBeLessThan(1e-14);
});

test.each([1e6, 1e12])('a variable near %d beside them does not blur the corners', (large) => {
  const cost = `(a - 1)^2 + 3*abs(a - 0.5) + (b - 2)^2 + abs(b - a) + (c - ${large})^2`;
  const { prediction } = solo({ a: {}, b: {}, c: {} }, cost).predict([3, -1, large], 1);
  expect(prediction.slice(0, 2)).toEqual([expect.closeTo(5 / 6, 12), expect.closeTo(5 / 6, 12)]);
});
