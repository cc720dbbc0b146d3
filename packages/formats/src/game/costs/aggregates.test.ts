import { LIMITS } from '../../limits';
import { gameFromSpec } from '../read-game';

function read(weight) {
  const warnings = [];
  const players = ['a', 'b', 'c'].map((name) => ({
    name,
    parameters: { w: weight },
    variables: { q: {} },
    cost: 'q^2',
  }));
  const spec = { sets: { many: '1..500' }, aggregates: { 'unread[k in many]': 'sum(k*w*q)' }, players };
  gameFromSpec(spec, { onWarning: (message) => warnings.push(message) });
  return warnings;
}

afterEach(() => jest.restoreAllMocks());

test('an aggregate that only results need may pass a limit, with one warning', () => {
  expect(read(2)).toEqual([]);
  jest.replaceProperty(LIMITS.numbers, 'most', 300);
  expect(read(2)).toEqual([expect.stringMatching(/lack values of the aggregate "unread": too many coefficients/)]);
});
