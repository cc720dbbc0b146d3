import { seededRandom } from '@kyfan/numerics';
import { InputError } from '@kyfan/game';
import { parse } from 'yaml';
import { costAt, fromYaml, refusal } from '../../fixtures/games';
import { saved } from '../../fixtures/saved';
import { readGame } from './read-game';

const GAME = `name: Market
parameters: { a: 100 }
aggregates:
  Q: sum(q)
players:
  - name: north
    parameters: { emission: 1.5 }
    variables:
      q: { min: 0, max: 40, start: 10 }
    cost: 12*q + 5*max(0, q - 20) - (a - Q)*q
    constraints: [q >= 2]
  - name: south
    variables:
      x: { size: 2, simplex: true }
    payoff: { linear: [1, 0], blocks: { north: [[1], [2]] } }
shared:
  emissions: sum(emission*q) + x[1]^2 <= 30
`;
const JSON_GAME = JSON.stringify(parse(GAME), null, '\t');

test.each([
  ['JSON', JSON_GAME],
  ['JSON with comments and a trailing comma', `// a note\n${JSON_GAME.replace('100', '"100", /* "b": 1 */')}`],
  ['UTF-16 with CRLF', Buffer.from(`\ufeff${GAME.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['a paste from a web page', `\`\`\`yaml\n${GAME.replaceAll(' ', '\u00a0')}\`\`\`\n`],
  ['quoted numbers and typeset signs', GAME.replace('40', '"4e1"').replace('>=', '≥').replace('12*q', '12×q')],
  [
    'anchors and merges',
    GAME.replace('{ min: 0, max: 40,', '{ <<: { min: &zero 0, max: 1 }, max: 40,').replace('[1, 0]', '[1, *zero]'),
  ],
])('%s gives the same game', (_, text) => {
  const [game, reference] = [fromYaml(text), fromYaml(GAME)];
  for (const { public: half } of [game, reference]) half.players[0].constraints[0].name = '';
  expect(game).toEqual(reference);
});

test('names that look like numbers keep their spelling and their order', () => {
  const player = '{ "name": "007", "variables": { "x": { "min": "-inf", "max": null } }, "cost": "x" }';
  const json = `{ "players": [${player}], "shared": { "2030": "x <= 1", "b": "x <= 2", "7": "x <= 3" } }`;
  for (const text of [json, json.replaceAll('"', '')]) {
    const { players, shared } = fromYaml(text).public;
    expect(players).toMatchObject([{ name: '007', lower: [-Infinity], upper: [Infinity] }]);
    expect(shared.map(({ name }) => name)).toEqual(['2030', 'b', '7']);
  }
});

test('a long row of numbers is read, and what follows it keeps its place', () => {
  const row = Array.from({ length: 100 }, (_, k) => (k - 50) / 8);
  const text = (last) =>
    `players: [{ name: a, cost: { linear: [${row.join(', ')}] }, variables: { x: { ${last}: 100 } } }]`;
  expect(fromYaml(text('size')).costs[0].linear).toEqual(row);
  expect(refusal(() => fromYaml(text('sise'))).place.column).toBe(text('sise').indexOf('sise') + 1);
});

test.each([
  ['(a - Q)', '(a - QQ)', 'QQ', 'did you mean "Q"'],
  [/cost: .*/, 'cost: "q + \\"q\\" + qq"', 'qq', 'unknown name'],
  [/cost: .*/, 'cost: >\n      q +\n      q*2q', 'q\n    con', 'write 2*q'],
  ['min: 0', 'minimum: 0', 'minimum', 'did you mean "min"'],
  ['min: 0', 'lower: 0', 'lower', 'did you mean "min"'],
  ['min: 0', 'min:0', 'min:0', 'a colon and a space'],
  ['max: 40', 'max: 40,5', '5, start', 'decimal point'],
  ['max: 40', 'max: min(a, 40)', '40)', 'in quotes'],
  ['[q >= 2]', '[max(q, 1) <= 2]', '(q, 1', 'in quotes'],
  ['max: 40', 'max: -1', 'q: { min', 'of "north" has no possible value'],
  ['max: 40', 'min: 40', 'min: 40', 'given twice'],
  ['variables:\n      x', 'Variables:\n      x', 'Variables', 'did you mean "variables"'],
  ['    variables:\n      x: { size: 2, simplex: true }\n', '', 'name: south', '"variables" is missing'],
  ['[[1], [2]]', '[[1], [2, 3]]', '[2, 3]', 'row 2 has 2 entries'],
  ['[[1], [2]]', '[[1], 22]', '22', 'must be a list'],
  ['{ north:', '{ nort:', 'nort:', 'did you mean "north"'],
  ['  Q:', '\tQ:', '\tQ', 'not tabs'],
  ['a: 100', 'a: *b', '*b', 'no anchor'],
  ['shared:', '---\nshared:', '---', 'second document'],
])('a fault has its line, column and text: %s → %j', (from, to, at, message) => {
  const text = GAME.replace(from, to);
  const before = text.slice(0, text.indexOf(at)).split('\n');
  const { reason, place } = refusal(() => fromYaml(text));
  expect(reason).toContain(message);
  expect(place).toMatchObject({
    line: before.length,
    column: before.at(-1).length + 1,
    text: text.split('\n')[before.length - 1],
  });
});

test('escapes and slashes in a JSON string are not taken for its end or for a comment', () => {
  const name = 'a "// b\\" /* c';
  expect(fromYaml(JSON_GAME.replace('"Market"', JSON.stringify(name))).public.name).toBe(name);
  expect(fromYaml(JSON_GAME.replace('Market', `Market${'\\n'.repeat(5e6)}`)).public.name).toBe('Market');
});

test('JSON has places too, and no key twice', () => {
  const read = (from, to) => refusal(() => readGame(saved(JSON_GAME.replace(from, to), 'game.json')));
  expect(read('sum(q)', 'sum(qq)').place).toMatchObject({ line: 7, column: 13 });
  expect(read('"a": 100', '"a": 100, "a": 1').reason).toContain('given twice');
});

test.each([
  ['', 'empty'],
  [`players: ${'['.repeat(100_000)}`, 'inside one another'],
  [`{"players": ${'['.repeat(100_000)}`, 'inside one another'],
  [
    `a0: &a0 [x, x]\n${Array.from({ length: 60 }, (_, k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`).join('\n')}`,
    'aliases',
  ],
  ['players: &self [*self]', 'no anchor'],
])('limit %# holds', (text, message) => expect(refusal(() => fromYaml(text)).reason).toContain(message));

test('a sum of 100,000 typed terms is read', () => {
  const game = fromYaml(`players: [{ name: a, variables: { x: {} }, cost: ${Array(100_000).fill('x').join(' + ')} }]`);
  expect(costAt(game, 0, [2])).toBe(200_000);
});

const INDEXED = `sets:
  hours: 1..horizon
  seasons: [summer, winter]
  links: { from: links.csv }
  late: t in hours if w[t] > 2 or t == 1
parameters:
  horizon: 3
  w[t in hours]: if(t == 1, 1, 2*w[t - 1])
  toll[e in links, s in seasons]: { from: tolls.csv, default: 0 }
  v[s in seasons]: [1, 2]
aggregates:
  load[t in hours]: sum(x[t])
  price[t in hours]: log2(2 + load[t]) + sum(j.y[winter] for j in players)
players:
  - from: cars.csv
    takes: [price]
    sets:
      mine: e in links if owner[e] == self and toll[e, summer] > 0
    variables:
      x[t in 1..last]: { min: 0, max: t }
      y[s in seasons]: {}
    expressions:
      gap[t in 1..1]: if(last > 1, ahead.x[t], 0) - x[t]
    cost: sum(price[t]*x[t] for t in 1..last) + norm(v[s]*y[s] for s in seasons) + gap[1]^2
    constraints:
      - abs(x[head[e]]) <= links.cap[e] for e in mine if not head[e] > last
      - x[1] + max(price[t] for t in late) <= 9
shared:
  apart[i in players if i.last in 2..3]: -1 <= i.gap[1] <= prod(w[t] for t in hours)
`;

test.each([
  ['a plain', (run) => (run % 4 ? GAME : JSON_GAME), 500],
  ['an indexed', () => INDEXED, 200],
])('damage to %s file gives a game or a clean error', (_, textFor, runs) => {
  saved('name,last,ahead\na,1,\nb,3,a\nc,3,b\n', 'cars.csv');
  saved('link,owner,head,cap\nl1,b,2,5\nl2,c,1,6\n', 'links.csv');
  saved('link,summer,winter\nl1,1,2\nl2,3,\n', 'tolls.csv');
  expect(fromYaml(textFor(0)).costs.length).toBeGreaterThan(0);
  const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
  const pieces = [
    ...'()[]{},:-+*/^.=<>"\'#&|\n\t 0≤²é',
    'sum(',
    'abs(',
    'q',
    'x[2]',
    'north.',
    '__proto__',
    'inf',
    'null',
    '1e999',
    '<<: ',
    'Q',
    'from: ',
    ', ',
    ...[
      ' for t in hours',
      ' if ',
      ' in ',
      '..',
      'self',
      '[t]',
      'not ',
      ' and ',
      'players',
      '1e5',
      'if(',
      'j.',
      '{}',
      '[]',
    ],
  ];
  const outcomes = new Set();
  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? runs); run++) {
    let text = textFor(run);
    for (let edits = 1 + random.integer(3); edits > 0; edits--) {
      const words = [...text.matchAll(/\w+|\[[^[\]]*\]|\{[^{}]*\}|[^]/g)];
      const [old, other] = [0, 1].map(() => words[random.integer(words.length)]);
      const piece = ['', other[0], pieces[random.integer(pieces.length)]][random.integer(3)];
      text = text.slice(0, old.index) + piece + text.slice(old.index + old[0].length * random.integer(2));
    }
    try {
      outcomes.add(fromYaml(text).costs.length > 0);
    } catch (error) {
      if (!(error instanceof InputError) || !error.place.line)
        throw new Error(`${error.stack}\n${text}`, { cause: error });
      outcomes.add(false);
    }
  }
  expect(outcomes.size).toBe(2);
});
