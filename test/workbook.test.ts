import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { utils, write as pack } from '@e965/xlsx';
import { ROOT, scratch } from './scratch';

const { node, path, write } = scratch();

test('the built command reads a sheet and a code page with no other package beside it', () => {
  for (const part of ['dist', 'package.json']) cpSync(join(ROOT, part), path(part), { recursive: true });
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet([[1]]), 'other');
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([
      [4, 2],
      [1, 3],
    ]),
    'duel',
  );
  write('games.xlsx', pack(book, { type: 'buffer' }));
  write('duel.csv', Buffer.from('\x8c\x63,4,2\nb,1,3', 'latin1'));
  const solved = (...args: string[]) =>
    JSON.parse(node('dist/kyfan.js', 'solve', ...args, '--json', '--in-process').stdout);
  expect(solved('games.xlsx', '--sheet', 'duel').players[0].payoff).toBeCloseTo(2.5, 6);
  expect(solved('duel.csv', '--encoding', 'cp949').players[0].labels).toEqual(['똠', 'b']);
});
