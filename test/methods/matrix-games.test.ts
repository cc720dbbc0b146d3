import { deserialize, serialize } from 'node:v8';
import { gameFromSpec } from '@kyfan/formats';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { seededRandom } from '@kyfan/numerics';
import { inProcessPlayers } from '@kyfan/player';

const [ROWS, COLUMNS] = [140, 200];
const grid = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));

/** The row player's cost is xᵀBy, and the column player's is yᵀCx. */
function play(seed, { row = (a) => a, column = (a) => -a, weight = 1 }, settings = {}, options = {}) {
  const random = seededRandom(seed);
  const a = grid(ROWS, COLUMNS, () => 2 * random.uniform() - 1);
  const costs = [
    grid(ROWS, COLUMNS, (i, j) => row(a[i][j], i, j)),
    grid(COLUMNS, ROWS, (j, i) => column(a[i][j], i, j)),
  ];
  const game = gameFromSpec({
    players: ['row', 'column'].map((name, k, names) => ({
      name,
      weight: k ? 1 : weight,
      variables: { x: { size: costs[k].length, simplex: true } },
      cost: { blocks: { [names[1 - k]]: costs[k] } },
    })),
  });
  const players = inProcessPlayers(game);
  const asked = { marginal: 0, alone: 0, predict: 0, certify: 0, rough: 0, augmented: 0, breach: 0 };
  const ask = (question) => {
    asked[question.kind === 'predict' && question.asked ? 'alone' : question.kind]++;
    options.onAsk?.(asked);
    for (const mix of [question.profile.subarray(0, ROWS), question.profile.subarray(ROWS)])
      asked.breach = Math.max(asked.breach, -Math.min(...mix), Math.abs(mix.reduce((a, b) => a + b) - 1));
    asked.rough += +Boolean(question.rough);
    asked.augmented += +Boolean(question.penalty);
    return players.ask({ ...question, ...options.overrides?.(question) });
  };
  return solveGame(game.public, { ...players, ask }, resolveSettings({ maxRounds: 4000, ...settings }), {
    now: () => 0,
    ...options,
  }).then((result) => {
    const mixes = result.players.map(({ strategy }) => strategy.x);
    const marginals = costs.map((matrix, k) =>
      matrix.map((line) => line.reduce((sum, entry, j) => sum + entry * mixes[1 - k][j], 0)),
    );
    const regrets = marginals.map(
      (marginal, k) => marginal.reduce((sum, cost, i) => sum + cost * mixes[k][i], 0) - Math.min(...marginal),
    );
    return { result, asked, regrets, marginals, mixes };
  });
}

test.each([
  ['a zero-sum game', {}, 1],
  ['one in other units, with terms that change no choice', { column: (a, i) => 1000 * (i % 7) - 1000 * a }, 1000],
  ['one with a weight', { weight: 7 }, 1],
])('%s is solved by counted questions about mixes, nearly all to one player', async (_, costs, unit) => {
  const { result, asked, regrets } = await play(unit, costs);
  expect(result.status).toBe('solved');
  expect(Math.max(regrets[0], regrets[1] / unit)).toBeLessThan(2e-8);
  expect(result.rounds).toBe(1 + asked.marginal + asked.alone + asked.predict + asked.certify);
  expect(asked.predict).toBeLessThan(40);
  expect(asked.marginal).toBeLessThan(120);
  expect(asked.breach).toBeLessThan(1e-12);
});

test.each([
  ['of common interest', { column: (a) => a }],
  ['of low rank', { row: (_, i, j) => Math.abs(i - j), column: (_, i, j) => -Math.abs(i - j) }],
  ['that is nearly zero-sum', { column: (a, i, j) => 1e-3 * Math.sin(i * j) - a }],
])('a game %s goes back to the general method within five rounds', async (_, costs) => {
  const { asked } = await play(1, costs, { maxRounds: 14 });
  expect(asked.marginal).toBeGreaterThan(0);
  expect(asked.marginal).toBeLessThanOrEqual(5);
  expect(asked.alone).toBe(0);
});

test('a game with few strategies in use is finished by the general method', async () => {
  const entry = (a, i, j) => a + (i < 8 ? 0 : 1) - (j < 8 ? 0 : 1);
  const { result, asked, regrets } = await play(1, { row: entry, column: (...at) => -entry(...at) });
  expect(result.status).toBe('solved');
  expect(Math.max(...regrets)).toBeLessThan(4e-8);
  expect(asked.marginal + asked.alone).toBeLessThan(40);
});

const IGNORING = () => ({ rough: undefined, origin: undefined, penalty: undefined, condition: undefined });

test.each([
  ['a zero-sum game', {}],
  ['one with a weight', { weight: 7 }],
  ['one in other units, with large terms that change no choice', { row: (a, _, j) => 1e-3 * a + 100 * (j % 3) }],
])('in %s, a leader who heeds the penalty needs under half the rounds of one who ignores it', async (_, costs) => {
  const heeding = await play(5, costs, { tol: 1e-7 });
  const ignoring = await play(5, costs, { tol: 1e-7 }, { overrides: IGNORING });
  expect([heeding.result.status, ignoring.result.status]).toEqual(['solved', 'solved']);
  expect(Math.max(...ignoring.regrets)).toBeLessThan(2e-7);
  expect(heeding.result.rounds).toBeLessThan(ignoring.result.rounds / 2);
  expect(ignoring.asked.augmented).toBeLessThan(20);
});

test('augmented steps get past supports that nearly hold an equilibrium', async () => {
  const { result } = await play(7, {}, { tol: 1e-7 });
  expect(result.status).toBe('solved');
  expect(result.rounds).toBeLessThan(450);
});

test('single precision is given up once it would be felt', async () => {
  const { result, asked, regrets } = await play(2, {}, { tol: 1e-12 });
  expect(result.status).toBe('solved');
  expect(Math.max(...regrets)).toBeLessThan(2e-12);
  expect(asked.rough).toBeGreaterThan(100);
  expect(asked.rough).toBeLessThan(asked.alone - 50);
});

test('a state saved in the middle of an epoch goes on bit for bit', async () => {
  let state, resume;
  const onAsk = ({ alone }) => alone === 130 && (resume = deserialize(serialize(state())));
  const whole = await play(3, {}, { tol: 1e-5 }, { onState: (get) => (state = get), onAsk });
  const resumed = await play(3, {}, { tol: 1e-5 }, { resume });
  expect(resumed.asked.alone).toBeLessThan(whole.asked.alone - 80);
  expect(resumed.result.players).toEqual(whole.result.players);
});

test.each([1, 2, 3, 4, 5, 6])(
  'a run ends with its errors levelled out, and within the tolerance (%i)',
  async (seed) => {
    const tol = seed % 2 ? 1e-4 : 3e-5;
    // In so small a game, a few augmented steps may get there before it comes to levelling.
    const { result, regrets, marginals, mixes } = await play(seed, {}, { tol }, { overrides: IGNORING });
    expect(result.status).toBe('solved');
    // The terms of a marginal cost are about 1.6 here.
    expect(Math.max(...regrets)).toBeLessThan(1.8 * tol);
    const errors = marginals.flatMap((marginal, k) => {
      const used = marginal.filter((_, i) => mixes[k][i] > 10 * tol);
      const mean = used.reduce((a, b) => a + b) / used.length;
      return used.map((cost) => Math.abs(cost - mean));
    });
    // Among so many errors that were spread like noise, the largest would be over three times the mean.
    expect(Math.max(...errors)).toBeLessThan((2.5 * errors.reduce((a, b) => a + b)) / errors.length);
  },
);
