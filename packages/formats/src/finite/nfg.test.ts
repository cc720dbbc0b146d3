import { saved } from '../../fixtures/saved';
import { nfgGame } from './nfg';

const read = (text: string) => nfgGame(saved(text, 'game.nfg'));
const block = (...entries: number[]) => ({
  kind: 'matrix',
  blocks: [{ matrix: { entries: Float64Array.from(entries) } }],
});

const PAYOFFS = '1 -1  0 0  1/2 3  4 5  1 -1  -2.5 1e1';
const OUTCOMES = '{ { "a" 1, -1 } { "" 1/2 3 } { "" 4,5 } {""-2.5, 10} } 1 0 2 3 1 4';

test.each([
  ['R', '{ 2 3 }', PAYOFFS],
  ['D', '{ { "u" "d" } { "l" "m" "r" } } "a comment"', PAYOFFS],
  ['D', '{2 3}', OUTCOMES],
  ['R', '{ { "u" "d" }\r\n{ "l" "m" "r" } } ""', OUTCOMES],
])('reads %s %j %j', (header, strategies, body) => {
  expect(read(`NFG 1 ${header} "" { "A" "B" } ${strategies}\n${body}\n`).costs).toMatchObject([
    block(-1, -0.5, -1, 0, -4, 2.5),
    block(1, 0, -3, -5, 1, -10),
  ]);
});

test('keeps a table only for the players whose payoffs are not pairwise', () => {
  const game = read(`NFG 1 R "" { "A" "B" "C" } { 2 2 2 } ${'0 1 0 '.repeat(7)} 5 1 0`);
  expect(game.costs.map((cost) => cost.kind)).toEqual(['table', 'matrix', 'matrix']);
  expect(game.costs[0]).toMatchObject({ position: 0, costs: Float64Array.of(0, 0, 0, 0, 0, 0, 0, -5) });
  expect(game.public.players[1].reads).toEqual([0, 1, 4, 5]);
});

test('reads a game of one player', () => {
  expect(read('NFG 1 R "" { "A" } { 2 } 3 4').costs).toEqual([{ kind: 'matrix', linear: [-3, -4], blocks: [] }]);
});

test('gives every player a name of its own, and undoes escapes', () => {
  const { name, players } = read(
    String.raw`NFG 1 R "a \"b\" c\\" { "" "Al" "Al" "Al 2" } { { "x\y" "" } 1 1 1 } 0 0 0 0 0 0 0 0`,
  ).public;
  expect(name).toBe('a "b" c\\');
  expect(players.map((player) => player.name)).toEqual(['Player 1', "Al 2'", 'Al 3', 'Al 2']);
  expect(players[0].variables[0].labels).toEqual(['x\\y', '2']);
});

const TWO = 'NFG 1 R "" { "A" "B" }';

test.each([
  ['EFG 2 R ""', 'strategic form'],
  ['NFG 2 R ""', 'version 1'],
  ['NFG 1 R "open', ':1:9: this quote is never closed'],
  ['NFG 1 R "" { } { }', "a player's name"],
  [`${TWO} { 2 }`, 'strategies of player 2'],
  [`${TWO} { 2 0 }`, 'found "0"'],
  [`${TWO} { 1 2 }\n1 2 3`, ':2:6: the game needs 4 payoffs'],
  [`${TWO} { 1 1 }\n1 2 3`, ':2:5: expected the end of the file'],
  [`${TWO} { 1 1 } 1 1/0`, 'found "1/0"'],
  [`${TWO} { 1 1 } 1 inf`, 'found "inf"'],
  [`${TWO} { 1 1 } { { "" 1 } } 1`, 'the payoff of player 2'],
  [`${TWO} { 1 1 } { { "" 1 2 } } 2`, 'an outcome from 0 to 1'],
  [`${TWO} { 100000 100000 } 1 2`, 'too many entries'],
  [`${TWO} { 1e18 1 } 1 2`, 'too many variables'],
  [`NFG 1 R "" { ${'"" '.repeat(101)}}`, 'too many players'],
])('refuses a faulty game (%#)', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  ['12% 0 0 0', -0.12, ':2: "12%" was read as 0.12, but Gambit refuses it'],
  ['(2) (3) 0 0', 2, '"(2)" was read as -2'],
  ['1,000 0 0', -1, '"1,000" was read as two payoffs'],
  ['{ { "" 1,000 } } 1 0', -1, '"1,000" was read as two payoffs'],
  ['{ { "" 1,100 } } 1 0', -1, undefined],
  ['.5 +1. 0/3 2E-3', -0.5, undefined],
])('reads %j, with a warning where Gambit would not', (body, cost, warning) => {
  const onWarning = jest.fn();
  const { costs } = nfgGame(saved(`NFG 1 R "" { "A" "B" } { 1 2 }\n${body}`, 'game.nfg'), { onWarning });
  expect(costs[0]).toMatchObject(block(cost, 0));
  expect(onWarning.mock.calls).toEqual(warning ? [[expect.stringContaining(warning)]] : []);
});
