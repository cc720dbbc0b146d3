import { maxNorm, seededRandom } from '@kyfan/numerics';
import { native, randomProblem, solo } from '../../test/solo';

const near = (actual, expected, tolerance = 1e-13) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));

describe.each([1, 2, 3])('random convex costs of %i variables', (size) => {
  test.each([
    ['quadratic', false, false],
    ['curved', true, false],
    ['piecewise quadratic', false, true],
    ['curved and kinked', true, true],
  ])('%s: the prediction is optimal in any units, and the answer adds up', (_, curved, kinked) => {
    const random = seededRandom(size);
    for (let trial = 0; trial < 12; trial++) {
      const [length, money] = [[1, 1e9, 1e-9][random.integer(3)], [1, 1e12, 1e-12][random.integer(3)]];
      const { player, point, f } = randomProblem(random, { size, curved, kinked, length, money });
      const [x, z] = [point(), random.normal()];
      const rho = (10 ** [-12, -6, -2, 0, 2, 12][trial % 6] * money) / length ** 2;
      const tilt = x.map(() => (random.normal() * money) / length);
      const { prediction: y, subgradient, slack, bend, singular } = player.predict(x, rho, { z, tilt });
      const linear = (u) => y.reduce((sum, at, j) => sum + subgradient[j] * (u[j] - at), 0);
      const scale = 100 * money + Math.abs(f(x, z));

      expect(singular).toEqual([0]);
      const slope = y.map((u, j) => subgradient[j] + tilt[j] + rho * (u - x[j]));
      const force = (10 * money) / length + maxNorm(subgradient) + rho * length;
      expect(player.residual(y, slope, force, length)).toBeLessThan(1e-11);
      expect(Math.abs(f(x, z) - f(y, z) - slack[0] - bend[0] - linear(x))).toBeLessThan(1e-11 * scale);
      for (let k = 0; k < 5; k++) {
        const u = point();
        expect(f(u, z) - f(y, z) - linear(u)).toBeGreaterThan(-1e-11 * scale);
      }
    }
  });
});

test('cross is the derivative of f(x) − f(y) by the input', () => {
  for (const text of ['a*z + a^2', 'a^2*z^3 + a*b*z', 'exp(a*z) + b^4*z^2 + z^5']) {
    const f = native(text);
    const player = solo({ a: {}, b: {} }, text);
    const [x, y] = [
      [0.7, -0.2],
      [0.1, 0.4],
    ];
    const loss = (z) => f(x, z) - f(y, z);
    near(player.predict(x, 1, { z: 1.1, deviation: y }).cross[0], (loss(1.1 + 1e-5) - loss(1.1 - 1e-5)) / 2e-5, 1e-8);
  }
});

test.each([1e-3, 1e-6, 1e-10, 1e-15])('bend and cross keep their digits at a distance of %d', (distance) => {
  const x = 1 + distance;
  const e = x - 1;
  const { bend, cross } = solo({ a: {} }, '1e6 + z*a^3').predict([x], 1, { z: 2, deviation: [1] });
  near(bend[0], 2 * (3 * e ** 2 + e ** 3));
  near(cross[0], 3 * e + 3 * e ** 2 + e ** 3);
});

test('bend keeps its digits next to a bound where the curvature is infinite', () => {
  const { bend } = solo({ a: { min: 0 } }, '10*a + a^1.8').predict([1e-30], 1, { deviation: [0] });
  near(bend[0], 1e-54, 1e-8);
});

describe('kinks', () => {
  test('the prediction sits exactly on the kink, with the subgradient that holds it there', () => {
    const answer = solo({ a: { min: 0 } }, '12*max(0, a - 15) - 5*a').predict([14], 1);
    expect(answer.prediction).toEqual([15]);
    near(answer.subgradient[0], -1);
    near(answer.marginal[0], -1);
    near(answer.slack[0], 4);
  });

  test('the jump of a kink that holds the prediction counts in the magnitude', () => {
    const player = solo({ a: {} }, '12*max(0, a - 15) - 5*a');
    expect([14, 2].map((x) => player.predict([x], 1, { sizes: [1, 1] }).magnitude[0])).toEqual([12, 0]);
  });

  test('slack keeps its digits next to the kink', () => {
    const x = 15 - 2 ** -40;
    near(solo({ a: {} }, '1e6 + 12*max(0, a - 15) - 5*a').predict([x], 1).slack[0], 5 * 2 ** -40, 1e-11);
  });

  test('a kink may coincide with a bound', () => {
    for (const x of [0, 0.5]) {
      const { prediction, subgradient } = solo({ a: { min: 0 } }, '3*abs(a) - a').predict([x], 1);
      expect(prediction[0]).toBeLessThan(1e-200);
      expect(subgradient[0] - x).toBeGreaterThanOrEqual(-1e-15);
    }
  });

  test('a branch that is undefined at x is not used there', () => {
    const text = 'abs(a)^1.5 - 4*a';
    const { prediction, marginal, subgradient, bend, slack, singular } = solo({ a: {} }, text).predict([-1], 1);
    expect([singular[0], slack[0], marginal[0]]).toEqual([0, 0, -5.5]);
    const [f, y] = [native(text), prediction[0]];
    near(bend[0], f([-1], 0) - f([y], 0) - subgradient[0] * (-1 - y));
  });

  test("a kink in the others' variables takes its side", () => {
    const player = solo({ a: {} }, 'a^2 - max(z, 1)*a');
    expect([0, 3].map((z) => player.predict([0], 2, { z }).prediction[0])).toEqual([0.25, 0.75]);
  });
});

describe('costs that are singular on the boundary', () => {
  test.each([
    ['-log(a) + 1e6*a', 1e-6],
    ['a*log(a) + 50*a', Math.exp(-51)],
    ['-sqrt(a) + 1e4*a', 0.25e-8],
    ['1/a + 1e10*a', 1e-5],
  ])('%s has its minimum next to 0', (text, best) => {
    for (const x of [1, 1e-60]) near(solo({ a: { min: 0 } }, text).predict([x], 1e-40).prediction[0], best, 1e-12);
  });

  test('entropy on a simplex gives the logit choice', () => {
    const text = [1, 2, 3].map((j) => `p[${j}]*log(p[${j}]) + ${[0, 2, 30][j - 1]}*p[${j}]`).join(' + ');
    const weights = [1, Math.exp(-2), Math.exp(-30)];
    for (const x of [
      [0.2, 0.3, 0.5],
      [1e-40, 1e-20, 1],
    ]) {
      const { prediction } = solo({ p: { size: 3, simplex: true } }, text).predict(x, 1e-14);
      weights.forEach((weight, j) => near(prediction[j], weight / (weights[0] + weights[1] + weights[2]), 1e-9));
    }
  });

  test('an undefined cost or an infinite marginal cost is reported, with every other number 0', () => {
    for (const text of ['-log(a) + z*a', '-sqrt(a) + z*a', 'a - a/(a + z)']) {
      const { singular, ...rest } = solo({ a: { min: 0 } }, text).predict([0], 1, { sizes: [1, 1] });
      expect(singular).toEqual([1]);
      expect(new Set(Object.values(rest).flat())).toEqual(new Set([0]));
    }
    expect(solo({ a: { min: 0 } }, '-log(a)').predict([1], 1, { deviation: [0] }).singular).toEqual([1]);
  });

  test('an infinite curvature is not singular', () => {
    const answer = solo({ a: { min: 0 } }, 'a^1.8 - a').predict([0], 1, { sizes: [1, 1] });
    const y = answer.prediction[0];
    expect(answer.singular).toEqual([0]);
    near(1.8 * y ** 0.8 + y, 1);
    expect(answer.curvature[0]).toBeGreaterThan(1);
    expect(answer.curvature[0]).toBeLessThan(10);
  });
});

describe('costs that are not convex', () => {
  test('descent stays in its well, and leaves a hilltop', () => {
    const player = solo({ a: {} }, '(a^2 - 1)^2');
    near(player.predict([0.01], 1e-15).prediction[0], 1);
    near(player.predict([-3], 1e-15).prediction[0], -1);
    near(Math.abs(player.predict([0], 1e-15).prediction[0]), 1);
    const { prediction } = solo({ a: {}, b: {} }, '(a^2 - 1)^2 + (b - a)^2').predict([0.01, 0], 1e-15);
    prediction.forEach((u) => near(u, 1));
  });

  test.each(['-a^2 + b^2', '-exp(a) + b^2', 'a*b - a', '-a^4 - abs(b)'])('%s gives a finite step downhill', (text) => {
    const f = native(text);
    const { prediction, singular } = solo({ a: {}, b: {} }, text).predict([1, 0.5], 0.1);
    expect(singular).toEqual([0]);
    expect(maxNorm(prediction)).toBeLessThan(1e3);
    expect(f(prediction, 0)).toBeLessThan(f([1, 0.5], 0));
  });

  test.each(['-a^2', '-exp(a)', '-a^3'])('%s gives a finite step downhill', (text) => {
    const { prediction } = solo({ a: {} }, text).predict([1], 0.1);
    expect(prediction[0]).toBeGreaterThan(1);
    expect(prediction[0]).toBeLessThan(1e3);
  });
});

test('the scalings are the norms of the rows of the Jacobian', () => {
  const player = solo({ a: {}, b: {} }, 'a^3 + 2*a*b + 5*a*z + b^2');
  const { curvature, magnitude, coupling } = player.predict([2, 1], 1, { z: 1, sizes: [1, 2, 3] });
  expect([curvature, coupling]).toEqual([
    [12, 2],
    [15, 0],
  ]);
  near(magnitude[0], Math.hypot(12, 4, 15));
  near(magnitude[1], Math.hypot(2, 4));
});

test('x may lie just outside an own constraint', () => {
  expect(solo({ a: {} }, 'exp(a)', ['a >= 2']).predict([2 - 1e-9], 1).prediction).toEqual([2]);
  const { prediction } = solo({ a: {}, b: {} }, 'exp(a) + exp(b)', ['a + b >= 2']).predict([1, 1 - 1e-9], 1);
  near(prediction[0] + prediction[1], 2);
});

test('the curvature next to a pole does not count among the terms of a marginal cost', () => {
  const ratio = (text, x, size) => {
    const { marginal, magnitude } = solo({ a: { min: 0 } }, text).predict([x], 1, { sizes: [size, 1] });
    return Math.abs(marginal[0]) / magnitude[0];
  };
  expect(ratio('-log(a) - log(1 - a)', 1 - 1e-15, 1)).toBeGreaterThan(0.5);
  expect(ratio('a*log(a) + 20*a', 1e-14, 1e-4)).toBeGreaterThan(0.5);
  // A minimizer may lie next to a pole too.
  expect(ratio('-1e10*a - log(1 - a)', 1 - 1e-10, 1)).toBeLessThan(1e-14);
});

test.each(['a - 3*min(a, z)', '3*max(a, z) - 2*a', '1.5*abs(a - z)'])(
  'the jump of %s is a term on its kink',
  (text) => {
    expect(solo({ a: {} }, text).predict([2], 1, { z: 2, sizes: [2, 2] }).magnitude[0]).toBeCloseTo(3);
  },
);

test('a deviation may lie beyond a kink under a power', () => {
  const answer = solo({ a: {} }, 'abs(a - 1)^1.5').predict([0], 10, { deviation: [5] });
  expect(answer.singular[0]).toBe(0);
  expect(answer.subgradient[0]).toBeCloseTo(3);
});
