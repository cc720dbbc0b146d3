import { gameFromSpec } from '@kyfan/formats';
import { Workspace } from '../workspace';
import { slicesAt } from './slices';

test('a slice holds all that a player can reach alone', () => {
  const game = gameFromSpec({
    players: [
      { name: 'pair', variables: { a: { min: 0 }, b: { min: -1 } }, cost: 'a + b' },
      { name: 'single', variables: { c: {} }, cost: 'c' },
    ],
    shared: ['a + 2*b + c <= 10', 'c >= a - 4', 'b + c == 4'],
  });
  const { lower, upper } = slicesAt(new Workspace(game.public), Float64Array.of(1, 2, 2));
  const near = (value) => expect.closeTo(value, 9);
  expect([...lower]).toEqual([-Number.MAX_VALUE, -Number.MAX_VALUE, near(-3)]);
  expect([...upper]).toEqual([6, 4, 5].map(near));
});
