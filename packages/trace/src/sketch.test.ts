import { market } from '../fixtures/run';
import { select } from './sketch';

const product = {
  steps: [
    { op: 'slot', slot: 0 },
    { op: 'slot', slot: 1 },
    { op: 'multiply', a: 0, b: 1 },
  ],
  slots: 2,
};
const nonlinear = (name, variables) => ({
  name,
  equality: false,
  g: { constant: -1, index: [], coefficient: [], terms: [{ formula: product, variables, parameters: [] }] },
});
const firms = (length) => market(Array.from({ length }, (_, k) => `f${k}`));

test('all of up to 32 coordinates are shown, and beyond that 16 evenly spaced players', () => {
  expect(select(firms(32)).positions).toHaveLength(32);
  expect(select(firms(151)).positions).toEqual(Array.from({ length: 16 }, (_, k) => 10 * k));
});

test('large players share the coordinates equally, under their labels', () => {
  const game = { ...market(['row', 'column']), dimension: 200, shared: [] };
  game.players.forEach((player, k) => {
    player.offset = 100 * k;
    player.variables = [{ name: 'mix', size: 100, vector: true, simplex: true, labels: k ? undefined : ['rock'] }];
  });
  const { sketch, positions } = select(game);
  expect([positions[15], positions[16], positions[31]]).toEqual([15, 100, 115]);
  expect(sketch.coordinates[0].label).toBe('row.mix[rock]');
  expect(sketch.coordinates[17]).toMatchObject({ label: 'column.mix[2]', simplex: { start: 100, size: 100 } });
});

test('a constraint is kept on the shown coordinates, unless a term ties them to others', () => {
  const game = firms(151);
  game.shared.push(nonlinear('shown', [10, 150]), nonlinear('mixed', [10, 11]));
  game.players[20].constraints = [nonlinear('own', [0, 0])];
  const { constraints, undrawn, priced } = select(game).sketch;
  expect(constraints.map(({ label }) => label)).toEqual(['cap', 'shown', 'mixed', 'f20.own']);
  expect(constraints[0].part.index).toEqual([...Array(16).keys()]);
  expect(constraints.slice(1).map(({ part }) => part?.terms[0].variables)).toEqual([[1, 15], undefined, [2, 2]]);
  expect([priced, undrawn]).toEqual([3, 1]);
});
