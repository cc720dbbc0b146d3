import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, printable, type Game } from '@kyfan/game';
import fc from 'fast-check';
import { saved } from '../../fixtures/saved';
import { matrixGame } from '../finite/finite-game';
import { nfgGame } from '../finite/nfg';
import { readResult } from '../results/read-result';
import { readTable } from './table';
import type { TableOptions } from './table-options';

/** FUZZ_RUNS=5000 makes it a long run. */
const numRuns = Number(process.env.FUZZ_RUNS ?? 500);

const WORDS = ['name', 'sep=;\n', '1e999', '999999999', '1,234', '1/0', 'inf', '#N/A', '__proto__', '\n\n', '""', ''];
const edit = fc.tuple(
  fc.nat(500),
  fc.nat(12),
  fc.constantFrom(...'#()[]"{},;|\\/.- \t\n\r\0\x1b01x−é\ufeff', ...WORDS),
);
const options = fc.record<TableOptions>({
  labels: fc.constantFrom(undefined, undefined, 'none', 'rows', 'columns', 'both'),
  decimal: fc.constantFrom(undefined, undefined, 'point', 'comma'),
});

function checkGame({ public: { players }, costs }: Game) {
  expect(new Set(players.map(({ name }) => name)).size).toBe(costs.length);
  for (const {
    variables: [mix],
  } of players)
    expect(mix.labels).toHaveLength(mix.size);
  const numbers = costs.flatMap((cost) => {
    if (cost.kind === 'matrix') return [...cost.linear, ...cost.blocks.flatMap(({ matrix }) => [...matrix.entries])];
    return cost.kind === 'table' ? [...cost.costs] : [NaN];
  });
  expect(numbers.every(Number.isFinite)).toBe(true);
}

function checkTable(path: string, options: TableOptions) {
  const { names, columns, numbers } = readTable(path, options);
  expect(new Set(names).size).toBe(names.length);
  for (const column of columns) expect(numbers(column).filter((x) => !Number.isNaN(x))).toHaveLength(names.length);
}

const RESULT = readFileSync(join(__dirname, '../../fixtures/result-1.csv'), 'utf8');

test.each<[string, string[], (path: string, options: TableOptions) => void]>([
  [
    'matrix',
    [
      'Title\n,L,R\nup,1.5,-2\ndown,3/2,4',
      '1,5;2\n3;4',
      '7',
      '# L R\n(1,2) (3,4)',
      'A = [4 2; 1 3];',
      ',L,min,notes\na,1,1,fine\nmax,1,,',
      '"a" "b"\n"1" 4 2',
    ],
    (path, options) => checkGame(matrixGame(path, options)),
  ],
  ['table', ['Firms\nname,c,d\n"a",1.5,2\nb,3,4', 'c;d\n1,5;2', '# c d\n1 2'], checkTable],
  [
    '.nfg',
    [
      `NFG 1 D "t" { "A" "B" "" } { 2 1 2 } ${'1 -1/2 3 '.repeat(4)}`,
      'NFG 1 R "" { "A" "B" } { { "u" "d" } { "l" } } "" { { "" 1, 2 } } 1 0',
    ],
    (path) => checkGame(nfgGame(path)),
  ],
  ['result', [RESULT], (path, options) => expect(readResult(path, options).players).not.toHaveLength(0)],
])('a damaged %s gives a sound reading or a clean error', (_, samples, check) => {
  const seen = { read: 0, refused: 0 };
  fc.assert(
    fc.property(fc.constantFrom(...samples), fc.array(edit, { maxLength: 5 }), options, (sample, edits, options) => {
      const damaged = edits.reduce((text, [position, cut, insert]) => {
        const at = position % (text.length + 1);
        return text.slice(0, at) + insert + text.slice(at + Math.max(0, cut - 5));
      }, sample);
      const path = saved(damaged);
      try {
        check(path, options);
        seen.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.place.file).toBe(path);
        expect(error.reason).toBe(printable(error.reason));
        expect(error.message).not.toMatch(/undefined|NaN/);
        seen.refused++;
      }
    }),
    { seed: 1, numRuns },
  );
  expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(numRuns / 20);
});
