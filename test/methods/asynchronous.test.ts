import { deserialize, serialize } from 'node:v8';
import { gameFromSpec, readGame } from '@kyfan/formats';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { networkModel, withNetwork } from '@kyfan/network';
import { inProcessPlayers } from '@kyfan/player';
import { plantedGame } from './planted';
import { near, profileOf, run, scalarGame, seeds } from './run';

const ROUGH = { latency: 5, jitter: 20, dropouts: 0.02 };
const market = readGame('examples/network-cournot.yaml');

/** On the virtual clock. `asked` is told of each question, and whether any answer to it was late. */
function solve(game, settings, conditions = ROUGH, { work = () => 0, asked = () => {}, ...options } = {}) {
  const players = withNetwork(inProcessPlayers(game), networkModel(conditions), work, game.public);
  const watched = {
    ...players,
    ask: (question) => (asked(question, false), players.ask(question)),
    async askQuorum(question, quorum) {
      const latest = await players.askQuorum(question, quorum);
      asked(question, latest.delays.some(Boolean));
      return latest;
    },
  };
  const resolved = resolveSettings({ method: 'asynchronous', quorum: 0.5, ...settings });
  return solveGame(game.public, watched, resolved, { now: players.now, ...options });
}

test.each(seeds(4))("finds the default method's equilibrium of a planted game from late answers (%i)", async (seed) => {
  const { spec } = plantedGame(seed, { shared: true, simplices: true, condition: 3 });
  const result = await solve(gameFromSpec(spec), {}, { ...ROUGH, seed });
  expect(result.status).toBe('solved');
  expect(result.staleness.most).toBeGreaterThan(0);
  expect(profileOf(result)).toEqual(near(profileOf(await run(spec)), 5));
});

test('a seed repeats a run, however long the players compute', async () => {
  let clock = 0;
  const [quick, slow, other] = [
    await solve(market, {}),
    await solve(market, {}, ROUGH, { work: () => (clock += 0.3) }),
    await solve(market, {}, { ...ROUGH, seed: 2 }),
  ];
  expect({ ...slow, seconds: 0 }).toEqual({ ...quick, seconds: 0 });
  expect(slow.seconds).toBeGreaterThan(quick.seconds);
  expect(other.staleness).not.toEqual(quick.staleness);
});

test('no answer is older than the bound, every round is counted, and all players judge the last point', async () => {
  const [questions, most] = [[], []];
  const result = await solve(
    market,
    { maxDelay: 4 },
    { latency: 5, straggler: 1000 },
    {
      asked: ({ kind, profile }, isLate) => questions.push({ kind, isLate, x: [...profile] }),
      onProgress: ({ staleness }) => void most.push(staleness?.most ?? 0),
    },
  );
  expect([result.status, result.staleness.most, Math.max(...most)]).toEqual(['solved', 4, 4]);
  expect(result.rounds).toBe(1 + questions.length);
  expect(result.messages).toBeLessThan(2 * 5 * result.rounds);
  const [test, certificate] = questions.slice(-2);
  expect([test, certificate]).toMatchObject([
    { kind: 'predict', isLate: false },
    { kind: 'certify', isLate: false, x: test.x },
  ]);
  expect(test.x.slice(0, market.public.dimension)).toEqual(profileOf(result));
});

test('goes on from a state that was saved with answers under way', async () => {
  let state;
  const part = await solve(market, { maxRounds: 25 }, ROUGH, { onState: (get) => (state = get) });
  const residuals = [];
  const rest = await solve(market, {}, ROUGH, {
    resume: deserialize(serialize(state())),
    onProgress: ({ residual }) => void residuals.push(residual),
  });
  expect([part.status, rest.status]).toEqual(['round-limit', 'solved']);
  expect(rest.iterations).toBe(part.iterations + residuals.length);
  expect(rest.staleness.most).toBeGreaterThanOrEqual(part.staleness.most);
});

test('finds a short enough step for a crowd without bounds', async () => {
  const players = seeds(60).map((i) => ({ name: `f${i}`, variables: { q: {} }, cost: `q*(Q - 100 + ${i / 60})` }));
  const game = gameFromSpec({ aggregates: { Q: 'sum(q)' }, players });
  expect(await solve(game, { quorum: 0.8, tol: 1e-4 }, { jitter: 5 })).toMatchObject({ status: 'solved' });
});

test.each([1, 5])('does not extrapolate a steep demand curve from its old answers (%i)', async (seed) => {
  const result = await solve(
    readGame('examples/isoelastic.yaml'),
    { maxRounds: 200 },
    { ...ROUGH, dropouts: 0.01, seed },
  );
  expect(result.status).toBe('solved');
});

test('backs off from a point at which a late player has no cost', async () => {
  const game = gameFromSpec(scalarGame({ x: ['x*(20 + y) - log(x)', { start: 5 }], y: ['(y - x)^2'] }));
  const result = await solve(game, {}, { latency: 1, straggler: 7 });
  expect([result.status, ...profileOf(result)]).toEqual(['solved', ...near(Array(2).fill(Math.sqrt(101) - 10))]);
});

test.each([
  [0.15, 'solved'],
  [0, 'round-limit'],
])('a game that rotates, with the curvature %p, ends as %s', async (bend, status) => {
  const game = gameFromSpec(scalarGame({ x: [`${bend}*x^2 + (x - 1)*(y - 2)`], y: [`${bend}*y^2 - (x - 1)*(y - 2)`] }));
  expect(await solve(game, { maxRounds: 1200, tol: 1e-4 })).toMatchObject({ status });
});

test.each([{ quorum: 0 }, { quorum: 80 }, { maxDelay: -1 }, { maxDelay: 1.5 }])('refuses %o', (settings) => {
  expect(() => resolveSettings({ method: 'asynchronous', ...settings })).toThrow(/cannot be .*: it must be/);
});
