// What docs/gallery.md says of each answer. The conditions for an equilibrium are worked out here from the tables.
// The figures of batteries, power-market and platoon agree with SciPy's SLSQP on a potential or on each best response.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { solve } from '../packages/library/src/public';
import { MODELS, writeModel, type ModelName } from '../tools/models';
import { ROOT, scratch } from './scratch';

const { path, read, write, run } = scratch();
const bundled = (file: string) => readFileSync(join(ROOT, 'examples', file), 'utf8');
const table = (name: string) => parse(bundled(`${name}.csv`), { columns: true, cast: true });
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
/** The positions, counted from 1, at which something is positive. */
const positive = (values: number[]) => values.flatMap((value, k) => (value > 1e-6 ? k + 1 : []));

async function solved(name: string, { takers = false } = {}) {
  const text = bundled(`${name}.yaml`).replaceAll('from: ', `from: ${join(ROOT, 'examples')}/`);
  write('game.yaml', takers ? text.replace('# takes', 'takes') : text);
  const onWarning = jest.fn();
  const result = await solve(path('game.yaml'), { inProcess: true, onWarning });
  expect([result.status, onWarning.mock.calls]).toEqual(['solved', []]);
  return result;
}

/** With a fixed total, nothing is gained by moving some from where it is used to where there is room. */
function expectLevel(amounts: number[], marginal: number[], hasRoom: (k: number) => boolean = () => true) {
  const dearest = Math.max(...marginal.filter((_, k) => amounts[k] > 1e-6));
  expect(dearest).toBeLessThan(Math.min(...marginal.filter((_, k) => hasRoom(k))) + 1e-6);
}

test('the gallery prints the bundled games, whose tables are those of their generators', () => {
  const page = readFileSync(join(ROOT, 'docs/gallery.md'), 'utf8');
  for (const name of [...Object.keys(MODELS), 'exchange'])
    expect(page).toContain(bundled(`${name}.yaml`).replace(/^(#.*\n)+/, ''));
  for (const name of Object.keys(MODELS)) writeModel(name as ModelName, path('made'));
  for (const file of readdirSync(path('made'))) expect(read(`made/${file}`)).toBe(bundled(file));
});

test('kyfan example writes a game with its tables', () => {
  expect(run('example charging').stdout).toContain('charging.yaml, charging-hours.csv and charging-vehicles.csv');
  expect(read('charging-hours.csv')).toBe(bundled('charging-hours.csv'));
});

test('vehicles fill the valley, much as takers do', async () => {
  const { players, prices, aggregates } = await solved('charging');
  const base = table('charging-hours').map((hour) => hour.base);
  const demand = base.map((kW, t) => kW + sum(players.map(({ strategy }) => strategy.x[t])) / 50);
  table('charging-vehicles').forEach(({ arrive, leave, rate, energy }, i) => {
    const { x } = players[i].strategy;
    const marginal = demand.map(
      (kW, t) => 0.15 * (kW / 12) ** 1.5 * (1 + (1.5 * x[t]) / 50 / kW) + 0.002 * x[t] + prices.grid[t],
    );
    expectLevel(x, marginal, (t) => arrive <= t + 1 && t + 1 <= leave && x[t] < rate - 1e-6);
    expect([sum(x), arrive <= 10]).toEqual([expect.closeTo(energy, 6), true]);
  });
  expect([positive(aggregates.load)[0], positive(prices.grid)]).toEqual([11, [14, 15, 16, 17]]);
  expect([...aggregates.load.slice(13, 17), Math.max(...prices.grid)]).toEqual(near([100, 100, 100, 100, 0.012], 3));
  const takers = await solved('charging', { takers: true });
  expect(Math.max(...aggregates.load.map((load, t) => Math.abs(load - takers.aggregates.load[t])))).toBeCloseTo(
    0.74,
    1,
  );
});

test('batteries flatten the demand', async () => {
  const { prices, aggregates } = await solved('batteries');
  const demand = table('batteries-hours').map(({ base }, t) => base + aggregates.intake[t] / 3);
  expect([Math.max(...demand), Math.min(...demand)]).toEqual(near([8.888834, 6.01]));
  expect(positive(prices.grid)).toEqual([15, 16, 17]);
});

test("each firm's marginal profit in a market is that of its capacity", async () => {
  const { players, prices, aggregates } = await solved('network-cournot');
  const [markets, firms] = [table('network-cournot-markets'), table('network-cournot-firms')];
  for (const { firm, market, top, unit } of table('network-cournot-edges')) {
    const [i, m] = [firms.findIndex(({ name }) => name === firm), markets.findIndex((row) => row.market === market)];
    const { strategy, indices } = players[i];
    const q = strategy.q[indices.q.m.indexOf(market)];
    const gain = markets[m].a - markets[m].b * (aggregates.sold[m] + q) - unit - 2 * firms[i].quad * sum(strategy.q);
    expect(Math.min(top, Math.max(0, q + gain - prices.capacity[m]))).toBeCloseTo(q, 5);
  }
  expect([...prices.capacity, ...aggregates.sold]).toEqual(near([0.03, 0, 6.12, 0, 17, 10.6, 15, 9], 2));
});

test('a full line parts the prices', async () => {
  const { aggregates } = await solved('power-market');
  const prices = (t: number) => [0, 8, 16].map((bus) => aggregates.price[bus + t]);
  const spread = Array.from({ length: 8 }, (_, t) => Math.max(...prices(t)) - Math.min(...prices(t)));
  expect(positive(spread)).toEqual([4, 5, 6, 7]);
  expect([...prices(4), ...aggregates.flow.slice(3, 7)]).toEqual(near([56.800127, 52.3296, 50.803733, 69, 69, 69, 69]));
  expect(positive(aggregates.made.slice(16))).toEqual([5, 6, 13, 14]);
});

test.each([
  [false, 7268],
  [true, 6768],
])('trips take the routes that are shortest to their owners (takers: %s)', async (takers, total) => {
  const { players } = await solved('traffic', { takers });
  const links = table('traffic-links');
  const flow = links.map((_, e) => sum(players.map(({ strategy }) => strategy.x[e])));
  const delay = links.map(({ free, capacity }, e) => free * (1 + 0.15 * (flow[e] / capacity) ** 4));
  for (const {
    strategy: { x },
    indices,
  } of players) {
    const length = links.map(({ free }, e) => delay[e] + (takers ? 0 : (4 * (delay[e] - free) * x[e]) / flow[e]));
    const distance = { [indices.x.o[0]]: 0 };
    for (let pass = 0; pass < 7; pass++) {
      links.forEach(
        ({ tail, head }, e) => (distance[head] = Math.min(distance[head] ?? 1e9, (distance[tail] ?? 1e9) + length[e])),
      );
    }
    const detours = links.map(({ tail, head }, e) => x[e] * (distance[tail] + length[e] - distance[head]));
    expect(sum(detours)).toBeCloseTo(0, 3);
  }
  expect(sum(flow.map((each, e) => each * delay[e]))).toBeCloseTo(total, 0);
});

test('the first car gives way', async () => {
  const { players, prices } = await solved('platoon');
  expect(players.map(({ strategy }) => strategy.v[19])).toEqual(near([17.768407, 18.964225, 20.396088]));
  expect([1, 2].map((i) => players[i - 1].strategy.p[19] - players[i].strategy.p[19])).toEqual(near([10, 10]));
  expect(positive(prices.spacing)).toEqual([20, 40]);
});

test('each link fills its channels to one level', async () => {
  const { players } = await solved('power-control');
  const [channels, gains] = [table('power-control-channels'), table('power-control-gains')];
  const powers = players.map(({ strategy }) => strategy.p);
  powers.forEach((own, i) => {
    const gain = (j: number, k: number) => gains[24 * i + 8 * j + k].gain;
    expectLevel(
      own,
      channels.map(({ noise }, k) => (noise + sum(powers.map((p, j) => gain(j, k) * p[k]))) / gain(i, k)),
    );
    expect(sum(own)).toBeCloseTo(8, 6);
  });
  expect(channels.filter((_, k) => powers.every((p) => p[k] > 1e-6))).toHaveLength(2);
});

test('capacity is built until its expected worth is its cost', async () => {
  const { players } = await solved('capacity');
  const scenarios = table('capacity-scenarios');
  const full = table('capacity-firms').map(({ build, unit }, i) => {
    const { k, q } = players[i].strategy;
    const gain = scenarios.map(({ a }, s) => a - sum(players.map(({ strategy }) => strategy.q[s])) - q[s] - unit);
    expect(q).toEqual(near(gain.map((each, s) => Math.min(k, Math.max(0, q[s] + each)))));
    expect(sum(gain.map((each) => Math.max(0, each))) / 8).toBeCloseTo(build, 5);
    return positive(gain).length;
  });
  expect(full).toEqual([7, 5, 2]);
  expect([players[2].strategy.k, positive(players[2].strategy.q)[0]]).toEqual(near([28.5, 3], 1));
});

test('the exchange economy has the prices that clear its markets', async () => {
  const { players } = await solved('exchange');
  expect(players.flatMap(({ strategy }) => strategy.x ?? strategy.p)).toEqual(
    near([3, 4, 1, 6, 2, 1, 3, 2, 2, 2 / 11, 3 / 11, 6 / 11]),
  );
  expect(players.flatMap(({ multipliers = {} }) => Object.values(multipliers))).toEqual(
    near([11 / 24, 11 / 24, 11 / 24]),
  );
});
