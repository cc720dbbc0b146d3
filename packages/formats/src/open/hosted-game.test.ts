import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readHostedGame } from '../index';
import { compileCost } from './own-formula';

const folder = mkdtempSync(join(tmpdir(), 'kyfan-hosted-'));
afterAll(() => rmSync(folder, { recursive: true }));

function hosted(more = '') {
  writeFileSync(join(folder, 'firms.csv'), 'name,c,size\nnorth,10,30\nsouth,17.25,40\n');
  writeFileSync(
    join(folder, 'game.yaml'),
    `parameters: { cap: 40, slope: 0.5, half: cap/2 }
players:
  - from: firms.csv
    parameters: { e: 2, twice: 2*c }
    variables: { q: { min: 0, max: size } }
    expressions: { bill: twice*q + e*q }
    cost: bill + slope*sum(q)*q + q^2/size
shared: { smoke: sum(e*q) <= cap }
${more}`,
  );
  return readHostedGame(join(folder, 'game.yaml'), {}, () => {});
}

test('plain numbers get sliders, and a private one reaches the cost through all that is defined by it', () => {
  const source = hosted();
  expect(source.sliders).toEqual([
    { name: 'cap', value: 40, min: 0, max: 80, step: 1 },
    { name: 'slope', value: 0.5, min: 0, max: 1, step: 0.01 },
  ]);
  const game = source.at({ cap: 30 });
  expect(game.public.shared[0].g.constant).toBe(-30);
  const { sliders, draft } = game.briefing(0);
  expect(sliders.map(({ name }) => name)).toEqual(['c']);
  const moved = compileCost(game.public.players[0], game.names[0], {
    ...draft,
    parameters: { ...draft.parameters, c: 7 },
  });
  expect(moved.formula.steps).toContainEqual({ op: 'constant', value: 14 });
  expect(JSON.stringify([game.briefing(0), game.names[0], game.costs[0]])).not.toMatch(/17\.25|34\.5/);
});

test('the seats stay the same when their table is edited', () => {
  const source = hosted();
  writeFileSync(join(folder, 'firms.csv'), 'name,c,size\nnorth,10,30\n');
  expect(source.at({}).public.players).toHaveLength(2);
});

test.each([
  ['{ caps: {} }', /:9:12: "caps" cannot have a slider; did you mean "cap"/],
  ['{ size: {} }', /"size" cannot have a slider/],
  ['{ half: {} }', /"half" cannot have a slider/],
  ['{ c: { min: 5, max: 5 } }', /must be less than its max/],
  ['{ cap: { max: inf } }', /must be a finite number/],
  ['{ cap: { step: 0 } }', /must be positive/],
])('the sliders %s are refused', (sliders, message) => expect(() => hosted(`sliders: ${sliders}`)).toThrow(message));

test('a matrix is read once, so that a slider changes nothing else', () => {
  const [file, block] = [join(folder, 'blocks.yaml'), join(folder, 'block.csv')];
  writeFileSync(block, '-2,0\n0,-3\n');
  writeFileSync(
    file,
    `parameters: { top: 1 }
players:
  - name: one
    variables: { x: { size: 2, min: 0, max: top } }
    payoff: { blocks: { one: block.csv } }`,
  );
  const source = readHostedGame(file, {}, () => {});
  const { costs } = source.at({ top: 1 });
  writeFileSync(block, '5,0\n0,7\n');
  expect(source.at({ top: 2 }).costs).toEqual(costs);
  expect(Array.from(costs[0].own.entries)).toEqual([2, 0, 0, 3]);
});

test('a warning is given once, however often the game is built', () => {
  const file = join(folder, 'owners.yaml');
  writeFileSync(join(folder, 'firms.csv'), 'name\nnorth\nsouth\n');
  const plants = Array.from({ length: 40 }, (_, k) => `p${k},${k ? ['north', 'south'][k % 2] : 'norht'}`);
  writeFileSync(join(folder, 'plants.csv'), ['plant,owner', ...plants].join('\n'));
  writeFileSync(
    file,
    `sets: { plants: { from: plants.csv } }
players:
  - from: firms.csv
    sets: { owned: "k in plants if owner[k] == self" }
    variables: { "g[k in owned]": { min: 0 } }
    cost: sum(g[k]^2 for k in owned)`,
  );
  const warnings = [];
  readHostedGame(file, { onWarning: (message) => warnings.push(message) }, () => {}).at({});
  expect(warnings).toEqual([expect.stringContaining('norht')]);
});
