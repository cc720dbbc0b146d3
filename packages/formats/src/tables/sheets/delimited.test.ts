import { seededRandom } from '@kyfan/numerics';
import { plainNumber } from '../../text/plain-number';
import { DelimitedText } from './delimited';

const random = seededRandom(1);
const pick = (list) => list[random.integer(list.length)];
const digits = (most) => Array.from({ length: 1 + random.integer(most) }, () => random.integer(10)).join('');
const ODD = ['-', '.5', '5.', '-.5', '1.2.3', '1e3', '+4', '--1', '1-2', 'x', '2x', '-0', '4294967297', '9999.999999'];

function cell(hasPoints) {
  if (random.uniform() < 0.04) return pick(ODD);
  return pick(['', '-']) + digits(hasPoints ? 4 : 10) + (hasPoints ? pick(['', `.${digits(6)}`]) : '');
}

describe.each([',', ';', '\t', ' ', '|'])('with the delimiter %j', (delimiter) => {
  test.each([true, false])('the cells and numbers are those read one by one (points: %s)', (hasPoints) => {
    const rows = Array.from({ length: 150 }, () =>
      Array.from({ length: 1 + random.integer(30) }, () => cell(hasPoints)),
    );
    const text = rows.map((row) => row.join(delimiter)).join('\n');
    const { sheet } = new DelimitedText('file', text, delimiter);
    const read = (what) => rows.map((_, r) => Array.from({ length: sheet.width(r) }, (_, c) => what(r, c)));
    expect(read((r, c) => sheet.cell(r, c))).toEqual(rows);
    for (const mark of [undefined, 'point', 'comma']) {
      const wanted = rows.map((row) => row.map((cell) => plainNumber(cell, 0, cell.length, mark)));
      expect(read((r, c) => sheet.plain(r, c, mark))).toEqual(wanted);
      const known = read((r, c) => sheet.plainRow(r, mark)?.[c] ?? NaN);
      expect(known.map((row, r) => row.map((value, c) => (Number.isNaN(value) ? wanted[r][c] : value)))).toEqual(
        wanted,
      );
    }
  });
});

test.each(['.', '-', '0'])('the stated delimiter %j parts cells, though numbers hold it too', (delimiter) => {
  const { sheet } = new DelimitedText('file', ['1', '2', '3', '4'].join(delimiter), delimiter);
  expect([0, 1, 2, 3].map((column) => sheet.plain(0, column, 'point'))).toEqual([1, 2, 3, 4]);
});
