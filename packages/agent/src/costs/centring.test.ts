import { seededRandom, shiftedEntries } from '@kyfan/numerics';
import { centred } from './centring';

test.each([6, 41])('a simplex of %i rows loses a constant in each column, and the row after it nothing', (size) => {
  const random = seededRandom(size);
  const entries = Float64Array.from({ length: 9 * (size + 1) }, () => 3 + random.normal());
  const { matrix, shift } = centred({ rows: size + 1, columns: 9, entries }, [{ start: 0, size }]);
  expect(Math.min(...shift)).toBeGreaterThan(1);
  expect(shiftedEntries(matrix)).toEqual(entries.map((entry, k) => (k < 9 * size ? entry - shift[k % 9] : entry)));
});
