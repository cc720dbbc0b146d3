import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openGameFromSpec, readPlayerFile, writeSplit } from '../index';
import { compileCost } from './own-formula';

const folder = mkdtempSync(join(tmpdir(), 'kyfan-open-'));
afterAll(() => rmSync(folder, { recursive: true }));

const variables = { 'x[t in hours]': { min: 0 } };
const game = openGameFromSpec({
  sets: { hours: '1..2' },
  parameters: { top: 'inf' },
  aggregates: { 'price[t in hours]': 'sqrt(t + sum(x[t]^2))' },
  players: [
    { name: 'depot', open: true, reads: ['price', 'taxis.x'], variables },
    { name: 'taxis', parameters: { c: 7.125 }, variables, cost: 'c*x[1]' },
  ],
});
const [depot, taxis] = writeSplit(game, join(folder, 'run')).players;

function costFile(text) {
  writeFileSync(join(folder, 'mine.yaml'), text);
  return { costFile: join(folder, 'mine.yaml') };
}

test("a cost file with a table is read against the seat's file, which holds nothing of a rival's cost", () => {
  writeFileSync(join(folder, 'wear.csv'), 'hour,wear\n1,3\n2,5\n3,9\n');
  const payoff = 'sum(price[t]*taxis.x[t] - wear[t]*x[t]^2 for t in hours)';
  const { seat } = readPlayerFile(
    depot,
    costFile(`parameters:\n  wear[t in hours]: { from: wear.csv }\npayoff: ${payoff}`),
  );
  expect(seat.cost).toEqual(
    compileCost(game.public.players[0], game.names[0], { parameters: { 'wear[t in hours]': [3, 5] }, payoff }),
  );
  expect(seat.player.maximizes).toBe(true);
  expect(readFileSync(depot, 'utf8')).not.toContain('7.125');
});

test("a function's gradient takes in the player's own effect on an aggregate", () => {
  const value = (_, { price, x }) => price[0] * x[0];
  const { cost } = readPlayerFile(depot, {
    cost: { value, gradient: (_, { price, x }) => ({ x: [price[0], 0], price: [x[0], 0] }) },
  }).seat;
  const [own, inputs, out] = [Float64Array.of(3, 0), Float64Array.of(0, 0, 15, 0), new Float64Array(6)];
  expect(cost.value(own, inputs)).toBe(15);
  cost.gradient(own, inputs, out);
  expect([...out]).toEqual([5 + 9 / 5, 0, 0, 0, 0.3, 0].map((slope) => expect.closeTo(slope, 12)));

  const forgetful = readPlayerFile(depot, { cost: { value, gradient: () => ({ x: [0, 0] }) } }).seat.cost;
  forgetful.value(own, inputs);
  expect(() => forgetful.gradient(own, inputs, out)).toThrow('without 2 numbers for "price"');
});

test.each([
  ['parameters: { a: 1 }\ncost: a*x[1] + prize[1]', /mine.yaml:2:16: unknown name "prize"; did you mean "price"/],
  ['parameters: { a: b }\ncost: x[1]', /mine.yaml:1:18: unknown name "b"/],
  ['costs: x[1]', /mine.yaml:1:1: .*did you mean "cost"/],
  ['parameters: { a: 1 }', /give a "cost" or a "payoff"/],
  ['cost: x[1]\nformat: 2', /mine.yaml:2:9: .*upgrade kyfan/],
  ['players: []', /not a cost file/],
  ['', /not a cost file/],
])('the cost file %j is refused at its place', (text, message) =>
  expect(() => readPlayerFile(depot, costFile(text))).toThrow(message),
);

test('an open seat needs a cost, and no other takes one', () => {
  expect(() => readPlayerFile(depot)).toThrow('needs a cost of your own');
  expect(() => readPlayerFile(taxis, costFile('cost: x[1]'))).toThrow('is not open');
});

test('a function that takes its argument for a number is told how to name it', () => {
  const { cost } = readPlayerFile(depot, { cost: (x) => x * x }).seat;
  expect(() => cost.value(new Float64Array(2), new Float64Array(4))).toThrow('write ({ x }) => …');
});
