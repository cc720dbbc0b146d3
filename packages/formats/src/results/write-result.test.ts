import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '@kyfan/game';
import fc from 'fast-check';
import fixture from '../../fixtures/result-1.json';
import { folder, saved } from '../../fixtures/saved';
import { readResult } from './read-result';
import { checkResultPath, writeResult } from './write-result';

const result = fixture as unknown as Result;

test('writes the whole result as JSON or CSV', () => {
  writeResult(join(folder, 'out.JSON'), result);
  writeResult(join(folder, 'out.csv'), result);
  expect(JSON.parse(readFileSync(join(folder, 'out.JSON'), 'utf8'))).toEqual(result);
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe(
    readFileSync(join(__dirname, '../../fixtures/result-1.csv'), 'utf8'),
  );
});

test.each(['json', 'csv'])('any name and number comes back from %s, and no control is written', (extension) => {
  const piece = fc.constantFrom(...'=;\'," \n\t\x1b\x9b\u202e\u00a0\u200bé', '\\u0041', '\\', '__proto__', '1,5', 'a');
  const name = fc.string({ unit: piece, minLength: 1, maxLength: 5 });
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const path = join(folder, `names.${extension}`);
  fc.assert(
    fc.property(name, name, number, (name, key, x) => {
      const players = [{ name, strategy: { [key]: [x, 1] }, cost: null, regret: null }];
      writeResult(path, { ...result, players, prices: { [key]: x } });
      expect(readResult(path)).toEqual({ players, prices: { [key]: x } });
      expect(readFileSync(path, 'utf8').replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }),
    { seed: 1, numRuns: 80 },
  );
});

test('replaces a file through its link, and keeps its permissions (POSIX)', () => {
  const target = saved('old', 'private.json');
  chmodSync(target, 0o600);
  const link = join(folder, 'link.json');
  symlinkSync(target, link);
  writeResult(link, result);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(target).mode & 0o777).toBe(0o600);
  expect(readResult(target).prices).toEqual(result.prices);
});

test('checking a path changes nothing', () => {
  const old = saved('old', 'old.json');
  const before = readdirSync(folder);
  checkResultPath(old);
  checkResultPath(join(folder, 'new.csv'));
  expect(readdirSync(folder)).toEqual(before);
  expect(readFileSync(old, 'utf8')).toBe('old');
});

test('a path that cannot be written is refused beforehand', () => {
  mkdirSync(join(folder, 'folder.csv'));
  expect(() => checkResultPath(join(folder, 'out.xlsx'))).toThrow('.json or .csv');
  expect(() => checkResultPath(join(folder, 'absent/out.csv'))).toThrow('its folder does not exist');
  expect(() => checkResultPath(join(folder, 'folder.csv'))).toThrow('it is a folder');
});
