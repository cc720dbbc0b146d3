import { decimalGrid, seededRandom } from '@kyfan/numerics';
import { centred } from './centring';

test.each([6, 41])('decimals stay decimals when a simplex of %i rows is centred', (rows) => {
  const random = seededRandom(rows);
  const entries = Float64Array.from({ length: 9 * rows }, () => Number((3 + random.normal()).toFixed(6)));
  const { matrix, shift } = centred({ rows, columns: 9, entries }, [{ start: 0, size: rows }]);
  expect(Math.min(...shift)).toBeGreaterThan(1);
  expect(decimalGrid(matrix.entries).scale).toBeLessThanOrEqual(1e7);
  entries.forEach((entry, k) => expect(matrix.entries[k] + shift[k % 9]).toBeCloseTo(entry, 14));
});
