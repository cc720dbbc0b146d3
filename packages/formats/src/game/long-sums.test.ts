import { smoothFunction } from '@kyfan/game';
import { seededRandom } from '@kyfan/numerics';
import { costAt, refusal } from '../../fixtures/games';
import { folder, saved } from '../../fixtures/saved';
import { gameFromSpec } from './read-game';

const [USERS, HOURS] = [12, 3].map((count) => [...Array(count).keys()]);
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Gains with zeros and repeats, in a shuffled table. */
function gains(random, keep = () => true) {
  const gain = USERS.map(() => USERS.map(() => random.integer(4) / 2));
  const lines = USERS.flatMap((i) => USERS.map((j) => [random.uniform(), `u${i},u${j},${gain[i][j]}`]));
  const rows = lines.sort(([a], [b]) => a - b).map(([, line]) => line);
  saved(['i,j,gain', ...rows.filter(keep)].join('\n'), 'gains.csv');
  saved(['name', ...USERS.map((i) => `u${i}`)].join('\n'), 'users.csv');
  return gain;
}

const build = (cost) =>
  gameFromSpec(
    {
      sets: { hours: '1..3' },
      parameters: { 'gain[i in players, j in players]': { from: 'gains.csv' } },
      players: [{ from: 'users.csv', variables: { 'x[t in hours]': {} }, cost }],
      shared: { 'heard[i in players, t in hours]': 'sum(gain[i, j]*j.x[t] for j in players) <= 1' },
    },
    { folder },
  );

test.each([1, 2, 3])('long sums of products have the value of their terms, for seed %i', (seed) => {
  const random = seededRandom(seed);
  const gain = gains(random);
  const x = USERS.map(() => HOURS.map(() => random.normal()));
  const heard = (weight, t) => sum(USERS.map((j) => weight(j) * x[j][t]));
  const game = build(
    'sum(t*sum(gain[self, j]*j.x[t] for j in players)^2 + sum(j.x[t]*gain[j, self] for j in players) for t in hours)',
  );
  for (const i of USERS) {
    const expected = sum(HOURS.map((t) => (t + 1) * heard((j) => gain[i][j], t) ** 2 + heard((j) => gain[j][i], t)));
    expect(costAt(game, i, x.flat())).toBeCloseTo(expected, 9);
  }
  expect(game.public.shared.map(({ g }) => smoothFunction(g).value(x.flat()))).toEqual(
    USERS.flatMap((i) => HOURS.map((t) => expect.closeTo(heard((j) => gain[i][j], t) - 1, 9))),
  );
});

test('an entry that is missing in the middle of a long sum is named', () => {
  gains(seededRandom(1), (line) => !line.startsWith('u4,u7,'));
  expect(refusal(() => build('sum(x[t]^2 for t in hours)')).message).toMatch(/gain.*u4.*u7/);
});

test.each([1, 2, 3])('a long table with many like labels gives each entry its own number (seed %d)', (seed) => {
  const random = seededRandom(seed);
  const word = (k) => k.toString(3).replaceAll('0', 'a').replaceAll('1', 'b').replaceAll('2', 'ab') + '_'.repeat(k % 2);
  const words = [...new Set(Array.from({ length: 60 }, (_, k) => word(k)))];
  const entries = words.flatMap((w) =>
    HOURS.map((t) => ({ w, t, weight: random.integer(1000), at: random.uniform() })),
  );
  const written = (label) => [label, `"${label}"`, ` ${label} `][random.integer(3)];
  const rows = entries.toSorted((a, b) => a.at - b.at).map(({ w, t, weight }) => [written(w), written(t + 1), weight]);
  saved(['word,hour,weight', ...rows].join('\n'), 'weights.csv');
  const game = gameFromSpec(
    {
      sets: { words, hours: '1..3' },
      parameters: { 'weight[w in words, t in hours]': { from: 'weights.csv' } },
      players: [{ name: 'a', variables: { 'x[w in words, t in hours]': { min: 0, max: 'weight[w, t]' } }, cost: 0 }],
    },
    { folder },
  );
  expect(game.public.players[0].upper).toEqual(entries.map(({ weight }) => weight));
});
