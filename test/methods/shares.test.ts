import { deserialize, serialize } from 'node:v8';
import { gameFromSpec, readGame } from '@kyfan/formats';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { seededRandom } from '@kyfan/numerics';
import { inProcessPlayers } from '@kyfan/player';
import { writeModel } from '../../tools/models';
import { scratch } from '../scratch';
import { seeds } from './run';

const { path } = scratch();

const solve = (game, maxRounds, options = {}) =>
  solveGame(game.public, inProcessPlayers(game), resolveSettings({ maxRounds }), { now: () => 0, ...options });

/** Five firms with five plants each, over 12 hours. `term` is a firm's cost in one hour, apart from its plants' own. */
function plants(seed, term) {
  const random = seededRandom(seed);
  const players = seeds(5).map((i) => ({
    name: `firm${i}`,
    parameters: { k: 0.05 + 0.1 * random.uniform(), phase: 6 * random.uniform() },
    variables: { 'g[p in plants, t in hours]': { min: 0, max: 2 } },
    expressions: { 'made[t in hours]': 'sum(g[p, t] for p in plants)' },
    cost: `sum((1 + sin(p*t + phase))*g[p, t] + k*g[p, t]^2/2 for p in plants, t in hours) + sum(${term} for t in hours)`,
  }));
  const aggregates = { 'sold[t in hours]': 'sum(made[t])' };
  return gameFromSpec({ sets: { hours: '1..12', plants: '1..5' }, aggregates, players });
}

describe.each(seeds(2))('firms with many plants (seed %d)', (seed) => {
  test.each([
    ['a price times their output', '(sold[t] - 25 - 3*sin(t))*made[t]'],
    ['a cost of the total alone', '(sold[t] - 20 - phase)^2/2'],
    ['a cost of their own output too', '(sold[t] - 20)^2/2 + (made[t] - phase)^2'],
  ])('take few rounds with %s', async (_, term) => {
    expect((await solve(plants(seed, term), 14)).status).toBe('solved');
  });
});

test('fleets with many origins take few rounds, and go on from a saved state bit for bit', async () => {
  const game = readGame(writeModel('traffic', path('.'), { rows: 3, columns: 4, spacing: 1, zones: 12, fleets: 2 }));
  let [state, resume] = [];
  const onProgress = ({ iteration }) => void (iteration === 6 && (resume = deserialize(serialize(state()))));
  const whole = await solve(game, 20, { onState: (get) => (state = get), onProgress });
  expect(whole.status).toBe('solved');
  expect((await solve(game, 20, { resume })).players).toEqual(whole.players);
});
