import { Evidence } from '@kyfan/game';
import { seededRandom } from '@kyfan/numerics';
import { native, randomProblem, solo } from '../../test/solo';

const near = (actual, expected, tolerance = 1e-10) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));

test.each([1, 2])('the gain of a random convex cost of %i variables is that of a search by brute force', (size) => {
  const random = seededRandom(10 + size);
  for (let trial = 0; trial < 16; trial++) {
    const { player, point, f } = randomProblem(random, { size, curved: trial % 2, kinked: trial % 4 > 1 });
    const [x, z] = [point(), random.normal()];
    const tilt = x.map(() => random.normal());
    const gainAt = (u) => f(x, z) - f(u, z) + u.reduce((sum, at, j) => sum + tilt[j] * (x[j] - at), 0);
    let best = x;
    for (let k = 0; k < 700; k++) {
      const u = player.project(best.map((at) => at + 3 * 0.985 ** k * random.normal()));
      if (gainAt(u) > gainAt(best)) best = u;
    }
    const answer = player.certify(x, { z, tilt, size: trial % 3 ? 1 : 1e-12 });
    expect(answer).toMatchObject({ runaway: 0, evidence: Evidence.proved, singular: 0 });
    near(answer.cost, f(x, z));
    expect(answer.gain).toBeGreaterThanOrEqual(gainAt(best) - 1e-10);
    expect(answer.gain).toBeLessThan(gainAt(best) + 0.02);
  }
});

test('a tiny gain keeps its digits', () => {
  const e = 2 ** -30;
  near(solo({ a: {} }, '1e6 + (a - 1)^2').certify([1 + e]).gain, e * e);
  near(solo({ a: {} }, '1e6 + exp(a) - a').certify([e]).gain, (e * e) / 2, 1e-5);
  near(solo({ a: {} }, '1e6 + abs(a - 1)').certify([1 + e]).gain, e);
  near(solo({ a: {}, b: {} }, '1e6 + (a - 1)^2 + (a - b)^2').certify([1, 1 + e]).gain, e * e);
  const mix = solo({ p: { size: 3, simplex: true } }, '1e3*p[1] + 1e3*p[2] + 1001*p[3]');
  near(mix.certify([0.3, 0.7 - 1e-20, 1e-20]).gain, 1e-20);
});

test('a linear cost over own constraints reaches the far vertex of an almost flat edge', () => {
  const player = solo({ a: { min: 0 }, b: { min: 0 } }, '-a - (1 + 1e-7)*b', ['a + b <= 100']);
  const answer = player.certify([100, 0], { size: 1e-9 });
  near(answer.gain, 1e-5, 1e-6);
  expect(answer.runaway).toBe(0);
});

test('a way down that 0·∞ hides is found', () => {
  const box = { min: 0, max: 1 };
  near(solo({ a: box, b: box }, '-sqrt(a*b)').certify([0, 0]).gain, 1);
  near(solo({ a: box, b: box }, '(a + b)/10 - sqrt(a*b)').certify([0, 0], { size: 0 }).gain, 0.8);
  const firm = solo({ a: { min: 0 }, b: { min: 0 } }, 'a + b - 4*a^0.25*b^0.25');
  near(firm.certify([0, 0], { size: 1e-200 }).gain, 2);
  near(solo({ a: box }, '-sqrt(a)^2').certify([0]).gain, 1);
});

describe('runaway', () => {
  test.each([
    ['-a', 1],
    ['exp(-a)', Math.exp(-1) - Math.exp(-2)],
    ['1/a', 1 / 2],
    ['-log(a)', Math.log(2)],
    ['-a/(1 + a)', 1 / 6],
    ['-a^2', 3],
    ['-exp(a)', Math.exp(2) - Math.exp(1)],
    ['-exp(a)/(1 + exp(a))', 1 / (1 + Math.exp(1)) - 1 / (1 + Math.exp(2))],
  ])('%s keeps falling, and its gain is taken within the typical size', (text, gain) => {
    const alone = solo({ a: { min: 0.5 } }, text).certify([1]);
    const paired = solo({ a: { min: 0.5 }, b: {} }, `${text} + (b - 0.5)^2`).certify([1, 0]);
    expect([alone.runaway, paired.runaway]).toEqual([1, 1]);
    near(alone.gain, gain);
    near(paired.gain, gain + 0.25);
  });

  test.each([
    ['z', 0],
    ['max(0, 5 - a)', 4],
    ['max(0, 5 - a)^2', 16],
    ['(a - 1e6)^2', (1e6 - 1) ** 2],
    ['(a - 2)^4', 1],
    ['exp(-a) + 1e-6*a', Math.exp(-1) - 1e-6 * Math.log(1e6)],
  ])('%s attains its minimum', (text, gain) => {
    const alone = solo({ a: {} }, text).certify([1]);
    const paired = solo({ a: {}, b: {} }, `${text} + (b - 0.5)^2`).certify([1, 0]);
    expect([alone.runaway, paired.runaway]).toEqual([0, 0]);
    near(alone.gain, gain);
    near(paired.gain, gain + 0.25);
  });

  test.each([
    ['log(a)', 1],
    ['log(1 - a)', 1],
    ['-1/a', 1],
    ['sqrt(a)', 0],
    ['a*log(a) + 900*a', 0],
  ])('the gain of %s is unlimited only if it is −∞ on a bound', (text, runaway) => {
    const answer = solo({ a: { min: 0, max: 1 } }, text).certify([0.5]);
    expect(answer.runaway).toBe(runaway);
    expect(answer.gain === Number.MAX_VALUE).toBe(runaway === 1);
  });

  test.each([
    ['-(a^0.3*b^0.7)', 'a + 2*b <= 10', [3, 3.5]],
    ['-3*a - 4*b', 'a^2 + b^2 <= 25', [3, 4]],
    ['a + b', 'log(a) + log(b) >= 0', [1, 1]],
    ['(a + 1)^2 + (b + 1)^2', 'a + b >= 6', [3, 3]],
  ])('rounding next to the minimizer of %s with %s is no runaway', (text, constraint, minimizer) => {
    const player = solo({ a: { min: 0 }, b: { min: 0 } }, text, [constraint]);
    const random = seededRandom(3);
    for (let trial = 0; trial < 60; trial++) {
      const x = minimizer.map((u) => u + 10 ** (-15 + trial / 10) * random.normal());
      expect(player.certify(x, { size: 3 }).runaway).toBe(0);
    }
  });

  test.each([
    ['-a/(1 + a)', 1e17, 1],
    ['sqrt(1 + a^2) - a', 1e8, 1],
    ['exp(-1000*a)', 1, 1],
    ['max(0, 5 - a)^3', 6, 0],
    ['exp(max(0, 5 - a))', 6, 0],
    ['z*exp(-a)', 1, 0],
  ])('%s is flat to rounding at %d, which is a runaway unless it is truly flat', (text, x, runaway) => {
    expect(solo({ a: { min: 0 } }, text).certify([x], { size: x }).runaway).toBe(runaway);
  });

  test('a flat valley is no runaway, and a tilted one is', () => {
    const player = solo({ a: {}, b: {} }, '(0.3*a - 0.7*b)^2');
    expect(player.certify([1, 0]).runaway).toBe(0);
    near(player.certify([1, 0]).gain, 0.09);
    expect(player.certify([1, 0], { tilt: [-1e-3, 0] }).runaway).toBe(1);
  });
});

describe('evidence', () => {
  test.each([
    ['a double well', '(a^2 - 1)^2 + 0.3*a', { min: -2, max: 2 }, 0.96],
    ['an unbounded double well', '(a^2 - 1)^2 + 0.3*a', {}, 0.96],
    ['an unbounded polynomial', 'a^6/6 - 0.6*a^4 - 0.2*a^3 + 0.3*a^2', {}, -1],
    ['a narrow well', 'a^2/10 - exp(-((a - 1.2345)*1e4)^2)', { min: -2, max: 2 }, 0],
    ['a concave cost', '-a^2', { min: -1, max: 2 }, -1],
    ['a concave kink', 'min((a + 1)^2, (a - 1)^2 - 0.5)', {}, -1],
    ['a pole', 'a*(0 - 2)^max(a, 2) + exp(0.8/a)', { min: -2, max: 2 }, 1.7],
    ['a contest', 'a - 4*a/(a + 1)', { min: 0 }, 0.5],
  ])('intervals prove the best response to %s', (_, text, bounds, x) => {
    const f = native(text);
    let least = Infinity;
    for (let k = -2e5; k <= 2e5; k++) if (k / 1e5 >= (bounds.min ?? -2)) least = Math.min(least, f([k / 1e5], 0));
    const answer = solo({ a: bounds }, text).certify([x]);
    expect(answer).toMatchObject({ evidence: Evidence.proved, runaway: 0 });
    near(answer.gain, f([x], 0) - least, 1e-7);
  });

  test.each(['a^3', '-a^5', '(a/1e4)^3'])('the terrace of %s at 0 is no best response', (text) => {
    expect(solo({ a: {} }, text).certify([0]).runaway).toBe(1);
  });

  test('a concave kink within rounding of a bound hides nothing', () => {
    const answer = solo({ a: { min: 0, max: 207.2 } }, '-abs(z - a/207.2)').certify([207.2], { z: 1 - 2 ** -53 });
    near(answer.gain, 1);
  });

  test('a pole is found even if no double lies near enough to gain by it', () => {
    const box = { min: 0, max: 4 };
    const answer = solo({ a: box, b: box }, '(a - 1)^2 + (b - a)^2 + 1e-4*log(abs(a - 3.37))').certify([1, 1]);
    expect(answer).toMatchObject({ runaway: 1, gain: Number.MAX_VALUE });
  });

  test('a distant well is found from a tiny typical size', () => {
    const answer = solo({ a: {} }, 'min(a^2, (a - 1e5)^2 - 1)').certify([1e-14], { size: 1e-14 });
    near(answer.gain, 1);
  });

  const [box, goods] = [{ min: -1, max: 2 }, { min: 0 }];
  test.each([
    ['a saddle', 'a*b', box, [], [0, 0], 2],
    ['two wells', 'min(a^2 + b^2, (a - 3)^2 + (b + 2)^2 - 1)', {}, [], [0, 0], 1],
    ['a narrow well', 'a^2 + b^2 - 80*exp(-1e6*((a - 6)^2 + (b - 5)^2))', {}, [], [0, 0], 19],
    ['a well in a tilted bowl', 'a^2 + (b/300)^2 + a*b/200 - 9*max(0, 1 - (a - 1)^2*1e6 - b^2*1e6)', {}, [], [0, 0], 8],
    ['a product under a budget', '-a*(b + 2)', goods, ['a + b <= 10'], [1, 1], 33],
    ['a product less a cost, under a budget', 'a + b - a*(b + 2)', goods, ['a + b <= 10'], [1, 1], 25],
    ['a product on a disc', 'a - a*b', goods, ['a^2 + b^2 <= 6'], [0, 0], Math.SQRT2],
    ['a ratio', '-(2*sqrt(a*b))/(1 + a^2 + b^2)', goods, [], [1, 1], Math.SQRT1_2 - 2 / 3],
  ])('the best response to %s in two variables is proved', (_, text, bounds, constraints, x, gain) => {
    const answer = solo({ a: bounds, b: bounds }, text, constraints).certify(x);
    expect(answer).toMatchObject({ evidence: Evidence.proved, runaway: 0 });
    near(answer.gain, gain, 1e-5);
  });

  test('a cost of many variables that is not convex gets a search, and no proof', () => {
    const ring = Array.from(
      { length: 30 },
      (_, j) => `sin(u[${j + 1}] - 2*u[${((j + 1) % 30) + 1}]) + u[${j + 1}]^2/50`,
    );
    const answer = solo({ u: { size: 30 } }, ring.join(' + ')).certify(new Array(30).fill(0));
    expect(answer.evidence).toBe(Evidence.local);
    expect(answer.gain).toBeGreaterThan(25);
  });

  test('a convex cost that no rule covers is sampled', () => {
    const answer = solo({ a: {}, b: { min: 1 } }, 'a^2/b + b - a').certify([0, 1]);
    expect(answer.evidence).toBe(Evidence.sampled);
    near(answer.gain, 0.25);
  });

  test('a Cobb-Douglas utility is concave, also with the corner where its slopes are 0·∞', () => {
    for (const text of ['-(a^0.3*b^0.5)', '-exp(0.3*log(a) + 0.5*log(b))']) {
      const answer = solo({ a: goods, b: goods }, text, ['a + 2*b <= 10']).certify([1, 1]);
      expect(answer.evidence).toBe(Evidence.proved);
      near(answer.gain, 3.75 ** 0.3 * 3.125 ** 0.5 - 1);
    }
  });

  test('a quadratic needs to be convex on the feasible directions only', () => {
    const answer = solo({ p: { size: 2, simplex: true } }, '-p[1]*p[2]').certify([1, 0]);
    expect(answer.evidence).toBe(Evidence.proved);
    near(answer.gain, 0.25);
  });
});

describe('beside a cusp', () => {
  const certify = (player, x) => player.certify(x, { terms: true });

  test.each([
    ['sqrt(a) + (b - a - 1)^2', [7e-13, 1], Math.sqrt(7e-13)],
    ['(1 - a)^0.1 + (b - a)^2', [1 - 2 ** -53, 1], 2 ** -5.3],
    ['(a*(1 - a))^0.25 + (b - 1)^2 - a*b/1000', [1 - 2 ** -40, 1.0005], 2 ** -10],
  ])('the short way to it in %s is a gain that no error explains', (cost, x, gain) => {
    const answer = certify(solo({ a: { min: 0, max: 1 }, b: {} }, cost), x);
    near(answer.gain, gain, 1e-6);
    expect(answer.relativeGain).toBeGreaterThan(1e-4);
  });

  test.each([1, 1 - 2 ** -53])('its slope at %d does not hide a better response far away', (a) => {
    const answer = certify(solo({ a: { min: 0, max: 1 } }, '(1 - a)^0.1 + 1.001*a'), [a]);
    near(answer.gain, 0.001 + (1 - a) ** 0.1);
    expect(answer.relativeGain).toBeGreaterThan(1e-4);
  });

  test('nor does the slope of a root of an input', () => {
    const answer = solo({ a: {} }, '(a^2 - 1)^2 + a*(0.1 + (1 - z)^0.1)').certify([1], {
      z: 1 - 2 ** -53,
      terms: true,
    });
    expect(answer.relativeGain).toBeGreaterThan(1e-4);
  });
});

test.each([
  [{ min: 0 }, 'min(1, 7e12*a) + (a - 0.9)^2', 0.9, 0.19],
  [{ min: 0, max: 2 }, 'tanh(1e12*(2 - a)) + (a - 1.1)^2', 1.1, 0.19],
  [{}, 'min(1, 4e12*abs(a - 1)) + (a - 1.9)^2', 1.9, 0.19],
  [{ min: 0 }, 'a/(1e-12 + a) + (a - 0.9)^2', 0.9, 0.19],
])('a set-up cost that rises within 1e-12 is saved: %j, %s', (a, cost, x, gain) => {
  const answer = solo({ a }, cost).certify([x]);
  near(answer.gain, gain, 1e-2);
  expect(answer.evidence).toBe(Evidence.proved);
});

test.each([
  ['into', { min: 0, max: 2 }, 'tanh(1e15*(2 - a)) + (a - 1.1)^2', 1.1, 0.19],
  ['into', { min: 0, max: 2 }, '(1 - exp(-1e17*(2 - a))) + (a - 1.1)^2', 1.1, 0.19],
  ['out of', { min: 0, max: 2 }, 'tanh(1e15*(2 - a)) + (a - 0.8)^2', 2, 0.44],
  ['out of', { min: 1, max: 3 }, 'min(1, 1e16*(a - 1)) + (a - 2.2)^2', 1, 0.44],
])('the rounding on a cliff does not excuse a move %s it: %j, %s', (_, a, cost, x, gain) => {
  const answer = solo({ a }, cost).certify([x], { terms: true });
  near(answer.gain, gain, 1e-2);
  expect(answer.relativeGain).toBeGreaterThan(1e-3);
});

test.each(['a/(1e-13 + a)', '(2 - a)/(1e-14 + 2 - a)'])('the set-up cost %s does not pass for convex', (outlay) => {
  const names = [...'abcdfghijk'];
  const variables = Object.fromEntries(names.map((name) => [name, { min: 0, max: 2 }]));
  const cost = `${outlay} + 400*((${names.join(' + ')} - 10)^2 + ${names.map((name) => `(${name} - 1)^2`).join(' + ')})`;
  expect(solo(variables, cost).certify(names.map(() => 1)).evidence).not.toBe(Evidence.sampled);
});
