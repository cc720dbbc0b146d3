import { plantedGame } from './planted';
import { run, seeds } from './run';

async function failures(count, traits, measure) {
  const failed = [];
  for (const seed of seeds(count)) {
    const game = plantedGame(1000 + seed, traits);
    const result = await run(game.spec);
    const error = game[measure](result);
    if (result.status !== 'solved' || !(error < 1e-6)) failed.push({ seed, status: result.status, error });
  }
  return failed;
}

test.each([
  ['linear-quadratic', 60, { shared: true, decades: 8 }],
  ['ill-conditioned', 60, { shared: true, simplices: true, condition: 1e5, decades: 3 }],
  ['smooth', 20, { shared: true, extra: 'smooth', decades: 1 }],
  ['kinked', 20, { shared: true, extra: 'kinked', decades: 2 }],
])('the planted equilibrium of a rescaled %s game is recovered', async (_, count, traits) => {
  expect(await failures(count, traits, 'distance')).toEqual([]);
});

test.each([
  ['of condition 1e8', 80, { condition: 1e8 }],
  [
    'that is singular and degenerate',
    120,
    { singular: true, degenerate: true, shared: true, simplices: true, condition: 1e4 },
  ],
  [
    'that is degenerate and rescaled',
    80,
    { singular: true, degenerate: true, shared: true, simplices: true, decades: 6 },
  ],
  ['that is only monotone', 80, { monotone: true, singular: true, shared: true, condition: 1e3 }],
])('a random game %s is solved', async (_, count, traits) => {
  expect(await failures(count, traits, 'breach')).toEqual([]);
});
