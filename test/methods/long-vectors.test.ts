import { gameFromSpec } from '@kyfan/formats';
import { Cancelled, cancelWhen } from '@kyfan/numerics';
import { inProcessPlayers } from '@kyfan/player';
import { profileOf, run } from './run';

/** A player who would like x[t] = sin(t). */
const player = (name, constraints = []) => ({
  name,
  variables: { 'x[t in steps]': {} },
  cost: 'sum((x[t] - sin(t))^2 for t in steps)',
  constraints,
});

/** The largest distance of each player's x from the point of this length in the wished direction. */
function errorFrom(result, size, length) {
  const wished = Array.from({ length: size }, (_, t) => Math.sin(t + 1));
  const factor = length / Math.hypot(...wished);
  return Math.max(...profileOf(result).map((entry, j) => Math.abs(entry - factor * wished[j % size])));
}

test.each([
  ['an own norm', 5, { players: [player('a', ['norm(x[t] for t in steps) <= 5'])] }],
  ['a smoothed norm', 12, { players: [player('a', ['sqrt(25 + sum(x[t]^2 for t in steps)) <= 13'])] }],
  [
    'a shared norm',
    2.5,
    { players: [player('a'), player('b')], shared: { cap: 'norm(a.x[t] + b.x[t] for t in steps) <= 5' } },
  ],
])('%s of 2,000 entries gives the nearest point of the ball', async (_, length, game) => {
  const result = await run({ sets: { steps: '1..2000' }, ...game });
  expect(result.status).toBe('solved');
  expect(errorFrom(result, 2000, length)).toBeLessThan(1e-8);
});

test('a long norm in a constraint that reads a rival binds its owner alone', async () => {
  const follower = player('a', ['norm(x[t] for t in steps) <= b.room']);
  const leader = { name: 'b', variables: { room: { min: 0 } }, cost: '(room - 3)^2' };
  const result = await run({ sets: { steps: '1..200' }, players: [follower, leader] });
  expect(result.status).toBe('solved');
  expect(errorFrom({ players: result.players.slice(0, 1) }, 200, 3)).toBeLessThan(1e-6);
});

test('compiling one long cost can be cancelled part of the way', () => {
  const game = gameFromSpec({ sets: { steps: '1..20000' }, players: [player('a')] });
  // Two polls come before the formula's first step, however long it is.
  let polls = 0;
  const before = cancelWhen(() => ++polls > 5);
  try {
    expect(() => inProcessPlayers(game)).toThrow(Cancelled);
  } finally {
    cancelWhen(before);
  }
});
