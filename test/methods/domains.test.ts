import { solve } from '../../packages/library/src/public';
import { scalarGame as game } from './run';

async function expectSolved(spec, profile, options = {}) {
  const result = await solve(spec, { inProcess: true, ...options });
  expect(result.status).toBe('solved');
  const found = result.players.flatMap(({ strategy }) => Object.values(strategy));
  expect(found.map((value, j) => value / profile[j])).toEqual(profile.map(() => expect.closeTo(1, 5)));
  return result;
}

const positive = { min: 0 };

test.each([true, false])('a queue is certified within its shared capacity (in process: %s)', async (inProcess) => {
  const users = { x: ['x/(3 - x - y) - 2*x', positive], y: ['y/(3 - x - y) - 2*y', positive] };
  const { gap, evidence } = await expectSolved(game(users, ['x + y <= 3']), [1, 1], { inProcess });
  expect({ gap, evidence }).toEqual({ gap: null, evidence: 'proved' });
});

test('a better response within the shared constraints is still an objection', async () => {
  const wells = game({ x: ['min(x^2, (x - 500)^2 - 1)'], y: ['(y - 1)^2'] }, ['x + y <= 600']);
  const { status, players } = await solve(wells, { inProcess: true, method: 'algorithm1' });
  expect(status).toBe('uncertified');
  expect(players[0].regret).toBeCloseTo(1);
  await expectSolved(wells, [500, 1]);
});

describe.each(['algorithm1', 'algorithm2'])('%s', (method) => {
  test('keeps its predictions where a shared constraint is defined', async () => {
    const players = { x: ['x^2 + x*y - 3*x', positive], y: ['y^2 - x*y + 7*y', positive] };
    await expectSolved(game(players, ['log(x) + log(y) >= 0']), [2, 0.5], { method });
  });

  test.each([1e-9, 1e9])('starts at the centre of a shared disc with costs times %d', async (money) => {
    const players = { x: [`${money}*(x - 6)^2`], y: [`${money}*(y - 8)^2`] };
    await expectSolved(game(players, ['x^2 + y^2 <= 25']), [3, 4], { method });
  });

  test('keeps off a bound where an entropy has no slope', async () => {
    const share = { min: 0, max: 1 };
    const entropy = (v) => `0.05*(${v}*log(${v}) + (1 - ${v})*log(1 - ${v}))`;
    const players = {
      x: [`${entropy('x')} + 5*x*(y - 0.99) - 0.05*log(3/7)*x`, share],
      y: [`${entropy('y')} - 5*y*(x - 0.3) - 0.05*log(99)*y`, share],
    };
    await expectSolved(game(players), [0.3, 0.99], { method });
  });
});

test('a start is found for a cost that is defined at tiny values only', async () => {
  const users = { x: ['-log(x) - log(3e-9 - x - y)', positive], y: ['-log(y) - log(3e-9 - x - y)', positive] };
  await expectSolved(game(users), [1e-9, 1e-9]);
});
