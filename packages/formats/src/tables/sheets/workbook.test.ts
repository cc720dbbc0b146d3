import { utils, write, type CellObject, type WorkSheet } from '@e965/xlsx';
import { InputError } from '@kyfan/game';
import Zip from 'adm-zip';
import { saved } from '../../../fixtures/saved';
import { readGame } from '../../game/read-game';
import { LIMITS } from '../../limits';
import { readMatrix } from '../matrix';
import { readTable } from '../table';

type Rows = (string | number | null | CellObject)[][];

function workbook(sheets: Record<string, Rows>, more: Partial<WorkSheet> = {}): Buffer {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, { ...utils.aoa_to_sheet(rows), ...more }, name);
  return write(book, { type: 'buffer', compression: true, bookSST: true });
}
const book = (...parts: Parameters<typeof workbook>) => saved(workbook(...parts), 'book.xlsx');

const firms = [['Firms'], [], ['name', 'c'], ['Åsa', 1.234], ['south', '2,5']];
const payoffs = [
  [null, 'L', 'R'],
  ['up', { t: 'n', v: 0.1 + 0.2, z: '0%' }, 1e-7],
  ['down', { t: 'n', v: 3, f: '1+2' }, '1/2'],
] as Rows;

test('a number is read whole, whatever its format and the decimal mark of text', () => {
  const path = book({ firms, payoffs });
  expect([...readTable(path, { sheet: 'Firms' }).numbers('c')]).toEqual([1.234, 2.5]);
  expect(readMatrix(path, { sheet: 'payoffs', decimal: 'comma' })).toMatchObject({
    entries: Float64Array.of(0.1 + 0.2, 1e-7, 3, 0.5),
    rowLabels: ['up', 'down'],
    columnLabels: ['L', 'R'],
  });
});

test('a game file names a sheet beside the file, and a workbook can be a game', () => {
  const path = book({ payoffs, firms });
  const game = saved('players: [{ from: book.xlsx, sheet: firms, variables: { q: { max: c } }, cost: q^2 }]', 'g.yaml');
  expect(readGame(game).public.players.map(({ name, upper }) => [name, upper[0]])).toEqual([
    ['Åsa', 1.234],
    ['south', 2.5],
  ]);
  expect(readGame(path, { sheet: 'payoffs' }).public.players[1].variables[0].labels).toEqual(['L', 'R']);
});

test('without a name, the first sheet with numbers is read, and the others are named', () => {
  const onWarning = jest.fn();
  expect(readMatrix(book({ blank: [], payoffs }), { onWarning }).rows).toBe(2);
  expect(onWarning).not.toHaveBeenCalled();
  const path = book({ about: [['Read me']], payoffs, firms });
  expect(readMatrix(path, { onWarning }).rows).toBe(2);
  expect(onWarning).toHaveBeenCalledWith(
    expect.stringMatching(/"payoffs" was read, and not "about", "firms".*--sheet/),
  );
  expect(() => readMatrix(path, { sheet: 'firm' })).toThrow('no sheet "firm" among "about", "payoffs", "firms"');
});

test('cells that are merged downwards each have the value', () => {
  const path = book({ s: [['name', 'c'], ['a', 7], ['b']] }, { '!merges': [utils.decode_range('B2:B3')] });
  expect([...readTable(path).numbers('c')]).toEqual([7, 7]);
});

test.each<[Rows[0][0], string]>([
  [{ t: 'e', v: 7 }, '"#DIV/0!" is not a number: the value is missing'],
  [{ t: 'n', v: 45293, z: 'd-mmm' }, '"2024-01-02" is not a number: a spreadsheet may have turned'],
  [{ t: 'n', f: 'A2*2' }, '"=A2*2" is not a number: this formula has no saved value'],
  [{ t: 'b', v: true }, '"TRUE" is not a number'],
  [null, 'a number is missing'],
])('names the sheet and the cell of %j', (cell, message) => {
  expect(() => readMatrix(book({ game: [[], [4, 2], [1, cell]] }))).toThrow(`book.xlsx:game!B3: ${message}`);
});

test('a damaged workbook is read right or refused', () => {
  const whole = workbook({
    game: [
      [4, 2],
      [1, 3],
    ],
  });
  let refused = 0;
  for (let at = 5; at < whole.length; at += 97) {
    const flipped = Buffer.from(whole).fill(whole[at] ^ 16, at, at + 1);
    try {
      expect([...readMatrix(saved(flipped, 'book.xlsx')).entries]).toEqual([4, 2, 1, 3]);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(20);
  expect(() => readMatrix(saved(whole.subarray(0, -30), 'book.xlsx'))).toThrow('damaged or cut short');
});

test('a workbook is refused by the size that it states, and cannot unpack to more', () => {
  const stating = (size: number) => {
    const bytes = workbook({ game: [[4, 2]] });
    // The size stands 22 bytes before the name in the archive's directory.
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
    return saved(bytes, 'book.xlsx');
  };
  expect(() => readMatrix(stating(LIMITS.workbookBytes.most))).toThrow('too many bytes in a workbook');
  expect(() => readMatrix(stating(10))).toThrow('damaged');
});

test('cells far apart take no memory for those between, and another archive is no workbook', () => {
  const zip = new Zip(workbook({ game: [[4], [2]] }));
  const part = 'xl/worksheets/sheet1.xml';
  zip.updateFile(
    part,
    Buffer.from(zip.readAsText(part).replace('<row r="2"', '<row r="1000000"').replace('r="A2"', 'r="XFD1000000"')),
  );
  expect(() => readMatrix(saved(zip.toBuffer(), 'book.xlsx'))).toThrow('too many columns');
  zip.deleteFile('xl/workbook.xml');
  expect(() => readMatrix(saved(zip.toBuffer(), 'book.xlsx'))).toThrow('no .xlsx workbook');
});
