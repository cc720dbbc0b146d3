import { gameFromSpec } from '@kyfan/formats';
import { seededRandom, symmetricEigenvalues } from '@kyfan/numerics';
import { checkGame } from './check';
import { describeVerdict } from './describe';

const duel = (first, second, { bounds = {}, weight = 1, ...rest } = {}) =>
  gameFromSpec({
    players: [
      { name: 'one', variables: { x: bounds }, cost: first, weight },
      { name: 'two', variables: { y: bounds }, cost: second },
    ],
    ...rest,
  });
const judged = (game) => {
  const { class: found, evidence } = checkGame(game);
  return `${found}, ${evidence}`;
};
const positive = { bounds: { min: 0 } };
const unit = { bounds: { min: 0, max: 1 } };
/** J = [[2, 1.5], [1.5, 2]] is positive definite, and J + Jᵀ − D has the eigenvalue −1. */
const COUNTEREXAMPLE = ['x^2 + 1.5*x*y', 'y^2 + 1.5*x*y'] as const;

test.each([
  ['a duopoly', 'x*(x + y - 16)', 'y*(x + y - 16)', {}, 'convex, proved'],
  ['a duopoly with unequal weights', 'x*(x + y - 16)', 'y*(x + y - 16)', { weight: 2 }, 'monotone, proved'],
  ['a duopoly with very unequal weights', 'x*(x + y - 16)', 'y*(x + y - 16)', { weight: 20 }, 'neither, proved'],
  ['the counterexample to Proposition 4(b)', ...COUNTEREXAMPLE, {}, 'monotone, proved'],
  ['the same, along x = y', ...COUNTEREXAMPLE, { shared: ['x == y'] }, 'convex, proved'],
  ['the same, by two inequalities', ...COUNTEREXAMPLE, { shared: ['x <= y', 'y <= x'] }, 'convex, proved'],
  ['the same, under one inequality', ...COUNTEREXAMPLE, { ...positive, shared: ['x + y <= 0.01'] }, 'monotone, proved'],
  ['the same in other units', '1e-12*(1e18*x^2 + 1.5*x*y)', '1e-12*(1e-18*y^2 + 1.5*x*y)', {}, 'monotone, proved'],
  ['convex own costs with kinks', 'max(0, x - 1) + exp(x) + x*y + y^3', 'abs(y) - x*y', {}, 'convex, proved'],
  ['a convex-concave zero-sum game', 'x^2*sqrt(y)', '-(x^2*sqrt(y))', positive, 'convex, proved'],
  ['a contest', 'x - x/(x + y)', 'y - y/(x + y)', positive, 'convex, sampled'],
  [
    'own costs that add the missing curvature',
    'x^4 + x*y',
    'y^4 + x*y',
    { bounds: { min: 1, max: 2 } },
    'convex, sampled',
  ],
  ['the same where they do not', 'x^4 + x*y', 'y^4 + x*y', unit, 'neither, proved'],
  ['a kink that both players share', 'x^2 + abs(x - y)', 'y^2 + abs(x - y)', unit, 'monotone, sampled'],
  ['a kink that one player chases', 'x^2 + abs(x - y)/100', 'y^2', unit, 'neither, proved'],
  [
    'kinks that fall only when crossed aslant',
    'x - 3*min(x, 10 - y/2)',
    'y - 3*min(y, 8 - x/2)',
    positive,
    'neither, proved',
  ],
  [
    'a fixed cost just off a bound',
    '30*min(1, 1000*x) + x*(x + y - 11)',
    'y*(x + y - 11)',
    { bounds: { min: 0, max: 20 } },
    'neither, proved',
  ],
  ['costs as code', (v) => v.x * (v.x + v.y - 16), (v) => v.y * (v.x + v.y - 16), unit, 'convex, sampled'],
  [
    'the counterexample as code',
    (v) => v.x ** 2 + 1.5 * v.x * v.y,
    (v) => v.y ** 2 + 1.5 * v.x * v.y,
    unit,
    'monotone, sampled',
  ],
])('%s', (_, first, second, options, expected) => {
  expect(judged(duel(first, second, options))).toBe(expected);
});

test('rounding along the flat ray of a norm is no failure', () => {
  const players = [
    { name: 'one', variables: { a: {}, b: {} }, cost: 'sqrt(a^2 + a*b + b^2) + 0.3*a*y' },
    { name: 'two', variables: { y: {} }, cost: '(y - 1)^2 - 0.3*a*y' },
  ];
  expect(judged(gameFromSpec({ players }))).toBe('convex, sampled');
});

test('a failure away from the diagonal is found, with its y', () => {
  // L(·, y) has the curvature 1 + 2(x − y₁) by the second variable, which is 1 wherever y = x.
  const verdict = checkGame(duel('5*x^2 + x*y^2', 'y^2/2', unit));
  const { point, deviation } = verdict.convex.witness;
  expect(verdict.class).toBe('monotone');
  expect(deviation[0] - point[0]).toBeGreaterThan(0.4);
});

test('random linear-quadratic games get the class that their eigenvalues give, and a true witness', () => {
  const random = seededRandom(1);
  const seen = new Set();
  for (let trial = 0; trial < 40; trial++) {
    const j = Array.from({ length: 6 }, () => Array.from({ length: 6 }, () => random.normal()));
    for (let k = 0; k < 6; k++) j[k][k] += 1 + trial / 8;
    for (let k = 0; k < 6; k += 2) j[k][k + 1] = j[k + 1][k];
    const block = (p, q) => [0, 1].map((r) => [0, 1].map((c) => j[2 * p + r][2 * q + c] / (p === q ? 2 : 1)));
    const players = [0, 1, 2].map((p) => ({
      name: `p${p}`,
      variables: { x: { size: 2 } },
      cost: { blocks: Object.fromEntries([0, 1, 2].map((q) => [`p${q}`, block(p, q)])) },
    }));
    const form = (less) =>
      j.flatMap((row, r) => row.map((entry, c) => entry + j[c][r] - (r >> 1 === c >> 1 ? less * entry : 0)));
    const passes = (less) => symmetricEigenvalues(form(less)).values[0] > 0;
    const verdict = checkGame(gameFromSpec({ players }));
    expect([verdict.class, verdict.evidence]).toEqual([
      passes(1) && passes(0) ? 'convex' : passes(0) ? 'monotone' : 'neither',
      'proved',
    ]);
    seen.add(verdict.class);
    const d = verdict.convex.witness?.direction;
    if (d) expect(form(1).reduce((sum, entry, k) => sum + entry * d[k % 6] * d[Math.floor(k / 6)], 0)).toBeLessThan(0);
  }
  expect(seen.size).toBe(3);
});

test('on simplices only the feasible directions count', () => {
  const bimatrix = (first, second) =>
    gameFromSpec({
      players: [
        { name: 'row', variables: { x: { size: 2, simplex: true } }, cost: { blocks: { column: first } } },
        { name: 'column', variables: { x: { size: 2, simplex: true } }, cost: { blocks: { row: second } } },
      ],
    });
  // prettier-ignore
  const [pennies, constantSum] = [[[1, -1], [-1, 1]], [[6, 8], [11, 9]]];
  expect(judged(bimatrix(pennies, constantSum))).toBe('convex, proved');
  const { direction } = checkGame(bimatrix(pennies, pennies)).monotone.witness;
  expect(direction[0] + direction[1]).toBeCloseTo(0, 12);
});

test('large games are proved by their structure, or else only sampled', () => {
  const players = (count, cost) =>
    Array.from({ length: count }, (_, i) => ({ name: `p${i}`, variables: { q: { min: 0 } }, cost: cost(i) }));
  const market = (cost) => gameFromSpec({ aggregates: { Q: 'sum(q)' }, players: players(1500, cost) });
  const ring = (near, far) =>
    gameFromSpec({
      players: players(1500, (i) => `q^2 + q*(${near}*p${(i + 1) % 1500}.q + ${far}*p${(i + 2) % 1500}.q)`),
    });
  expect(judged(market(() => 'q^1.5 - (100 - Q)*q'))).toBe('convex, proved');
  expect(judged(market((i) => `-(100 - Q)*q - ${i === 700 || i === 9 ? 0.01 : 0}*q^2`))).toBe('monotone, proved');
  expect(judged(ring(0.5, 0.5))).toBe('convex, proved');
  expect(judged(ring(0.7, 0.7))).toBe('convex, sampled');
  expect(judged(ring(1.2, 0))).toBe('monotone, proved');
});

test('a sampled verdict promises nothing, and says how little was sampled', () => {
  const players = Array.from({ length: 10 }, (_, i) => ({
    name: `p${i}`,
    variables: { q: { min: 1, max: 2 } },
    cost: ({ q }) => q ** 4,
  }));
  const text = describeVerdict(checkGame(gameFromSpec({ players })));
  expect(text).toMatch(/seems convex \(sampled\)[^]*\d random profiles, which is weak evidence/);
  expect(text).not.toContain('theorems cover it');
});

describe('an indexed market', () => {
  const market = (cost, more = {}, size = 3) =>
    gameFromSpec({
      sets: { goods: `1..${size}` },
      aggregates: { 'sold[g in goods]': 'sum(q[g])', all: 'sum(total)' },
      players: ['north', 'south'].map((name) => ({
        name,
        variables: { 'q[g in goods]': { min: 0 } },
        expressions: { total: 'sum(q[g] for g in goods)' },
        cost,
        ...more,
      })),
    });
  const revenue = 'sum((sold[g] - 10)*q[g] for g in goods)';

  test.each([
    [revenue, 1000],
    ['(all - 10)*total', 400],
  ])('with the cost %s is proved convex for %d goods', (cost, size) => {
    expect(judged(market(cost, {}, size))).toBe('convex, proved');
  });

  test('whose cost bends down in one direction of many has a witness there', () => {
    const verdict = checkGame(market(`${revenue} - 0.002*total^2`, {}, 700));
    expect(verdict.nonconvexPlayers).toEqual(['north', 'south']);
    expect(Math.min(...verdict.convex.witness.direction.slice(0, 700).map(Math.abs))).toBeCloseTo(1, 3);
  });

  test('is tested without the own effect on a price that is taken as given', () => {
    // The own Hessian is 2 − 1 for one who sets the price, and −1 for one who takes it.
    const cost = `${revenue} - sum(q[g]^2 for g in goods)/2`;
    expect(checkGame(market(cost)).nonconvexPlayers).toEqual([]);
    expect(checkGame(market(cost, { takes: ['sold'] })).nonconvexPlayers).toEqual(['north', 'south']);
    // J is [[1, 1], [1, 1]] for each good, and D is 0.
    expect(checkGame(market(revenue, { takes: ['sold'] }))).toMatchObject({
      class: 'convex',
      evidence: 'proved',
      takingPlayers: ['north', 'south'],
    });
  });

  test("is outside the paper's theorems if a player's constraints read its rivals", () => {
    const verdict = checkGame(market(revenue, { constraints: ['q[1] <= 5 - sold[2]'] }));
    expect(verdict).toMatchObject({ class: 'generalized', convex: { holds: true } });
    expect(describeVerdict(verdict)).toContain(
      "north and south read rivals, so the game is outside the paper's theorems",
    );
  });
});

test('players whose own costs are not convex are named', () => {
  expect(checkGame(duel('(x^2 - 1)^2', 'y^4'))).toMatchObject({ class: 'neither', nonconvexPlayers: ['one'] });
  expect(checkGame(duel('-x^2', '9*y^2 - abs(y - 0.3)/100', unit)).nonconvexPlayers).toEqual(['one', 'two']);
});

test.each([
  ['a formula', 'x[1]^2 + x[2]^2 - x[3]^2'],
  [
    'a matrix',
    {
      blocks: {
        one: [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, -1],
        ],
      },
    },
  ],
])('a cost that bends down within a simplex is named, as %s', (_, cost) => {
  const game = gameFromSpec({
    players: [
      { name: 'one', variables: { x: { size: 3, simplex: true } }, cost },
      { name: 'two', variables: { y: {} }, cost: 'y^2' },
    ],
  });
  expect(checkGame(game).nonconvexPlayers).toEqual(['one']);
});

test('the approximation at a point gets a verdict of its own', () => {
  const game = duel('x^4 + x*y', 'y^4 + x*y');
  const at = (x) => ({
    players: [
      { name: 'one', strategy: { x } },
      { name: 'two', strategy: { y: x } },
    ],
  });
  expect([1, 0.35, 0.1].map((x) => checkGame(game, { at: at(x) }).approximation.class)).toEqual([
    'convex',
    'monotone',
    'neither',
  ]);
  expect(() => checkGame(game, { at: { players: at(1).players.slice(1) } })).toThrow('needs a number for one.x');
  expect(() => checkGame(duel('x^1.5', 'y', positive), { at: at(0) })).toThrow('no finite second derivatives');
});

test.each(['sqrt(x^2 + y^2)', 'log(exp(30*x) + exp(30*y))'])('rounding at a point does not bend %s down', (cost) => {
  const game = gameFromSpec({ players: [{ name: 'one', variables: { x: {}, y: {} }, cost }] });
  for (const x of [0, 1e-9, 1e-7, 1e-5]) {
    for (const y of [0.7, 1.1, 3, 7]) {
      const at = { players: [{ name: 'one', strategy: { x, y } }] };
      expect(checkGame(game, { at }).approximation.class).toBe('convex');
    }
  }
});

test('a real bend is found at a corner, where no feasible segment follows it', () => {
  const game = duel('x^2 + 3*x*y + x^2.5', 'y^2 + 3*x*y + y^2.5', positive);
  const at = {
    players: [
      { name: 'one', strategy: { x: 0 } },
      { name: 'two', strategy: { y: 0 } },
    ],
  };
  expect(checkGame(game, { at }).approximation).toMatchObject({ class: 'neither', evidence: 'proved' });
});

test('a verdict is plain data, and its words are safe for a terminal', () => {
  const verdict = checkGame(duel(...COUNTEREXAMPLE, { name: 'red \u001b[31m' }));
  expect(JSON.parse(JSON.stringify(verdict))).toEqual(verdict);
  const text = describeVerdict(verdict);
  expect(text).toContain('The game is monotone, but not convex (proved).');
  expect(text).toMatch(/at \(one\.x, two\.y\) = \(0, 0\), in the direction \(-?1, -?1\)/);
  expect(text).not.toContain('\u001b');
});
