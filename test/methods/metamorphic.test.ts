import { seededRandom } from '@kyfan/numerics';
import { run, seeds } from './run';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const solo = (variables, cost) => ({ players: [{ name: 'me', variables, cost }] });

/** Each gives a game, and the error of a result's strategies in it: about 1 for a wrong answer. */
const GAMES = {
  'two wells': (random) => {
    const tilt = 0.1 + 0.3 * random.uniform();
    const spec = solo({ a: { start: 1 } }, `(a^2 - 1)^2 + ${tilt}*a`);
    return { spec, error: ([{ a }]) => (a < 0 ? Math.abs(4 * a * (a * a - 1) + tilt) : 1) };
  },
  'a hilltop': (random) => {
    const spec = solo({ a: {}, b: {} }, `(a^2 - 1)^2 + ${1 + random.uniform()}*(b - a)^2`);
    return { spec, error: ([{ a, b }]) => Math.abs(a * a - 1) + Math.abs(a - b) };
  },
  'a steep valley': (random) => {
    const spec = solo({ a: {}, b: {} }, `${10 ** (6 + 4 * random.uniform())}*(a - b)^2 + (a + b - 3)^2`);
    return { spec, error: ([{ a, b }]) => Math.abs(a + b - 3) / 10 };
  },
  'an entropy': (random) => {
    const costs = [0, 3 * random.uniform(), 30 * random.uniform()];
    const text = costs.map((cost, k) => `x[${k + 1}]*(${cost} + log(x[${k + 1}]))`);
    const weights = costs.map((cost) => Math.exp(-cost));
    const error = ([{ x }]) => sum(weights.map((weight, k) => Math.abs(x[k] - weight / sum(weights))));
    return { spec: solo({ x: { size: 3, simplex: true } }, text.join(' + ')), error };
  },
  'a kink': (random) => {
    const at = 1 + random.uniform();
    return { spec: solo({ a: {} }, `3*abs(a - ${at}) + a`), error: ([{ a }]) => Math.abs(a - at) };
  },
};

const withTerm = ({ players: [first, ...rest] }, term, variables = {}) => ({
  players: [{ ...first, variables: { ...first.variables, ...variables }, cost: `${first.cost} + ${term}` }, ...rest],
});
const stranger = (size) => ({ name: 'stranger', variables: { far: {} }, cost: `${size}*(far - ${size})^2` });

/** None of these changes the best responses in the game's own variables. */
const ADDITIONS = {
  'a constant': (spec, size) => withTerm(spec, size ** 2),
  'a variable far from 0': (spec, size) => withTerm(spec, `(far - ${size})^2`, { far: {} }),
  'a costly variable on a bound': (spec, size) => withTerm(spec, `${size ** 2}*far`, { far: { min: 1, max: 2 } }),
  'a mix between huge ties': (spec, size) =>
    withTerm(spec, `${size}*(far[1] + far[2] + 2*far[3])`, { far: { size: 3, simplex: true } }),
  'a player': (spec, size) => ({ players: [...spec.players, stranger(size)] }),
};

describe.each(Object.keys(ADDITIONS))('%s of any size', (addition) => {
  test.each(Object.keys(GAMES))('leaves the answer to %s right', async (name) => {
    for (const seed of seeds(3)) {
      const random = seededRandom(seed + 1);
      const { spec, error } = GAMES[name](random);
      const size = 10 ** (3 * (seed + 1) + 3 * random.uniform());
      const { status, players } = await run(ADDITIONS[addition](spec, size), { maxRounds: 1500 });
      const isRight = error(players.map(({ strategy }) => strategy)) < 1e-6;
      expect({ size, status, isRight }).toEqual({ size, status: 'solved', isRight: true });
    }
  });

  test('gives no equilibrium to a race', async () => {
    const racer = (own, rival) => ({
      name: `racer_${own}`,
      variables: { [own]: {} },
      cost: `(${own} - ${rival} - 1)^2`,
    });
    const race = ADDITIONS[addition]({ players: [racer('a', 'b'), racer('b', 'a')] }, 1e7);
    expect((await run(race, { maxRounds: 300 })).status).not.toBe('solved');
  });
});

test.each([
  ['a dominated row', (costs, size) => [...costs, costs[0].map(() => size)]],
  ['a dominated column', (costs, size) => costs.map((row, i) => [...row, -size * (i + 1)])],
  ['a constant', (costs, size) => costs.map((row) => row.map((cost) => cost + Math.round(size)))],
])('%s of any size leaves the regrets of a matrix game small', async (_, changed) => {
  for (const seed of seeds(12)) {
    const random = seededRandom(seed + 1);
    const costs = seeds(2 + (seed % 3)).map(() => seeds(3).map(() => random.integer(19) - 9));
    const all = changed(costs, 10 ** (3 + seed));
    const player = (name, size, blocks) => ({ name, variables: { x: { size, simplex: true } }, cost: { blocks } });
    const opposite = all[0].map((_, j) => all.map((row) => -row[j]));
    const players = [player('row', all.length, { column: all }), player('column', opposite.length, { row: opposite })];
    const result = await run({ players }, { maxRounds: 200 });
    // Beyond 1e9 the method may not get there, but then it must say so.
    if (seed > 6 && result.status === 'round-limit') continue;
    const [x, y] = result.players.map(({ strategy }) => strategy.x);
    const lowest = Math.min(...costs.map((row) => sum(row.map((cost, j) => cost * y[j]))));
    const highest = Math.max(...costs[0].map((_, j) => sum(costs.map((row, i) => row[j] * x[i]))));
    const wasted = 10 ** (3 + seed) * sum([...x.slice(costs.length), ...y.slice(3)]);
    expect([seed, result.status, highest - lowest + wasted < 1e-6]).toEqual([seed, 'solved', true]);
  }
});
