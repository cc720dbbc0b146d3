import { csvText } from './csv-text';

test('numbers stay numbers, and text is quoted where it must be', () => {
  expect(csvText([['a,b', 'say "hi"', -1.5, null, true], ['plain']])).toBe('"a,b","say ""hi""",-1.5,,true\nplain\n');
});

test.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['a; =1', `"a;' =1"`],
  ['\t=1', '\\u0009=1'],
  ['a\r\n=1\x1b[2J', 'a\\u000d\\u000a=1\\u001b[2J'],
])('%j cannot act in a spreadsheet or a terminal', (name, cell) => {
  expect(csvText([[name]])).toBe(`${cell}\n`);
});

test('marks text that is not ASCII as UTF-8', () => {
  expect(csvText([['é']])).toBe('\ufeffé\n');
});
