import { gameFromSpec } from '@kyfan/formats';
import { solveRead } from '@kyfan/library';
import { seededRandom } from '@kyfan/numerics';
import { near, profileOf, run, seeds } from './run';

const open = { min: 0 };

/** A firm's first plant has the cost `outlay`, and stays shut. The other plants then make 32/75 and 67/75. */
const market = (a, outlay, spillover = '0') => ({
  players: [
    { name: 'firm', variables: { a, b: open }, cost: `${outlay} + 1.4*b + b^2 - (4 - b - d)*b` },
    { name: 'rival', variables: { d: open }, cost: `d^2 - (4 - b - d - ${spillover})*d` },
  ],
});

test.each([
  ['a lower bound', 0, (p) => market(open, `5*a^${p} - (3 - a - b - d)*a`)],
  ['an upper bound', 1, (p) => market({ min: 0, max: 1 }, `5*(1 - a)^${p} - (2 + a - b - d)*(1 - a)`)],
  ['a bound, with a factor that a rival sets', 0, (p) => market(open, `(5 + d)*a^${p} - (3 - a - b - d)*a`)],
  ['a bound, in the cost of a rival too', 0, (p) => market(open, `5*a^${p} - (3 - a - b - d)*a`, `a^${p}`)],
  ['a kink', 0, (p) => market({}, `5*abs(a)^${p} + (a - d/5)^2`)],
])('an equilibrium on a cusp at %s is found exactly', async (_, cusp, game) => {
  for (const seed of seeds(3)) {
    const p = (0.1 + 0.2 * (seed + seededRandom(seed + 1).uniform())).toFixed(2);
    const result = await run(game(p), { maxRounds: 2000 });
    expect([p, result.status, ...profileOf(result)]).toEqual([p, 'solved', cusp, ...near([32 / 75, 67 / 75])]);
  }
});

test.each(['accelerated', 'algorithm1'])('%s is not trapped by a cusp at its start', async (method) => {
  const result = await run(
    { players: [{ name: 'firm', variables: { a: open }, cost: '4*sqrt(a) + a^2 - 9*a' }] },
    { method },
  );
  expect([result.status, ...profileOf(result)]).toEqual(['solved', ...near([4])]);
});

test('a gradient given as code may be infinite on a bound', async () => {
  const cost = {
    reads: [],
    value: ({ a }) => 5 * (1 - a) ** 0.25 + a + a ** 2,
    gradient: ({ a }) => ({ a: -1.25 * (1 - a) ** -0.75 + 1 + 2 * a }),
  };
  const result = await run({ players: [{ name: 'firm', variables: { a: { min: 0, max: 1, start: 0.9 } }, cost }] });
  expect(result).toMatchObject({ residual: 0, players: [{ strategy: { a: 1 }, regret: 0 }] });
});

test("the slope of a root of a rival's strategy does not pass for the terms of a marginal cost", async () => {
  const result = await run({
    players: [
      { name: 'firm', variables: { a: { min: 0, max: 2 } }, cost: '(2 - a)*(1 + (c/9560)^2)' },
      { name: 'rival', variables: { c: { min: 0, max: 3e4 } }, cost: '(c/9560 - 1 - (2 - a)^0.2)^2 + 2e9' },
    ],
  });
  const [a, c] = profileOf(result);
  expect([result.status, c / 9560]).toEqual(['solved', ...near([1 + (2 - a) ** 0.2])]);
});

test('a point that stays a rounding error short of a cusp is moved onto it', async () => {
  const game = market({ min: 0, max: 1 }, '5*(1 - a)^0.25 - (2 + a - b - d)*(1 - a)');
  const result = await solveRead(gameFromSpec(game), { method: 'consensus', inProcess: true });
  expect([result.status, profileOf(result)[0]]).toEqual(['solved', 1]);
});

test('a smoothed absolute value is no cusp', async () => {
  const result = await run(market({}, '3*sqrt(1e-12 + (a - d/3 - 0.9)^2) + (a - 1.2)^2'), { maxRounds: 300 });
  expect([result.status, ...profileOf(result)]).toEqual(['solved', ...near([0.9 + 67 / 225, 32 / 75, 67 / 75])]);
});
