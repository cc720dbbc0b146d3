// The texts are what numpy 1.24, pandas 1.5, R 4.2 and Octave 7.3 write by default.
import { saved } from '../../fixtures/saved';
import { readMatrix, readPayoffs } from './matrix';
import { readTable } from './table';
import type { TableOptions } from './table-options';

function read(text: string, options?: TableOptions) {
  const warnings: string[] = [];
  const matrix = readPayoffs(saved(text), { ...options, onWarning: (message) => warnings.push(message) });
  const inRows = (entries: Float64Array) =>
    Array.from({ length: matrix.rows }, (_, r) => [...entries.slice(r * matrix.columns, (r + 1) * matrix.columns)]);
  return {
    numbers: inRows(matrix.entries),
    second: matrix.second && inRows(matrix.second),
    labels: `${matrix.rowLabels ?? ''} ${matrix.columnLabels ?? ''}`.trim(),
    warnings,
  };
}

const numbers = [
  [4, 2.5, -1],
  [1, 3, 0],
];
const OCTAVE = '# Created by Octave 7.3.0, Sun Dec 20 05:06:21 2026 UTC <ada@lab>\n';
const A = '# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 4 2.5 -1\n 1 3 0\n\n\n';

test.each([
  ['# payoffs of run 3\n# seed 12 alpha 0.5\n4 2.5 -1\n1 3 0\n# end 2\n', ''],
  ['# the payoff matrix\n4.000000000000000000e+00 2.5e+00 -1e+00\n1 3 0\n', ''],
  ['#generated on 12 May\n4,2.5,-1\n1,3,0\n', ''],
  ['% run 3; seed 12\n4\t2.5\t-1\n1\t3\t0\n', ''],
  ['# run 3\n# L M R\n4 2.5 -1\n1 3 0\n', 'L,M,R'],
  ['# L,M,R\n4,2.5,-1\n1,3,0\n', 'L,M,R'],
  ['# L M R\n4,2.5,-1\n1,3,0\n', 'L,M,R'],
  ['# L, M, R\n    4.00     2.50    -1.00\n    1.00     3.00     0.00\n', 'L,M,R'],
  ['#,L,M,R\n#a,4,2.5,-1\n#b,1,3,0\n', '#a,#b L,M,R'],
  ['4,2.5,-1\n1,3,0\n# 7,7,7\n', ''],
  ['# L M R\n[1,2) 4 2.5 -1\n#b 1 3 0\n', '[1,2),#b L,M,R'],
  ['[[ 4.   2.5\n  -1. ]\n [ 1.   3.   0. ]]', ''],
  ['array([[ 4. ,  2.5, -1. ],\n       [ 1. ,  3. ,  0. ]], dtype=float32)', ''],
  ['[[4.0, 2.5, -1.0], [1.0, 3.0, 0.0]]', ''],
  [',0,1,2\n0,4.0,2.5,-1.0\n1,1.0,3.0,0.0\n', '0,1 0,1,2'],
  ['"","0","1","2"\n"0","4.0","2.5","-1.0"\n"1","1.0","3.0","0.0"\n', '0,1 0,1,2'],
  ['# made by pandas\n,0,1,2\n7,4.0,2.5,-1.0\n3,1.0,3.0,0.0\n', '7,3 0,1,2'],
  [',Unnamed: 0,0,1,2\n0,0,4.0,2.5,-1.0\n1,1,1.0,3.0,0.0\n', '0,1 0,1,2'],
  ['Unnamed: 0.1,Unnamed: 0,0,1,2\n0,0,4.0,2.5,-1.0\n1,1,1.0,3.0,0.0\n', '0,1 0,1,2'],
  [',Unnamed: 0,L,M,R\n0,up,4.0,2.5,-1.0\n1,down,1.0,3.0,0.0\n', 'up,down L,M,R'],
  ['Unnamed: 0,L,M,R,Unnamed: 4\n0,4.0,2.5,-1.0,\n1,1.0,3.0,0.0,\n', '0,1 L,M,R'],
  [',plan,L,M,R\n0,up,4.0,2.5,-1.0\n1,down,1.0,3.0,0.0\n', 'up,down L,M,R'],
  ['"V1" "V2" "V3"\n"1" 4 2.5 -1\n"2" 1 3 0\n', '1,2 V1,V2,V3'],
  ['"1" 4 2.5 -1\n"2" 1 3 0\n', '1,2'],
  ['"10" "20" "30"\n"5" 4 2.5 -1\n"9" 1 3 0\n', '5,9 10,20,30'],
  ['"","10","20","30"\n"5",4,2.5,-1\n"9",1,3,0\n', '5,9 10,20,30'],
  ['"V1","V2","V3"\n"1",4,2.5,-1\n"2",1,3,0\n', '1,2 V1,V2,V3'],
  ['"";"V1";"V2";"V3"\n"1";4;2,5;-1\n"2";1;3;0\n', '1,2 V1,V2,V3'],
  ['     [,1] [,2] [,3]\n[1,]    4  2.5   -1\n[2,]    1  3.0    0\n', '[1,],[2,] [,1],[,2],[,3]'],
  [OCTAVE + A, ''],
  [' 4.00000000e+00 2.50000000e+00 -1.00000000e+00\n 1.00000000e+00 3.00000000e+00 0.00000000e+00\n', ''],
  ['A =\n\n   4.0000   2.5000  -1.0000\n   1.0000   3.0000        0\n\n', ''],
  ['[4 2.5 -1;1 3 0]', ''],
  ['% a game\nA = [ 4, 5/2, ... more\n -1  % up; 7\n 1, 3, 0 ];\n', ''],
  [',L,M,R,notes\na,4,2.5,-1,risky\nb,1,3,0\n', 'a,b L,M,R'],
  ['plan,L,Comment,M,R\na,4,,2.5,-1\nb,1,2024,3,0\n', 'a,b L,M,R'],
  [',L,M,R,notes\na,4,2.5,-1,\nb,1,3,0,\n', 'a,b L,M,R'],
  [',0,1,2,notes\n0,4,2.5,-1,\n1,1,3,0,safe\n', '0,1 0,1,2'],
])('reads %j without a word', (text, labels) => {
  expect(read(text)).toEqual({ numbers, labels, warnings: [] });
});

test.each([
  ['V1\tV2\tV3\n1\t4\t2.5\t-1\n2\t1\t3\t0\n', 'read as row numbers'],
  ['     0    1    2\n0  4.0  2.5 -1.0\n1  1.0  3.0  0.0', 'read as row numbers'],
  ['"","X","V1","V2","V3"\n"1",1,4,2.5,-1\n"2",2,1,3,0\n', '"X" was read as row numbers'],
  [',L,M,R,why\na,4,2.5,-1,too risky\nb,1,3,0,\n', '"why" has no numbers'],
  ['4,2.5,-1,risky\n1,3,0\n', 'column 4 has no numbers'],
  ['a,4,2.5,-1\n% up,1,3,0\n# end\n', 'line 2 begins like a comment, but was read as a row'],
  ['# 1,4,2.5,-1\n# 2,1,3,0\n', 'line 1 begins like a comment'],
  [',L,M,R,Row min\na,4,2.5,-1,-1\nb,1,3,0,0\n', '"Row min" holds the extremes'],
  [',L,M,R,min\na,4,2.5,-1,-1\nb,1,3,0,0\nmax,4,3,0\n', '"max" holds the extremes'],
  ['4,2.5,-1\n\n1,3,0\n', 'an empty line or a comment stands before line 3'],
  ['4,2.5,,-1\n1,3,,0\n', 'an empty column stands before column 4'],
])('reads %j with a warning', (text, warning) => {
  const found = read(text);
  expect(found.numbers).toEqual(numbers);
  expect(found.warnings[0]).toContain(warning);
});

test.each([
  [',L,R,min\na,3,-1,5\nb,-2,1,-2', 2, '"min" was read as a strategy'],
  [',max,mid,min\na,3,2,1\nb,6,5,4', 2, '"min" was read as a strategy'],
  ['a,3,0,2\nb,5,1,2\na,3,5,2\nb,0,1,2', 4, 'the labels begin again at "a"'],
])('keeps all of %j, and doubts it', (text, rows, warning) => {
  const { numbers, warnings } = read(text);
  expect([numbers.length, numbers[0].length]).toEqual([rows, 3]);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test("doubts pandas' column numbers without an index, but neither a literal nor double spacing", () => {
  expect(read('0,1\n4,2\n1,3').warnings).toEqual([expect.stringContaining('--labels columns')]);
  for (const text of ['0,1\n1,0', '[1 2 3; 7 5 9]', '4,2\n\n1,3\n\n5,6']) expect(read(text).warnings).toEqual([]);
});

test.each([
  [OCTAVE + A + A.replace('A', 'B'), ':10:1: "B" is a second matrix'],
  [OCTAVE + A.replace(' 1 3 0', ''), 'said to be 2 by 3, but has 1 row'],
  [`${OCTAVE}# name: I\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n1\n`, 'full(double(I))'],
  [`${OCTAVE}# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n1 1 4\n`, 'full(double(S))'],
  [`${OCTAVE}# name: N\n# type: matrix\n# ndims: 3\n 1 1 2\n 1\n 1\n`, 'two dimensions'],
  ['C =\n\n  1.0e+05 *\n\n   4.0000   2.5000\n   1.0000   3.0000\n', '"*" is not a number'],
  ['MATLAB 5.0 MAT-file', 'writematrix'],
  ["A = [4 2; 1 3]';", ':1:15: only comments may follow'],
  ['A = [4 2; 1 3];\nB = [1 2; 3 4];', ':2:1: only comments may follow'],
  ['A = [4 2; 1 3', 'never closed'],
  ['[4 2; 1]', 'row 2 has 1 cell, but the first has 2'],
  ['[4 (2); 1 3]', 'a formula'],
  ['[4 - 2; 1 - 3]', '"-" is not a number'],
  ['[[1 2 ... 8 9]\n [3 4 ... 6 7]]', 'leaves out cells'],
  [',0,1\n0,4,2\n1,1,3\n,0,1\n0,5,6\n1,7,8', '--labels'],
  [',L,R\nup,4,2\ndown,1,3\n,L,R\nup,5,6\ndown,7,8', ':4:1: the labels come again'],
  [',L,R\nup,4,5 kg\ndown,1,3 kg', '"5 kg" is not a number'],
  [',L,R\nup,4,NaN\ndown,1,NaN', 'the value is missing'],
  ['"(3,3)","(0,5)"\n7,"(1, 1)"', ':2:1: "7" is not a pair'],
  ['"(3,3,1)","(0,5,2)"', 'no cell of this matrix is a number'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

describe('pairs of payoffs', () => {
  const dilemma = {
    numbers: [
      [3, 0],
      [5, 1],
    ],
    second: [
      [3, 5],
      [0, 1],
    ],
    warnings: [],
  };

  test.each<[string, TableOptions?]>([
    [',C,D\nC,"(3,3)","(0,5)"\nD,"(5,0)","(1,1)"'],
    [',C,D\nC,(3,3),(0,5)\nD,(5,0),(1,1)'],
    [',0,1\n0,"(3, 3)","(0, 5)"\n1,"(5, 0)","(1, 1)"'],
    ['C D\nC (3, 3) (0, 5)\nD (5, 0) (1, 1)'],
    ['(3;3);(0;5)\n(5;0);(1,0; 1,0)'],
    ['[3,3]\t[0,5]\n[5,0]\t[1,1]'],
    ['[[(3, 3), (0, 5)], [(5, 0), (1, 1)]]'],
    ['[[[3, 3], [0, 5]], [[5, 0], [1, 1]]]'],
    ['3, 3|0, 5\n5, 0|1, 1'],
    [',C,D,notes\nC,"(3,3)","(0,5)",\nD,"(5,0)","(1,1)",Nash'],
    ['"3,3","0,5"\n"5,0","1,1"', { cells: 'pairs' }],
    ['3,3 0,5\n5,0 1,1', { cells: 'pairs' }],
  ])('are read from %j', (text, options = {}) => {
    expect(read(text, options)).toMatchObject(dilemma);
  });

  test('without brackets are numbers, with a warning, unless one of them can be no number', () => {
    const bare = '3,3;0,5\n5,0;1,1';
    const decimals = [
      [3.3, 0.5],
      [5, 1.1],
    ];
    expect(read(bare)).toMatchObject({ numbers: decimals, warnings: [expect.stringContaining('--cells pairs')] });
    expect(read(bare, { cells: 'numbers' })).toMatchObject({ numbers: decimals, warnings: [] });
    expect(read(bare, { decimal: 'comma' })).toMatchObject({ numbers: decimals, warnings: [] });
    expect(read('1,-1;-1,1')).toMatchObject({ numbers: [[1, -1]], second: [[-1, 1]] });
  });

  test("are not seen in an accountant's negative numbers, or in labels", () => {
    expect(read('(1,5);2,5\n3;4')).toMatchObject({
      numbers: [
        [-1.5, 2.5],
        [3, 4],
      ],
      warnings: [],
    });
    expect(read('(1,5);(2,5)', { decimal: 'comma' }).numbers).toEqual([[-1.5, -2.5]]);
    expect(read('(1,5);(2,5)\n(3,5);4').warnings).toEqual([
      expect.stringContaining('"(1,5)" was read as the number -1.5'),
    ]);
    expect(read(',"(2, 0)","(1, 1)"\n"(3, 0)",4,2')).toMatchObject({ numbers: [[4, 2]], second: undefined });
  });

  test('are refused where one matrix is needed', () => {
    expect(() => readMatrix(saved('"(3,3)","(0,5)"'))).toThrow('holds pairs');
  });
});

test.each([
  ['# c capacity age\n10 50 7\n20 40 9\n', 'file1'],
  ['# 2 firms, drawn with seed 7\n# c capacity age\n1.0e+01 5.0e+01 7\n# the entrant\n20 40 9\n', 'file1'],
  ['# c capacity\nnorth 10 50\nsouth 20 40\n', 'north'],
  ['"c" "capacity" "notes"\n"1" 10 50 ""\n"2" 20 40 ""\n', 'file1'],
  ['#c capacity age\n10 50 7\n20 40 9\n', 'file1'],
  ['# c capacity age\n10,50,7\n20,40,9\n', 'file1'],
  ['# name,c,capacity,notes\nnorth,10,50\nsouth,20,40,new\n', 'north'],
  ['"c" "capacity"\n"1" 10 50\n"2" 20 4e+01\n', 'file1'],
  ['"name" "c" "capacity"\n"3" "north co" 10 50\n"8" "south" 20 40\n', 'north co'],
  ['"c" "capacity"\n"north" 10 50\n"south" 20 40\n', 'north'],
  [',Unnamed: 0,name,c,capacity\n0,0,north,10,50\n1,1,south,20,40\n', 'north'],
])('reads the players of %j', (text, first) => {
  const table = readTable(saved(text));
  expect([...table.numbers('c'), ...table.numbers('capacity'), table.names[0]]).toEqual([10, 20, 50, 40, first]);
  expect(table.columns).not.toContain('Unnamed: 0');
});

test.each(['# unit cost capacity\n10 50\n20 40', 'id,c\n1,1,5\n2,2,5'])('shifts no column of %j', (text) => {
  expect(() => readTable(saved(text))).toThrow(/needs a header|has 3 cells/);
});
