import fc from 'fast-check';
import { saved } from '../../fixtures/saved';
import { readMatrix } from './matrix';
import type { TableOptions } from './table-options';

function read(text: string, options?: TableOptions) {
  const { rows, columns, entries, rowLabels, columnLabels } = readMatrix(saved(text), options);
  return {
    numbers: Array.from({ length: rows }, (_, r) => [...entries.slice(r * columns, (r + 1) * columns)]),
    rowLabels,
    columnLabels,
  };
}

const numbers = [
  [1.5, -2, 0],
  [-1, 3000, 0.5],
];
const rowLabels = ['up', 'down'];
const columnLabels = ['L', 'M', 'R'];

test.each([
  ',L,M,R\nup,1.5,-2,0\ndown,-1,3000,0.5',
  ';L;M;R\nup;1,5;-2;0\ndown;-1;3.000;0,5\n;;;\n',
  '\tL\tM\tR\nup\t1,5\t-2\t0\ndown\t-1\t3 000\t0,5',
  'sep=:\n:L:M:R\nup:1.5:-2:0\ndown:-1:3000:0.5',
  'Payoffs; in euros,,,\n\n,L,M,R\nup, 3/2 ,−2,0\n,,,\ndown,-1,"3,000",0.5\n\nSource: a survey',
  'Game 7, final\n,,,,,\n,us \\ them,L,,M,R,\n,up,1.5,,-2,0,\n,down,-1,,3000,0.5,',
  '"","L","M","R"\n"up", "1,5" ,"-2","0"\n"down","-1","3000","0,5"',
  '"L" "M" "R"\n"up" 1.5 -2 0\n"down" -1 3000 0.5',
  ',\tL,\tM,\tR\nup,\t1.5,\t-2,\t0\ndown,\t-1,\t3000,\t0.5',
  ',,the other,\n,L,M,R\nup,1.5,-2,0\ndown,-1,3e3,50%',
])('reads labels and numbers from %j', (text) => {
  expect(read(text)).toEqual({ numbers, rowLabels, columnLabels });
});

test.each([
  ['1.5,-2,0\n-1,3000,0.5', {}],
  ['Payoffs, net\n\n 1.5    -2    0\n-1    3000  0.5 ', {}],
  ['A title\nup,1.5,-2,0\ndown,-1,3000,0.5', { rowLabels }],
  ['L,M,R\n1.5,-2,0\n-1,3000,0.5', { columnLabels }],
  [',L,M,R\n0,1.5,-2,0\n1,-1,3000,0.5', { rowLabels: ['0', '1'], columnLabels }],
  [',10,20,30\nup,1.5,-2,0\ndown,-1,3000,0.5', { rowLabels, columnLabels: ['10', '20', '30'] }],
  ['"a ""b"",\nc",1.5,-2,0\n"Big" Oil,-1,3000,0.5', { rowLabels: ['a "b",\nc', '"Big" Oil'] }],
])('reads %j', (text, labels) => {
  expect(read(text)).toEqual({ numbers, ...labels });
});

test.each([
  ['3', [[3]]],
  ['3,4', [[3, 4]]],
  ['3\n4', [[3], [4]]],
  ['1,5;\n2,5;', [[1.5], [2.5]]],
  [',L\nup,3', [[3]]],
  ['1.234,2.345', [[1.234, 2.345]]],
])('reads the thin matrix %j', (text, numbers) => {
  expect(read(text).numbers).toEqual(numbers);
});

test.each<[string, TableOptions, number[][]]>([
  ['1,234;5', { decimal: 'comma' }, [[1.234, 5]]],
  ['1.234;5', { decimal: 'comma' }, [[1234, 5]]],
  ['1.234\t5', { decimal: 'point' }, [[1.234, 5]]],
  ['2.345,"1,234"', { decimal: 'point' }, [[2.345, 1234]]],
  [',1,2\n1,7,8', { labels: 'both' }, [[7, 8]]],
  ['bid,1,2\n1,7,8', { labels: 'both' }, [[7, 8]]],
  ['us/them,5,3\nup,7,8', { labels: 'both' }, [[7, 8]]],
  ['strategy,L,R\n4,7,8', { labels: 'both' }, [[7, 8]]],
  [
    'bid,L,R\n1,7,8\n2,9,6',
    { labels: 'both' },
    [
      [7, 8],
      [9, 6],
    ],
  ],
  [
    'tax,10%,25%\nA,7,8\nB,9,6',
    { labels: 'both' },
    [
      [7, 8],
      [9, 6],
    ],
  ],
  [
    'price,L,R\n5,7,8\n12,9,6',
    { labels: 'both' },
    [
      [7, 8],
      [9, 6],
    ],
  ],
  ['V1,V2\n1,7,8', { labels: 'both' }, [[7, 8]]],
  ['Payoffs, in euros\n6,7,8', { labels: 'none' }, [[6, 7, 8]]],
  ['2024-01-31,7,8', { labels: 'rows' }, [[7, 8]]],
])('refuses %j until it is given %j', (text, options, numbers) => {
  expect(() => read(text)).toThrow(`--${Object.keys(options)[0]}`);
  expect(read(text, options).numbers).toEqual(numbers);
});

test.each(['rock,paper,scissors\n0,-1,2\n1,0,-1\n-2,1,0', 'A,1,2,3\nB,4,5,6\nC,7,8,9', 'up,0,1\nmid,5,4\ndown,3,2'])(
  'takes no payoffs of %j for labels',
  (text) => expect(read(text).numbers).toHaveLength(3),
);

test('a stated delimiter is used, and an unknown one refused', () => {
  expect(read('1,5\n2,5', { delimiter: 'semicolon' }).numbers).toEqual([[1.5], [2.5]]);
  expect(() => read('1', { delimiter: ';' as 'tab' })).toThrow('it must be one of tab, semicolon');
});

test('warns when a bare matrix begins by counting', () => {
  const onWarning = jest.fn();
  expect(read('0,1,2\n7,5,9', { onWarning }).numbers).toHaveLength(2);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('--labels columns'));
  expect(read('0,1,2\n7,5,9', { labels: 'columns' }).numbers).toEqual([[7, 5, 9]]);
});

test.each([
  ['', 'empty'],
  ['a,b', 'no cell of this matrix is a number'],
  ['1,2,3\n4,5', ':2:1: line 2 has 2 cells, but line 1 has 3'],
  ['1,2\n4,5\n6,7,8', ':3:1: line 3 has 3 cells'],
  ['1,2\n3,', ':2:3: a number is missing'],
  ['1,2\n3,x', ':2:3: "x" is not a number'],
  ['1,2\n3,-inf', ':2:3: the entries of a matrix must be finite'],
  ['1,2\n3,2-Jan', 'into a date'],
  ['#REF!,#REF!\n3,4', ':1:1: "#REF!" is not a number'],
  ['-,1\n-,4', 'write 0'],
  [',L,R\nup,,\ndown,3,4', ':2:1: this line has no numbers'],
  [',L,R\nup,win,lose\ndown,3,4', ':2:1: this line has no numbers'],
  [',L,R\nup,1,5,2,5', '2 labels, but line 2 has 4 numbers'],
  ['1,5;2\n3;4.5', '"4.5" does not fit the decimal comma of "1,5" on line 1'],
  ['1,2\n"3,4', ':2:1: this quote is never closed'],
  ['a,5,2\nb,3,4\nTotal,8,6', 'summary'],
  ['L,R,Sum\n5,2,7', 'summary'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('however a matrix is saved, it is read right or refused as ambiguous', () => {
  const value = fc.tuple(fc.integer({ min: -99999, max: 99999 }), fc.constantFrom(1, 10, 1000)).map(([n, d]) => n / d);
  const matrix = fc
    .integer({ min: 2, max: 4 })
    .chain((n) => fc.array(fc.array(value, { minLength: n, maxLength: n }), { minLength: 1, maxLength: 4 }));
  const style = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    locale: fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'sv-SE', 'de-CH'),
    useGrouping: fc.boolean(),
    title: fc.constantFrom('', 'Payoffs\n', '"Round 2; a, b"\n\n'),
    across: fc.boolean(),
    down: fc.boolean(),
    pad: fc.constantFrom('', ' '),
  });
  let refused = 0;
  fc.assert(
    fc.property(matrix, style, (numbers, { delimiter, locale, useGrouping, title, across, down, pad }) => {
      const { format } = new Intl.NumberFormat(locale, { useGrouping });
      const rows = numbers.map((row, r) => [...(down ? [`row ${r}`] : []), ...row.map(format)]);
      if (across) rows.unshift(rows[0].map((_, c) => (down && c === 0 ? '' : `plan ${c}`)));
      const cell = (text: string) => pad + (text.includes(delimiter) ? `"${text}"` : text) + pad;
      try {
        expect(read(title + rows.map((row) => row.map(cell).join(delimiter)).join('\r\n')).numbers).toEqual(numbers);
      } catch (error) {
        // Between commas, a lone 1.234 is taken as it stands.
        if (locale === 'de-DE' && useGrouping && delimiter === ',' && numbers.flat().every(Number.isInteger)) return;
        expect((error as Error).message).toContain('--decimal');
        refused++;
      }
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(refused).toBeLessThan(30);
});
