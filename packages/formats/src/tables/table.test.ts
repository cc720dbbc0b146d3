import { saved } from '../../fixtures/saved';
import { LIMITS } from '../limits';
import { readTable } from './table';
import type { TableOptions } from './table-options';

const read = (text: string, options?: TableOptions) => readTable(saved(text, 'firms.csv'), options);

test.each([
  'name,unit_cost,cap\nnorth,1.5,1200\nsouth,-2,inf',
  'NAME;UNIT_COST;CAP\nnorth;1,5;1.200\nsouth;−2;∞\n;;',
  'Firms in 2024,,\nYear,2024,\n\nUnit cost (€),Name,Cap [MW]\n 3/2 , north ,1200\n,,\n-2,south,inf\n\nSource: a survey',
  'sep=;\n;name;;unit_cost;cap;\n;north;;1.5;1,200;\n;south;;-2;inf;',
  'name,unit_cost,cap,notes\nnorth,1.5,1200,"old; 1,5 km\naway"\nsouth,-2,inf',
  'Firms\nfirm\tunit_cost\tcap\nnorth\t1.5\t1200\nsouth\t-2\tinf',
  ',name,unit_cost,cap\n0,north,1.5,1200\n1,south,-2,inf',
])('reads %j', (text) => {
  const table = read(text);
  expect(table.names).toEqual(['north', 'south']);
  expect([...table.numbers(table.find('unit_cost')!)]).toEqual([1.5, -2]);
  expect([...table.numbers(table.find('cap')!)]).toEqual([1200, Infinity]);
});

test('lists its columns, and knows the line of each row', () => {
  const table = read('Firms\n\nname,c,notes\na,1,"two\nlines"\n\nb,2,');
  expect(table.columns).toEqual(['c', 'notes']);
  expect([table.place(0).line, table.place(1).line]).toEqual([4, 7]);
  expect([table.find('name'), table.find('constructor')]).toEqual([undefined, undefined]);
});

test('an exact header wins, and two loose ones are refused', () => {
  const table = read('name,q,Q,Cap,CAP\na,1,2,3,4');
  expect([table.numbers('q')[0], table.numbers('Q')[0]]).toEqual([1, 2]);
  expect(() => table.find('cap')).toThrow('either of the columns "Cap" and "CAP"');
});

test('any name will do, and without names the file gives them', () => {
  const table = read('name,__proto__\n__proto__,1\n007,2\nname,3');
  expect(table.names).toEqual(['__proto__', '007', 'name']);
  expect([...table.numbers('__proto__')]).toEqual([1, 2, 3]);
  expect(read('c,d\n1,2\n3,4').names).toEqual(['firms1', 'firms2']);
});

test('a column with two readings is refused unless its neighbours agree', () => {
  expect(() => read('name;c\na;1,234').numbers('c')).toThrow(/:2:3: "1,234" can be 1234 or 1.234.*--decimal/);
  expect(read('name;c\na;1,234', { decimal: 'comma' }).numbers('c')[0]).toBe(1.234);
  expect(() => read('name;c;d;e\na;1,234;0,5;0.5').numbers('c')).toThrow('--decimal');
});

test.each([
  ['1,2\n3,4', 'needs a header'],
  ['name,c', 'no players'],
  ['name,c\na,1\na,2', ':3:1: "a" is already the name on line 2'],
  ['name,c\n,1', 'no name'],
  ['name,c\na,1,5', ':2:1: this row has 3 cells, but the header has 2'],
  ['name,c,\na,1,5,', 'this row has 4 cells'],
  ['name,c,d\na,1,2\nb,3', ':3:1: this row has 2 cells'],
  ['name,c\na,1\nb,', ':3:3: a number is missing'],
  ['name,c\na,n/a\nb,2', '"n/a" is not a number'],
  ['name,c,c\na,1,2', 'either of the columns'],
  ['name,c\na,1\nb,2\nTotal,3', 'summary'],
  [`name${',c'.repeat(LIMITS.tableColumns.most)}\na,1`, 'too many columns'],
  [`name,c\n${'a,1\n'.repeat(LIMITS.players.most + 1)}`, 'too many players'],
])('refuses a faulty table (%#)', (text, message) => {
  expect(() => read(text).numbers('c')).toThrow(message);
});
