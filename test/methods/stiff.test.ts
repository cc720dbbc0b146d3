import { deserialize, serialize } from 'node:v8';
import { readGame } from '@kyfan/formats';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { cancelWhen, seededRandom } from '@kyfan/numerics';
import { inProcessPlayers } from '@kyfan/player';
import { writeModel } from '../../tools/models';
import { extend, EXTENSIONS } from '../../tools/models/extensions';
import { scratch } from '../scratch';
import { near, run, seeds } from './run';

const { path, read, write } = scratch();

/** For each extension: a size, and what is the same in every equilibrium. */
const CASES = {
  'demand charge': [{ homes: 4 }, 'c'],
  'ramping cost': [{ horizon: 4 }, 's'],
  'fuel cost': [{ cars: 3, horizon: 20 }, 'u'],
  'soft target': [{ vehicles: 12 }, 'x'],
  'soft deadline': [{ vehicles: 12 }, 'x'],
  'smooth ride': [{ cars: 4, horizon: 30 }, 'u'],
};

function formsOf(name, size = CASES[name][0]) {
  return extend(writeModel(EXTENSIONS[name].model, path('.'), size, 2), EXTENSIONS[name]);
}

function solveFile(file, maxRounds, options = {}) {
  const game = readGame(file);
  return solveGame(game.public, inProcessPlayers(game), resolveSettings({ maxRounds }), { now: () => 0, ...options });
}

test.each(Object.keys(CASES))('a %s takes few rounds, and gives what its lifted form does', async (name) => {
  const [extended, lifted] = formsOf(name);
  const [ours, theirs] = [await solveFile(extended, 70), await solveFile(lifted, 500)];
  const valuesOf = ({ players }) => players.flatMap(({ strategy }) => strategy[CASES[name][1]]);
  expect([ours.status, theirs.status]).toEqual(['solved', 'solved']);
  expect(valuesOf(ours)).toEqual(near(valuesOf(theirs), 4));
});

test('kinks on variables without any curvature take few rounds', async () => {
  writeModel('platoon', path('.'), { cars: 4, horizon: 30 });
  write('fuel.yaml', read('platoon.yaml').replace('effort*u[t]^2', '3*effort*abs(u[t])'));
  expect((await solveFile(path('fuel.yaml'), 100)).status).toBe('solved');
});

test.each([
  ['the corner of a norm', '0.9*sqrt(sum(x[t]^2 for t in hours if t <= 14))', 40],
  ['the edge of a tariff block', 'sum(0.2*abs(x[t] - 0.5) for t in hours if t <= 14)', 18],
])('a price moves freely past vehicles that rest at %s', async (_, term, maxRounds) => {
  writeModel('charging', path('.'), { vehicles: 20 }, 3);
  write('resting.yaml', read('charging.yaml').replace('cost: ', `cost: ${term} + `));
  expect((await solveFile(path('resting.yaml'), maxRounds)).status).toBe('solved');
});

test('a ceiling leaves price takers held back by the price', async () => {
  writeModel('network-cournot', path('.'), { firms: 60, markets: 20 }, 3);
  const stiff = '2*sum(q[m] for m in served)^2 + 2*sum(sin(a[m])*q[m] for m in served)^2';
  write('takers.yaml', read('network-cournot.yaml').replace('cost: ', `takes: [price]\n    cost: ${stiff} + `));
  expect((await solveFile(path('takers.yaml'), 100)).status).toBe('solved');
});

test.each(seeds(3))('the rounds hardly grow with the condition of the own blocks (seed %d)', async (seed) => {
  const roundsAt = async (steepness) => {
    const random = seededRandom(seed + 1);
    const sum = (name) =>
      seeds(50)
        .map((k) => `${random.normal()}*${name}[${k + 1}]`)
        .join(' + ');
    const players = ['a', 'b', 'c'].map((name, i, names) => ({
      name: `player_${name}`,
      variables: { [`${name}[t in steps]`]: { min: -1, max: 1 } },
      cost: `sum(${name}[t]^2 + 0.5*${name}[t]*${names[(i + 1) % 3]}[t] for t in steps) + ${sum(name)} + ${steepness}*((${sum(name)})^2 + (${sum(name)})^2)`,
    }));
    const { status, rounds } = await run({ sets: { steps: '1..50' }, players }, { maxRounds: 100 });
    expect(status).toBe('solved');
    return rounds;
  };
  expect(await roundsAt(100)).toBeLessThan(2.5 * (await roundsAt(0)));
});

test.each([
  ['soft target', 5, ({ factors }) => factors[0].loadings],
  ['fuel cost', 7, ({ cycle }) => cycle.holds.firmness.find((firmness) => firmness > 1)],
  ['soft deadline', 8, ({ cycle }) => cycle.jumps && cycle.ceiling],
])('a game with a %s goes on bit for bit from a saved state', async (name, rounds, learned) => {
  const [file] = formsOf(name);
  let state;
  const whole = await solveFile(file, 70);
  await solveFile(file, rounds, { onState: (get) => (state = get) });
  const resume = deserialize(serialize(state()));
  expect(learned(resume.memory.state.attempt.method)).toBeDefined();
  expect((await solveFile(file, 70, { resume })).players).toEqual(whole.players);
});

test('far from the equilibrium, a certificate with many kinks costs about as much as a few rounds', async () => {
  const [file] = formsOf('ramping cost', { horizon: 12 });
  let [polls, beforeCertificate] = [0, 0];
  const before = cancelWhen(() => ++polls < 0);
  try {
    await solveFile(file, 12, { onProgress: () => void (beforeCertificate = polls) });
  } finally {
    cancelWhen(before);
  }
  expect(polls - beforeCertificate).toBeLessThan(3 * beforeCertificate);
});

test.each(seeds(5).map((k) => 4 * 10 ** (k + 2)))('an exact penalty of %d is met in few rounds', async (steepness) => {
  const players = [
    { name: 'me', variables: { a: {}, b: {} }, cost: `${steepness}*abs(a - 0.5*b - 0.25*c) + (a - 0.7)^2 + (b - 1)^2` },
    { name: 'other', variables: { c: {} }, cost: '(c - 0.1*a - 0.6)^2' },
  ];
  const result = await run({ players }, { maxRounds: 40 });
  const { a, b } = result.players[0].strategy;
  const { c } = result.players[1].strategy;
  expect(result.status).toBe('solved');
  expect([a - 0.5 * b - 0.25 * c, a - 0.7 + 2 * (b - 1), c - 0.1 * a - 0.6]).toEqual(near([0, 0, 0]));
});
