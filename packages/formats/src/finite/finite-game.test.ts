import type { TableCost } from '@kyfan/game';
import { saved } from '../../fixtures/saved';
import { asPairwise, matrixGame } from './finite-game';

test('a matrix holds what column pays to row', () => {
  const game = matrixGame(saved(',L,M,R\nup,1,2,0\ndown,4,5,6', 'duel.csv'));
  const mix = (...labels: string[]) => [{ name: 'mix', size: labels.length, vector: true, simplex: true, labels }];
  expect(game.public).toMatchObject({
    name: 'duel',
    dimension: 5,
    players: [
      { name: 'row', variables: mix('up', 'down'), offset: 0, reads: [2, 3, 4], maximizes: true },
      { name: 'column', variables: mix('L', 'M', 'R'), offset: 2, reads: [0, 1], maximizes: true },
    ],
  });
  expect(game.costs).toMatchObject([
    { blocks: [{ input: 0, matrix: { rows: 2, columns: 3, entries: Float64Array.of(-1, -2, 0, -4, -5, -6) } }] },
    { blocks: [{ input: 0, matrix: { rows: 3, columns: 2, entries: Float64Array.of(1, 4, 2, 5, 0, 6) } }] },
  ]);
});

test("a pair holds row's payoff and then column's", () => {
  expect(matrixGame(saved('(1,7) (2,8) (0,9)\n(4,-1) (5,-2) (6,-3)')).costs).toMatchObject([
    { blocks: [{ matrix: { rows: 2, entries: Float64Array.of(-1, -2, 0, -4, -5, -6) } }] },
    { blocks: [{ matrix: { rows: 3, entries: Float64Array.of(-7, 1, -8, 2, -9, 3) } }] },
  ]);
});

test("a players' table that is given as the game gets a warning", () => {
  const onWarning = jest.fn();
  matrixGame(saved('strategy,L,R\nup,4,1\ndown,2,3', 'duel.csv'), { onWarning });
  matrixGame(saved('name,c,capacity\ncoal,20,3\ngas,3,25', 'firms.csv'), { onWarning });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/firms.csv.*table of players/)]]);
});

/** The cost of the middle player in a 2 × 3 × 4 game. */
function table(cost: (a: number, b: number, c: number) => number): TableCost {
  const costs = Float64Array.from({ length: 24 }, (_, k) => cost(k % 2, (k >> 1) % 3, Math.floor(k / 6)));
  return { kind: 'table', shape: [2, 3, 4], position: 1, costs };
}

const pairwise = (a: number, b: number, c: number) => 0.1 * (a + 1) * (b + 2) + (b - c) ** 2 / 3;

test('a sum of pairwise terms becomes blocks with the same costs', () => {
  const [first, third] = asPairwise(table(pairwise))!.blocks;
  expect([first.input, third.input]).toEqual([0, 2]);
  const rebuilt = table((a, b, c) => first.matrix.entries[2 * b + a] + third.matrix.entries[4 * b + c]);
  rebuilt.costs.forEach((cost, k) => expect(cost).toBeCloseTo(table(pairwise).costs[k], 14));
});

test('the slightest three-way term keeps the table', () => {
  expect(asPairwise(table((a, b, c) => pairwise(a, b, c) + 1e-13 * a * b * c))).toBeUndefined();
});
