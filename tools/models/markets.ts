import { between, named, rounded, upTo, type Model } from './model';

export const networkCournot: Model<{ firms: number; markets: number }> = {
  sizes: { example: { firms: 5, markets: 4 }, large: { firms: 2000, markets: 500 } },
  tables(size, random) {
    const firms = named(size.firms, 'firm', ['alder', 'birch', 'cedar', 'elm', 'fir']);
    const markets = named(size.markets, 'market', ['north', 'east', 'south', 'west']);
    // A firm serves its home market, and up to two others.
    const edges = firms.flatMap((firm, i) => {
      const others = upTo(2).map(() => Math.floor(size.markets * random.uniform()));
      const served = [...new Set([i % size.markets, ...others])].sort((a, b) => a - b);
      return served.map((m) => [firm, markets[m], between(random, 8, 16, 0), between(random, 2, 8, 1)]);
    });
    return {
      firms: [['name', 'quad'], ...firms.map((name) => [name, between(random, 0.1, 0.4)])],
      markets: [
        ['market', 'a', 'b', 'cap'],
        ...markets.map((name) => [
          name,
          between(random, 30, 50, 0),
          between(random, 1, 2, 1),
          between(random, 10, 18, 0),
        ]),
      ],
      edges: [['firm', 'market', 'top', 'unit'], ...edges],
    };
  },
};

export const capacity: Model<{ firms: number; scenarios: number }> = {
  sizes: { example: { firms: 3, scenarios: 8 }, large: { firms: 5, scenarios: 2000 } },
  tables: ({ firms, scenarios }, random) => ({
    // The dearer a plant is to build, the cheaper it is to run.
    firms: [
      ['name', 'build', 'unit'],
      ...named(firms, 'firm', ['hydro', 'coal', 'gas']).map((name, i) => [
        name,
        rounded(24 - (27 * i) / firms),
        rounded(4 + (36 * i) / firms),
      ]),
    ],
    scenarios: [
      ['scenario', 'chance', 'a', 'b'],
      ...upTo(scenarios).map((s) => [s, 1 / scenarios, rounded(40 + (120 * (s - random.uniform())) / scenarios, 1), 1]),
    ],
  }),
};
