import { seededRandom } from '@kyfan/numerics';
import { near, profileOf, run, seeds } from './run';

const player = (name, cost, constraints = [], bounds = {}) => ({
  name: `player_${name}`,
  variables: { [name]: bounds },
  cost,
  constraints,
});
const multipliersOf = ({ players }) => players.flatMap(({ multipliers }) => Object.values(multipliers ?? {}).flat());

/** As a shared constraint, x + y <= 3 would give (1.5, 1.5). */
const ONE_SIDED = { players: [player('x', '(x - 2)^2', ['x + y <= 3']), player('y', '(y - 2)^2')] };

test.each(['accelerated', 'algorithm1', 'reflected'])('%s binds only the owner of a constraint', async (method) => {
  const profiles = [];
  const result = await run(ONE_SIDED, { method }, { onProgress: ({ geometry }) => void profiles.push(geometry.from) });
  expect(result).toMatchObject({ status: 'solved', evidence: 'proved', prices: {} });
  expect(profileOf(result)).toEqual(near([1, 2]));
  expect(multipliersOf(result)).toEqual(near([2]));
  expect(new Set(profiles.map(({ length }) => length))).toEqual(new Set([2]));
});

test('a regret is taken within the constraint, and a breach counts as a violation', async () => {
  const at = (x, y) => {
    const players = [
      player('x', '(x - 2)^2', ['x + y <= 3'], { start: x }),
      player('y', '(y - 2)^2', [], { start: y }),
    ];
    return run({ players }, { maxRounds: 2 });
  };
  const [inside, outside] = [await at(0.5, 2), await at(1.75, 2)];
  expect(inside.players[0].regret).toBeCloseTo(1.5 ** 2 - 1, 9);
  expect([inside.violation, outside.violation]).toEqual(near([0, 0.75]));
  expect([inside.status, outside.status]).toEqual(['round-limit', 'round-limit']);
});

test('a constraint that its owner cannot meet at the others’ choices is not solved', async () => {
  const players = [player('x', 'x^2', ['x >= y'], { max: 1 }), player('y', '(y - 2)^2')];
  expect((await run({ players }, { maxRounds: 400 })).status).not.toBe('solved');
});

test('an equality and a curved constraint hold beside a shared one', async () => {
  const players = [
    player('x', '(x - 5)^2', ['x^2 <= z + 3']),
    player('y', '(y - 9)^2', ['y == x*z + 1']),
    player('z', '(z - 4)^2'),
  ];
  const result = await run({ players, shared: { cap: 'z <= 1' } });
  expect(result.status).toBe('solved');
  expect(profileOf(result)).toEqual(near([2, 3, 1]));
  expect([...multipliersOf(result), result.prices.cap]).toEqual(near([1.5, 12, 6], 5));
});

test.each([
  ['sees', [], (q) => 3 * q + q],
  ['takes', ['Q'], (q) => 3 * q],
])('a buyer who %s its effect on the price pays for its budget accordingly', async (_, takes, marginalOutlay) => {
  const buyer = { variables: { q: { min: 0 } }, payoff: 'q', constraints: ['Q*q <= 12'], takes };
  const spec = { aggregates: { Q: 'sum(q)' }, players: ['a', 'b', 'c'].map((name) => ({ name, ...buyer })) };
  const result = await run(spec);
  expect(result).toMatchObject({ status: 'solved', aggregates: { Q: expect.closeTo(6, 6) } });
  expect(multipliersOf(result)).toEqual(near([1, 1, 1].map((one) => one / marginalOutlay(2))));
});

test('a result that is given as the start brings its multipliers', async () => {
  const residuals = [];
  await run(
    ONE_SIDED,
    {},
    { start: await run(ONE_SIDED), onProgress: ({ residual }) => void residuals.push(residual) },
  );
  expect(residuals[0]).toBeLessThan(1e-8);
});

test.each(seeds(12))('a planted equilibrium is found, with its multipliers: seed %d', async (seed) => {
  const random = seededRandom(seed);
  const names = ['a', 'b', 'c', 'd'];
  const x = names.map(() => random.normal());
  const multipliers = names.map(() => (random.uniform() < 0.6 ? 0.5 + random.uniform() : 0));
  const rivals = (i) =>
    names.flatMap((name, j) => (j === i ? [] : `${(random.uniform() - 0.5) / 2}*(${name} - ${x[j]})`)).join(' + ');
  const players = names.map((name, i) => {
    const move = `(${name} - ${x[i]})`;
    const constraint = `${move} + ${seed % 2}*${move}^2 + ${rivals(i)} <= ${multipliers[i] ? 0 : 1}`;
    return player(name, `${move}^2 + ${move}*(${rivals(i)} - ${multipliers[i]})`, [constraint]);
  });
  const result = await run({ players });
  expect(result.status).toBe('solved');
  expect([profileOf(result), multipliersOf(result)]).toEqual([near(x, 5), near(multipliers, 5)]);
});
