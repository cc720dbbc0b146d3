import { Evaluator } from '@kyfan/formula';
import { seededRandom } from '@kyfan/numerics';
import { gameFromSpec, openGameFromSpec } from '../game/read-game';
import { compileCost } from './own-formula';

const game = (north) => ({
  sets: { hours: '1..3', kinds: ['coal', 'wind'] },
  parameters: { demand: 100, 'tariff[t in hours]': '2*t', 'secret[i in players]': [7.25, 8.25] },
  aggregates: { 'load[t in hours]': 'sum(x[t])', 'price[t in hours]': 'demand - load[t]^1.5', smoke: 'sum(e*y^2)' },
  players: [
    {
      name: 'north',
      parameters: { e: 3 },
      variables: { 'x[t in hours]': { min: 0 }, 'z[k in kinds, t in hours if t > 1]': {}, y: {} },
      expressions: { total: 'sum(x[t] for t in hours)' },
      ...north,
    },
    { name: 'south', parameters: { e: 5, c: 9.75 }, variables: { 'x[t in hours]': {}, y: {} }, cost: 'c*y^2' },
  ],
});

function brought(north, spec) {
  const {
    public: { players },
    names,
  } = openGameFromSpec(game({ open: true, ...north }));
  return compileCost(players[0], names[0], spec);
}

function valueOf(formula, slots) {
  const evaluator = new Evaluator(formula);
  evaluator.slots.set(slots.slice(0, formula.slots));
  return evaluator.value();
}

test.each([
  [{}, 'sum(price[t]*x[t] for t in hours) + smoke*y/demand + e*total^2'],
  [{ takes: ['price'] }, 'sum(price[t]*x[t] + load[t]^2 for t in hours)'],
  [{ reads: ['tariff', 'south.x'] }, 'sum((tariff[t] - south.x[t])*x[t] for t in hours if tariff[t] > 2)'],
  [{}, 'y*south.y - y*sum( y ) + z[wind, 3]*max(z[k, 2] for k in kinds)'],
])('with %j, the cost %s is the same from its owner as from the game file', (north, cost) => {
  const written = gameFromSpec(game({ open: true, ...north, cost })).costs[0];
  const own = brought({ ...north, cost }, { cost });
  const random = seededRandom(1);
  const slots = Array.from({ length: own.formula.slots }, () => random.uniform());
  expect(valueOf(own.formula, slots)).toBeCloseTo(valueOf(written.formula, slots), 10);
  for (const { input, formula } of written.shares) {
    const share = own.shares.find((each) => each.input === input);
    expect(valueOf(share.formula, slots)).toBeCloseTo(valueOf(formula, slots), 10);
  }
});

test("a seat has the game's plain names, and none of its rivals' data", () => {
  const { names, costs } = openGameFromSpec(game({ open: true }));
  expect([costs[0], names[1]]).toEqual([undefined, undefined]);
  expect(names[0].names.map(({ name }) => name)).toEqual([
    'x',
    'z',
    'y',
    'e',
    'total',
    'load',
    'price',
    'smoke',
    'demand',
  ]);
  const named = openGameFromSpec(game({ open: true, cost: 'secret[self]*y' })).names[0];
  expect(JSON.stringify([names[0], named])).not.toMatch(/8\.25|9\.75/);
  expect(openGameFromSpec(game({ open: true, reads: 'smoke' })).public.players[0].reads).toHaveLength(1);
});

test("the owner's parameters hide the game's", () => {
  const { formula } = brought({}, { parameters: { e: 4, demand: '2*e' }, payoff: 'demand*x[1]' });
  expect(valueOf(formula, [1])).toBe(-8);
});

test.each([
  [{ cost: 'prise[1]*y' }, 'did you mean "price"'],
  [{ cost: 'tariff[1]*y' }, 'unknown name "tariff"'],
  [{ cost: 'south.y*y' }, 'unknown player "south"'],
  [{ cost: 'price[4]*y' }, '4 is not in 1, 2, 3'],
  [{ cost: 'z[coal, 1]' }, 'does not exist'],
  [{ cost: 'y*sum(y)' }, 'adds over the players'],
  [{ cost: 'sum(j.y for j in players)' }, 'cannot go through all players'],
  [{ cost: 'y', payoff: 'y' }, 'but not both'],
  [{ cost: 'y', parameters: { y: 1 } }, '"y" is both'],
])('the cost %j is refused', (spec, reason) => expect(() => brought({}, spec)).toThrow(reason));

test.each([
  [{ open: true }, '"north" is open, and has no cost'],
  [{ cost: 'y', reads: ['smoke'] }, 'add "open: true"'],
  [{ open: true, reads: ['smok'] }, 'did you mean "smoke"'],
  [{ open: true, reads: ['south.c'] }, 'is private to "south"'],
  [{ open: true, reads: ['load[1]'] }, 'lists whole names'],
])('the player %j is refused', (north, reason) => expect(() => gameFromSpec(game(north))).toThrow(reason));
