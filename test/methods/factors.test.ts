import { norm, seededRandom } from '@kyfan/numerics';
import { evenLoadings, improve, misfitOf, pullOf } from '../../packages/methods/src/accelerated/one-factor';
import { near, run, seeds } from './run';

describe.each(seeds(8))('a one-factor fit (seed %d)', (seed) => {
  const random = seededRandom(seed);
  const size = 4 + random.integer(30);
  const vector = (entry) => Float64Array.from({ length: size }, entry);
  const loadings = vector(() => 0.4 + 0.59 * random.uniform());
  const moves = seeds(3).map(() => vector(() => random.normal()));
  const fit = (pairs) => {
    const fitted = evenLoadings(new Float64Array(size).fill(1), pairs);
    return { start: misfitOf(fitted, pairs), misfit: improve(fitted, pairs, 1e-11), fitted };
  };

  test('finds the loadings from three products', () => {
    const offDiagonal = (move) =>
      loadings.map((a, j) => move.reduce((sum, s, k) => sum + (j !== k) * a * loadings[k] * s, 0));
    const pairs = moves.map((move) => ({ move, pull: offDiagonal(move) }));
    expect([...pullOf(loadings, moves[0], new Float64Array(size))]).toEqual(near([...pairs[0].pull], 12));
    expect([...fit(pairs).fitted]).toEqual(near([...loadings], 8));
  });

  test('owns up to products that no factor explains, and stays a correlation', () => {
    const pairs = moves.map((move) => ({ move, pull: vector(() => 5 * random.normal()) }));
    const { start, misfit, fitted } = fit(pairs);
    expect(misfit).toBeLessThanOrEqual(start);
    expect(misfit).toBeGreaterThan(0.1 * norm(pairs[0].pull));
    expect(Math.max(...fitted.map(Math.abs))).toBeLessThanOrEqual(1);
  });
});

describe.each(seeds(2))('firms whose cost curves along the sum of their sales (seed %d)', (seed) => {
  test.each([
    ['set', 8],
    ['take', 40],
  ])('%s prices in at most %d rounds', async (conduct, maxRounds) => {
    const random = seededRandom(seed);
    const aggregates = Object.fromEntries(seeds(20).map((m) => [`price${m}`, `400 - 3*sum(q${m})`]));
    const players = seeds(60).map((i) => {
      const markets = [0, 1, 3, 7].map((step) => (i + step) % 20);
      const margins = markets.map((m) => `(${10 + 40 * random.uniform()} - price${m})*q${m}`);
      return {
        name: `firm${i}`,
        variables: Object.fromEntries(markets.map((m) => [`q${m}`, { min: 0, max: 15 }])),
        ...(conduct === 'take' && { takes: markets.map((m) => `price${m}`) }),
        cost: `${1 + 7 * random.uniform()}*(${markets.map((m) => `q${m}`).join(' + ')})^2 + ${margins.join(' + ')}`,
      };
    });
    expect((await run({ aggregates, players }, { maxRounds })).status).toBe('solved');
  });
});
