import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_FORMULA_DEPTH } from '@kyfan/formula';
import { LIMITS } from '../limits';
import { gameSchema } from './schema';

const read = (file) => readFileSync(join(__dirname, '../../../..', file), 'utf8');

test('kyfan.schema.json is current (npm run schema)', () => {
  expect(JSON.parse(read('kyfan.schema.json'))).toEqual(gameSchema());
});

test('the manual lists the limits that are in force', () => {
  const stated = read('docs/game-files.md')
    .split('## Limits')[1]
    .match(/(?<=\| +)[\d,]+(?= +\|)/g);
  const limits = [MAX_FORMULA_DEPTH, ...Object.values(LIMITS).map(({ most }) => most)];
  expect(stated.sort()).toEqual(limits.map((most) => most.toLocaleString('en-US')).sort());
});
