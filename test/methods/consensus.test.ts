import { gameFromSpec, readGraph } from '@kyfan/formats';
import { algebraicConnectivity, edgesOf } from '@kyfan/game';
import { solveRead } from '@kyfan/library';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { seededRandom } from '@kyfan/numerics';
import { inProcessPlayers } from '@kyfan/player';
import { scratch } from '../scratch';
import { near, profileOf, run, scalarGame } from './run';

const { path, write } = scratch();

/** Firms of very different sizes sell in two markets, of which the first is capped. */
function markets(firms, seed) {
  const random = seededRandom(seed);
  const players = Array.from({ length: firms }, (_, i) => ({
    name: `f${i}`,
    parameters: { c: 10 * random.uniform(), k: 10 ** (2 * random.uniform() - 1) },
    weight: 1 + (i % 2),
    variables: { p: { min: 0 }, q: { min: 0, max: 30 } },
    cost: 'c*(p + q) + k*(p + q)^2 - (100 - P)*p - (80 - 0.1*Q^1.5)*q',
  }));
  return { aggregates: { P: 'sum(p)', Q: 'sum(q)' }, players, shared: { cap: 'sum(p) <= 20' } };
}

const solve = (spec, plan = {}) => solveRead(gameFromSpec(spec), { method: 'consensus', inProcess: true, ...plan });

test.each(['ring', 'grid', 'complete', 'random:0.4'])(
  'finds the equilibrium of the default method on %s',
  async (graph) => {
    const spec = markets(6, graph.length);
    const [result, central] = [await solve(spec, { graph }), await run(spec)];
    expect(result).toMatchObject({ status: 'solved', graph, prices: { cap: expect.closeTo(central.prices.cap, 4) } });
    expect(profileOf(result)).toEqual(near(profileOf(central), 4));
    expect(result.disagreement).toBeLessThan(1e-5);
    expect(result.rounds).toBeGreaterThan(result.exchanges + 2 * (result.iterations - 1));
    expect(result.messages).toBeGreaterThan(2 * result.links * result.exchanges);
  },
);

test.each([
  ['one player', scalarGame({ x: ['(x - 3)^2'] }, { cap: 'x <= 2' }), [2]],
  ['a curved constraint', scalarGame({ x: ['(x - 2)^2'], y: ['(y - 2)^2'] }, { disc: 'x^2 + y^2 <= 2' }), [1, 1]],
  ['an equality', scalarGame({ x: ['(x + 1)^2'], y: ['(y + 1)^2 + x*y'] }, { sum: 'x + y == 3' }), [2, 1]],
  ['rivals who circle', scalarGame({ x: ['0.1*(x - 1)^2 + x*(y - 2)'], y: ['0.1*(y - 2)^2 - y*(x - 1)'] }), [1, 2]],
])('solves a game with %s', async (_, spec, equilibrium) => {
  const result = await solve(spec);
  expect([result.status, profileOf(result)]).toEqual(['solved', near(equilibrium, 5)]);
});

test('a game without an equilibrium is not called solved', async () => {
  const result = await solve(scalarGame({ x: ['(x - y - 1)^2'], y: ['(y - x - 1)^2'] }), { maxRounds: 500 });
  expect(result).toMatchObject({ status: 'round-limit' });
  expect(result.rounds).toBeLessThanOrEqual(500);
});

test('the iterates do not depend on when the coordinator looks, nor on what it asks in between', async () => {
  const game = gameFromSpec(markets(5, 1));
  const [watched, alone] = [inProcessPlayers(game), inProcessPlayers(game)];
  let [plan, last, exchanges] = [undefined, undefined, 0];
  const watch = async (rounds, make) => {
    exchanges += rounds;
    return (last = await watched.peers.watch(rounds, () => (plan = make())));
  };
  const settings = resolveSettings({ method: 'consensus', maxRounds: 150 });
  const options = { now: () => 0, graph: readGraph('ring', game.public) };
  await solveGame(game.public, { ...watched, peers: { watch } }, settings, options);
  const { strategies, estimates } = await alone.peers.watch(exchanges, () => plan);
  expect(exchanges).toBeGreaterThan(50);
  expect({ strategies, estimates }).toEqual({ strategies: last.strategies, estimates: last.estimates });
});

test('links that fail cost time and messages, which a seed repeats, and change no iterate', async () => {
  const spec = markets(4, 2);
  const under = (network) => solve(spec, { network: { latency: 1000, downtime: 1e5, ...network }, tol: 1e-4 });
  const [calm, ...failing] = [
    await under({}),
    ...(await Promise.all([1, 1, 2].map((seed) => under({ dropouts: 0.02, seed })))),
  ];
  expect(calm.seconds).toBeGreaterThan(calm.exchanges);
  expect(failing[0].seconds).toBeGreaterThan(2 * calm.seconds);
  expect(failing[0].players).toEqual(calm.players);
  expect(failing[0].messages).toBeGreaterThan(calm.messages);
  expect(failing[1].messages).toBe(failing[0].messages);
  expect(failing[2].messages).not.toBe(failing[0].messages);
});

test('a run goes on from its checkpoint, on the same graph', async () => {
  const [spec, checkpoint] = [markets(4, 3), path('run.checkpoint')];
  const part = await solve(spec, { graph: 'grid', checkpoint, maxRounds: 120 });
  const residuals = [];
  const onProgress = ({ residual }) => void residuals.push(residual);
  const rest = await solve(spec, { checkpoint, resume: true, maxRounds: 5000, onProgress });
  expect([part.status, rest.status, rest.graph]).toEqual(['round-limit', 'solved', 'grid']);
  expect(residuals[0]).toBeLessThan(10 * part.residual);
});

test.each([
  [scalarGame({ x: ['x^2'], y: ['y^2'] }, { far: 'exp(x + y) <= 2' }), {}, 'far has a term that reads several'],
  [markets(3, 1), { coupling: 'exact' }, 'coupling cannot be exact'],
  [markets(3, 1), { graph: 'star' }, 'it must be ring, grid'],
  [markets(3, 1), { graph: 'random:0' }, 'above 0 and at most 1'],
  [markets(20, 1), { graph: 'random:0.01' }, 'not connected'],
])('refuses what it cannot run: %#', (spec, plan, reason) => expect(solve(spec, plan)).rejects.toThrow(reason));

describe('graphs', () => {
  const game = gameFromSpec(markets(4, 1)).public;
  const fromFile = (text) => {
    write('links.csv', text);
    return edgesOf(readGraph(path('links.csv'), game)).join(' ');
  };

  test('have their known connectivity', () => {
    const many = { players: Array(36).fill({}) };
    const values = ['ring', 'grid', 'complete'].map((name) => algebraicConnectivity(readGraph(name, many)));
    expect(values).toEqual(near([2 - 2 * Math.cos(Math.PI / 18), 2 - 2 * Math.cos(Math.PI / 6), 36], 4));
  });

  test.each(['from,to\nf0,f1\nf1,f2\nf3,f1\nf1,f0\n', '1;2\n2;3\n2;4', ',source,target\n0,f0,f1\n1,f1,f2\n2,f1,f3\n'])(
    'are read from %j',
    (text) => expect(fromFile(text)).toBe('0,1 1,2 1,3'),
  );

  test.each([
    ['f0,f1\nf2,f3\n', 'not connected: no path of links joins "f0" and "f2"'],
    ['f0,f1\nf1,f9\n', /links.csv:2:.*no player "f9"/],
    ['0,1\n1,2\n', 'positions run from 1 to 4'],
    ['f0,f1,2\n', 'this one has 3 cells'],
    ['f0,f0\n', 'its own neighbour'],
  ])('are refused as %j', (text, reason) => expect(() => fromFile(text)).toThrow(reason));
});
