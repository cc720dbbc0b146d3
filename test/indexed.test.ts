import { solve } from '../packages/library/src/public';
import { randomMarket } from './indexed-games';
import { near, profileOf, seeds } from './methods/run';
import { scratch } from './scratch';

const { path, write } = scratch();

test.each(seeds(Number(process.env.FUZZ_RUNS ?? 12)))(
  'random indexed game %d has the equilibrium of its written-out form',
  async (seed) => {
    const { tables, indexed, writtenOut } = randomMarket(seed);
    for (const [name, text] of Object.entries(tables)) write(name, text);
    const results = [];
    for (const spec of [indexed, writtenOut]) {
      write('game.json', JSON.stringify(spec));
      results.push(await solve(path('game.json'), { inProcess: true }));
    }
    expect(results.map(({ status }) => status)).toEqual(['solved', 'solved']);
    expect(profileOf(results[0])).toEqual(near(profileOf(results[1]), 5));
  },
);
