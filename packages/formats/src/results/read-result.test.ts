import { join } from 'node:path';
import { saved } from '../../fixtures/saved';
import { readResult } from './read-result';

test.each(['json', 'csv'])('opens format 1 in %s', (extension) => {
  expect(readResult(join(__dirname, `../../fixtures/result-1.${extension}`))).toMatchObject({
    players: [
      { name: 'mill', strategy: { x: 21.125 } },
      { name: 'row', strategy: { mix: [0.25, 0.75] } },
    ],
    prices: { station: 0.5, limits: [0, 2] },
  });
});

test.each([
  ['start.json', '{ "players": [{ "name": "a", "strategy": { "x": [0.5, 2] } }] }'],
  ['start.csv', 'My start\nKind;Name;Variable;Index;Value\r\nstrategy;a;x;2;2\r\nstrategy;a;x;1;0,5\r\n'],
])('needs only names and strategies in %s', (name, text) => {
  expect(readResult(saved(text, name))).toMatchObject({
    players: [{ name: 'a', strategy: { x: [0.5, 2] } }],
    prices: {},
  });
});

const HEADER = 'kind,name,variable,index,text,value\n';

test.each([
  ['json', '{\n"players": 1 2', 'not valid JSON'],
  ['json', 'null', 'lists no players'],
  ['json', '{ "format": 2 }', 'has format 2, and this kyfan reads format 1'],
  ['json', '{ "players": [{}] }', 'player 1 has no name'],
  ['json', '{ "players": [{ "name": "a" }] }', 'the strategy of "a"'],
  ['json', '{ "players": [{ "name": "a", "strategy": { "x": null } }] }', 'must be a finite number'],
  ['json', '{ "players": [{ "name": "a", "strategy": {} }, { "name": "a" }] }', 'listed twice'],
  ['csv', '1,2\n3,4', 'not a result'],
  ['csv', `${HEADER}run,format,,,,2\nstrategy,a,x,,,new`, 'has format 2'],
  ['csv', `${HEADER}strategy,a,x,,,1\nstrategy,a,x,1,,1`, ':3:1: this value of "x" is given twice'],
  ['csv', `${HEADER}strategy,a,x,2,,1`, 'entry 1 of "x"'],
  ['csv', `${HEADER}strategy,a,x,999999999,,1`, 'not an index'],
  ['csv', `${HEADER}strategy,a,x,,,1,5`, 'more cells than the header'],
  ['csv', `${HEADER}stategy,a,x,,,1`, '"stategy" is not a kind'],
])('refuses a faulty %s result: %j', (extension, text, message) => {
  expect(() => readResult(saved(text, `result.${extension}`))).toThrow(message);
});
