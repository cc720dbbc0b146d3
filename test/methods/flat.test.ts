import { gameFromSpec, readGame } from '@kyfan/formats';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { cancelWhen, seededRandom } from '@kyfan/numerics';
import { inProcessPlayers } from '@kyfan/player';
import { writeModel } from '../../tools/models';
import { scratch } from '../scratch';
import { seeds } from './run';

const { path, read, write } = scratch();

const solve = (game, maxRounds) =>
  solveGame(game.public, inProcessPlayers(game), resolveSettings({ maxRounds }), { now: () => 0 });

test.each(seeds(3))('rivals who rest at 0 with little curvature hold no one back (seed %d)', async (seed) => {
  const file = writeModel('power-control', path('.'), { users: 4, channels: 100 }, seed);
  // One user has little use for every tenth channel.
  write('power-control-gains.csv', read('power-control-gains.csv').replaceAll(/^(user1,user1,\d+0),.*$/gm, '$1,0.002'));
  expect((await solve(readGame(file), 100)).status).toBe('solved');
});

test.each(seeds(3))('a large rotation with a trace of curvature takes few rounds (seed %d)', async (seed) => {
  const [random, size] = [seededRandom(seed), 150];
  const turns = seeds(size).map(() => 0.3 + 0.7 * random.uniform());
  const diagonal = (entry) => seeds(size).map((i) => seeds(size).map((j) => (i === j ? entry(i) : 0)));
  const players = ['a', 'b'].map((name, k, names) => ({
    name,
    variables: { x: { size } },
    cost: {
      linear: seeds(size).map(() => random.normal()),
      blocks: { [name]: diagonal(() => 1e-5), [names[1 - k]]: diagonal((i) => (k ? -turns[i] : turns[i])) },
    },
  }));
  expect((await solve(gameFromSpec({ players }), 14)).status).toBe('solved');
});

test('a fleet that can swap routes among its origins gets its certificate without a long search', async () => {
  const game = readGame(writeModel('traffic', path('.'), { rows: 4, columns: 5, spacing: 1, zones: 16, fleets: 2 }, 2));
  const players = inProcessPlayers(game);
  let polls = 0;
  const ask = async (question) => {
    const before = cancelWhen(() => (polls += +(question.kind === 'certify')) < 0);
    return players.ask(question).finally(() => cancelWhen(before));
  };
  const result = await solveGame(game.public, { ...players, ask }, resolveSettings({ tol: 0.01 }), { now: () => 0 });
  expect(result.status).toBe('solved');
  expect(polls).toBeLessThan(40_000);
});
