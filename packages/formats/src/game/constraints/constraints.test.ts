import { smoothFunction } from '@kyfan/game';
import { refusal } from '../../../fixtures/games';
import { folder, saved } from '../../../fixtures/saved';
import { gameFromSpec } from '../read-game';

function build(shared, constraints = []) {
  const players = [
    { name: 'north', parameters: { k: 3 }, variables: { x: { min: 0 }, w: {} }, cost: 'x', constraints },
    { name: 'south', variables: { y: { min: 0 } }, cost: 'y' },
  ];
  return gameFromSpec({ parameters: { one: 1, none: 0 }, aggregates: { T: 'x + y' }, players, shared }).public;
}

/** The coefficients of x, w and y, then the constant. */
function row({ g }) {
  expect(g.terms).toEqual([]);
  return [...[0, 1, 2].map((k) => g.coefficient[g.index.indexOf(k)] ?? 0), g.constant];
}

test.each([
  ['(40 - 0.5*(x + w)) - (35 - y/4) <= 1', [[-0.5, -0.5, 0.25, 4]]],
  ['k*x^one + none*y^2 + sqrt(4)*T >= -(w - 2)', [[-5, -1, -2, 2]]],
  ['2*(T - y) == 3', [[2, 0, 0, -3]]],
  [
    '0 <= y <= 5',
    [
      [0, 0, -1, 0],
      [0, 0, 1, -5],
    ],
  ],
  [
    'abs(x - y) <= 1',
    [
      [1, 0, -1, -1],
      [-1, 0, 1, -1],
    ],
  ],
  [
    '2*max(x, w, y) <= 4',
    [
      [2, 0, 0, -4],
      [0, 2, 0, -4],
      [0, 0, 2, -4],
    ],
  ],
  [
    'min(x, y) >= max(1, 2)',
    [
      [-1, 0, 0, 2],
      [0, 0, -1, 2],
    ],
  ],
  [
    'sum(abs(y)) <= 1',
    [
      [0, 0, 1, -1],
      [0, 0, -1, -1],
    ],
  ],
  ['x <= inf', [[0, 0, 0, -1]]],
  [
    { blocks: { south: [[2]], north: [[1, 0]] }, min: 1, max: [4] },
    [
      [-1, 0, -2, 1],
      [1, 0, 2, -4],
    ],
  ],
])('%j is linear', (constraint, rows) => expect(build([constraint]).shared.map(row)).toEqual(rows));

test('links of a chain have rows of their own, and pieces of a kink do not', () => {
  const { shared } = build(['1 <= x <= 2', 'abs(y) <= 1', { blocks: { south: [[1]] }, equals: 1 }]);
  expect(shared.map(({ name, row, equality }) => [name, row, equality])).toEqual([
    ['c1', 0, false],
    ['c1', 1, false],
    ['c2', undefined, false],
    ['c2', undefined, false],
    ['c3', 0, true],
  ]);
});

test('a nonlinear constraint is split into small terms', () => {
  const [{ g }] = build(['2*(x^2 + exp(w)) + y <= log(1 + T)']).shared;
  expect(g.terms.map(({ variables }) => variables).sort()).toEqual([[0], [0, 2], [1]]);
  expect(smoothFunction(g).value([1, 2, 3])).toBeCloseTo(2 * (1 + Math.exp(2)) + 3 - Math.log(5), 12);
});

test('an own constraint is named for its player, and counts its own coordinates', () => {
  const [constraint] = build([], ['north.x + w <= k']).players[0].constraints;
  expect([constraint.name, row(constraint)]).toEqual(['north: north.x + w <= k', [1, 1, 0, -3]]);
});

test.each([
  ['x*y == 1', 'nonlinear equality'],
  ['abs(x) == 1', 'nonlinear equality'],
  ['x^2 + y^2 >= 1', 'not convex'],
  ['abs(w) >= 1', 'not convex'],
  ['max(w, 0)^2 <= 1', 'variable of its own'],
  [`${Array.from({ length: 9 }, (_, k) => `abs(w - ${k})`).join(' + ')} <= 99`, 'smooth rows'],
  ['x - x >= 1', 'can never hold'],
  [{ blocks: { south: [[1]] } }, 'needs "max"'],
  [{ blocks: { south: [[1]] }, max: [1, 2] }, 'needs 1 entry'],
])('%j is refused', (constraint, message) => expect(refusal(() => build([constraint])).message).toContain(message));

test("a table's rows share their terms' formulas, and a late row that is not convex is found", () => {
  const read = (last) => {
    saved(`name,d\n${Array.from({ length: 400 }, (_, k) => `f${k},${k % 3}`).join('\n')}\nlast,${last}\n`, 'rows.csv');
    const players = [{ from: 'rows.csv', variables: { q: {} }, cost: 'q', constraints: 'd*q^2 + q <= 1' }];
    return gameFromSpec({ players, shared: ['sum(d^2*q^2) <= 9'] }, { folder }).public;
  };
  const { players, shared } = read(5);
  expect(players[0].constraints[0].g.terms).toEqual([]);
  expect(players[400].constraints[0].g.terms).toMatchObject([{ variables: [0], parameters: [5] }]);
  expect(new Set(shared[0].g.terms.map(({ formula }) => formula)).size).toBe(1);
  expect(() => read(-5)).toThrow(/"last" \(rows.csv, line 402\) is not convex/);
});
