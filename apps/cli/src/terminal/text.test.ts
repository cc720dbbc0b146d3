import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { byteSize, clip, duration, figure, fold, jsonLine, magnitude, shellPath, shellWord, wrap } from './text';

test('figures keep their digits at any scale', () => {
  expect([21.144796, -0, 1234567.8, 1.5e-7, -3e15, null].map(figure)).toEqual([
    '21.1448',
    '0',
    '1234568',
    '1.5e-7',
    '-3e+15',
    '?',
  ]);
  expect([0, 0.284, 3.21e-9].map(magnitude)).toEqual(['0', '0.28', '3.2e-9']);
  expect([0, 999, 51_234, 2e9].map(byteSize)).toEqual(['0 B', '999 B', '51.2 kB', '2.0 GB']);
  expect([0.123, 125, 7300].map(duration)).toEqual(['0.12 s', '2 min 5 s', '2 h 1 min']);
});

test('text is cut by columns, and wrapped at spaces', () => {
  expect([clip('東京都港区', 6), clip('abcdef', 6)]).toEqual(['東京…', 'abcdef']);
  expect(wrap('one two three fourteenth', 7)).toEqual(['one two', 'three', 'fourteenth']);
});

test('a wide line is folded under its own indent, and a pipe gets it whole', () => {
  const line = '  convex: the Hessian is positive semidefinite';
  expect(fold(line, 30, 4)).toBe('  convex: the Hessian is\n    positive semidefinite');
  expect(fold(line, Infinity, 4)).toBe(line);
});

test('a shell reads quoted words back as they were (POSIX)', () => {
  const words = fc.sample(fc.string({ maxLength: 8 }), { seed: 1, numRuns: 300 });
  const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${words.map((word) => shellWord(word)).join(' ')}`], {
    encoding: 'utf8',
  });
  expect(printed).toBe(`${words.join('\n')}\n`);
  expect(shellPath('-rf')).toBe('./-rf');
});

test('on Windows a path keeps its backslashes, and nothing in it is expanded', () => {
  const words = ['run\\players', 'C:\\My games\\a&b', "it's $HOME", '%PATH%'].map((word) => shellWord(word, 'win32'));
  expect(words).toEqual(['run\\players', '"C:\\My games\\a&b"', "'it''s $HOME'", "'%PATH%'"]);
});

test('JSON holds no control character, and reads back the same', () => {
  expect(jsonLine('\u009b\u202e\n')).toBe('"\\u009b\\u202e\\n"\n');
});
