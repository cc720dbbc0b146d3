import { layoutOf } from './layout';

jest.mock('node:os', () => ({ availableParallelism: () => 16 }));

const players = (count) => [...Array(count).keys()];

test('a local run has a process a player up to 8, then one a core, and only three for a crowd', () => {
  expect([8, 9, 100, 10_000, 10_001].map((count) => layoutOf(players(count)).length)).toEqual([8, 9, 16, 16, 3]);
});

test('it has as many as are asked for, if there are players for them', () => {
  expect(layoutOf([1, 4, 5], 2)).toEqual([[1, 4], [5]]);
  expect(layoutOf(players(3), 10)).toHaveLength(3);
  expect(layoutOf(players(20_000), 32)).toHaveLength(32);
  expect(() => layoutOf(players(3), 0)).toThrow('processes cannot be 0');
});
