import { readGame } from '@kyfan/formats';
import { checkFeasible } from '@kyfan/methods';
import { cancelWhen } from '@kyfan/numerics';
import { writeModel } from '../../tools/models';
import { scratch } from '../scratch';
import { near, run } from './run';

const { path, read, write } = scratch();

/** Two cars behind a lorry that starts at `origin`. Their accelerations die away, while their positions stay large. */
function platoon(origin, horizon = 100) {
  const car = (name, ahead, start) => ({
    name,
    variables: { 'p[t in steps]': {}, 'v[t in steps]': {}, 'u[t in steps]': { min: -4, max: 2 } },
    cost: `sum((${ahead} - p[t] - 12)^2 + (v[t] - 15)^2 + u[t]^2 for t in steps)`,
    constraints: [
      `p[t] == if(t == 1, ${start} + 3, p[t - 1] + 0.2*v[t - 1]) + 0.02*u[t] for t in steps`,
      'v[t] == if(t == 1, 15, v[t - 1]) + 0.2*u[t] for t in steps',
    ],
  });
  const players = [car('first', `${origin} + 3*t`, origin - 13), car('second', 'first.p[t]', origin - 26)];
  return { sets: { steps: `1..${horizon}` }, players };
}

test('small variables that equalities tie to large ones are solved as far as rounding lets them be', async () => {
  const [here, far] = await Promise.all([0, 1e6].map((origin) => run(platoon(origin), { maxRounds: 50 })));
  const accelerations = ({ players }) => players.flatMap(({ strategy }) => strategy.u);
  expect([here.status, far.status]).toEqual(['solved', 'solved']);
  expect(accelerations(far)).toEqual(near(accelerations(here)));
});

test('a start from a shorter horizon keeps its plan, and the new steps follow on', async () => {
  const start = await run(platoon(0, 40));
  const begun = await run(platoon(0, 41), { maxRounds: 2 }, { start });
  const [before, after] = [start, begun].map(({ players }) => players[0].strategy.p);
  expect(after[39] / before[39]).toBeCloseTo(1, 1);
  expect(after[40]).toBeGreaterThan(after[39]);
});

test.each([
  ['3*t', 0],
  ['3*t', 0.001],
  ['3*t - 30 + 1e-9', 1e-9],
])('a start that drives a platoon together, at p = %s and u = %d, is made feasible in few steps', (p, u) => {
  writeModel('platoon', path('.'), { horizon: 100 });
  const cars = [1, 2, 3, 4, 5, 6, 7, 8].map((k) => `car${k},${k},car${k - 1},${-12.5 * k},${15 + Math.sin(k)},20,1,1`);
  write('platoon-cars.csv', ['name,place,ahead,p0,v0,speed,keep,effort', ...cars].join('\n'));
  const text = read('platoon.yaml');
  write('started.yaml', text.replace('{}', `{ start: ${p} }`).replace('max: 2', `max: 2, start: ${u}`));
  const [plain, started] = ['platoon.yaml', 'started.yaml'].map((file) => {
    const game = readGame(path(file)).public;
    let polls = 0;
    const before = cancelWhen(() => ++polls > 30_000);
    try {
      checkFeasible(game);
    } finally {
      cancelWhen(before);
    }
    return polls;
  });
  expect(started).toBeLessThan(2 * plain);
});

test('a kink in the cost of selling does not slow the stores behind it', async () => {
  const firm = (name, unit, ramp) => ({
    name,
    variables: {
      'sold[t in hours]': { min: 0, max: 20 },
      'made[t in hours]': { min: 0, max: 6 },
      'stock[t in hours]': { min: 0, max: 5 },
    },
    cost: `sum(${unit}*made[t] - price[t]*sold[t] + ${ramp}*max(0, sold[t] - 3) for t in hours)`,
    constraints: ['stock[t] == if(t == 1, 2, 0.99*stock[t - 1]) + made[t] - sold[t] for t in hours'],
  });
  const game = {
    sets: { hours: '1..8' },
    aggregates: { 'price[t in hours]': '30 + 5*t - sum(sold[t])' },
    players: [firm('a', 1.3, 4), firm('b', 2.9, 11), firm('c', 4.4, 7), firm('d', 3.6, 17)],
    shared: { 'cap[t in hours]': 'sum(sold[t]) <= 14' },
  };
  expect((await run(game, { maxRounds: 150 })).status).toBe('solved');
});
