import { costAt, viewAt } from '../../../fixtures/games';
import { folder, saved } from '../../../fixtures/saved';
import { gameFromSpec } from '../read-game';

const X = [1, 2, 3, 4, 5];

function build(objective) {
  saved('name,c\na,10\nb,20\n', 'firms.csv');
  const players = [
    { name: 'north', variables: { x: { size: 2 } }, cost: 'x[1]' },
    { from: 'firms.csv', variables: { q: {} }, ...objective },
    { name: 'south', variables: { y: {} }, cost: 'y' },
  ];
  return gameFromSpec({ parameters: { k: 7 }, aggregates: { S: 'sum(c*q^2)', P: '100 - 2*S' }, players }, { folder });
}

const FORMULA = 'c*q*P + k*south.y*x[2]';
const value = (v, { x }) => v.c * v.q * v.P + v.k * v['south.y'] * x[1];

test.each([
  ['a plain function', value, [0, 1, 2, 4]],
  ['one that lists its reads', { reads: ['P', 'south.y', 'x'], value }, [0, 1, 4, 5]],
])('%s sees what the formula sees', (_, cost, reads) => {
  const [game, reference] = [build({ cost }), build({ cost: FORMULA })];
  expect(game.public.players[2].reads).toEqual(reads);
  for (const index of [1, 2]) expect(costAt(game, index, X, [6])).toBe(costAt(reference, index, X, [6]));
});

test('partial derivatives by name become derivatives by coordinate and input', () => {
  const gradient = (v, { x }) => ({ q: v.c * v.P, P: v.c * v.q, 'south.y': v.k * x[1], x: [0, v.k * v['south.y']] });
  const game = build({ payoff: { reads: ['P', 'south.y', 'x'], value, gradient } });
  const { own, inputs } = viewAt(game, 2, X);
  const out = new Float64Array(5).fill(9);
  game.costs[2].gradient(own, inputs, out);
  // With c = 20 and q = 4: P = −720, and P changes by −2·2cq for each unit of q.
  expect([...out]).toEqual([-(20 * -720 + 80 * -320), 0, -35, -14, 160]);
});

test.each([
  [(v) => v.qq, 'did you mean "q"'],
  [(v) => v.x, 'second argument'],
  [(q) => q ** 2, 'write ({ q }) =>'],
  [() => undefined, 'must return a number'],
  [{ reads: [], value: (v) => v.y }, 'not in its "reads"'],
])('a mistake in function %# is named', (cost, message) =>
  expect(() => costAt(build({ cost }), 1, X)).toThrow(message),
);

test('a gradient must cover all that is read', () => {
  const game = build({ cost: { reads: ['P'], value: (v) => v.q * v.P, gradient: (v) => ({ q: v.P }) } });
  expect(() => game.costs[1].gradient([1], [1], new Float64Array(2))).toThrow('without a number for "P"');
});
