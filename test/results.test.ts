import { parse } from 'csv-parse/sync';
import { report } from '../apps/cli/src/terminal/report';
import { styleOf } from '../apps/cli/src/terminal/style';
import { runStudy } from '../apps/study/src/study';
import { readGame, readResult, writeResult } from '../packages/formats/src';
import { check, solve } from '../packages/library/src/public';
import { Workspace } from '../packages/methods/src/workspace';
import { startingPoint } from '../packages/methods/src/start';
import { scratch } from './scratch';

const { path, read, write } = scratch();

/** Each of the two players wants `size × value` of both goods. In the hour 2 the cap binds, at a price of 3. */
const game = (goods = '["=oil", gas]', hours = '1..2') => `
sets: { goods: ${goods}, hours: '${hours}' }
parameters: { cap: 6 }
aggregates:
  total: sum(y)
  load[value in hours]: sum(sum(x[g, value] for g in goods))
  bad: log(-total)
players:
${['a', 'b']
  .map(
    (name, i) => `  - name: ${name}
    variables: { y: {}, 'x[g in goods, value in hours]': { min: 0 } }
    cost: (y - 4)^2 + sum((x[g, t] - ${2 + 2 * i}*(t - 1) - if(g == "gas", 0.25, -0.25) - if(t == 1, 1, 0))^2 for g in goods, t in hours)`,
  )
  .join('\n')}
shared:
  grid[t in hours]: load[t] <= cap
`;
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6));

let result;
beforeAll(async () => {
  write('game.yaml', game());
  result = await solve(path('game.yaml'), { inProcess: true });
});

test('a result has the aggregates, and the labels of every entry', () => {
  expect(result).toMatchObject({
    players: [
      {
        strategy: { x: near(0.75, 0.25, 1.25, 0.75) },
        indices: { x: { g: ['=oil', '=oil', 'gas', 'gas'], value: [1, 2, 1, 2] } },
      },
      { strategy: { x: near(0.75, 2.25, 1.25, 2.75) } },
    ],
    prices: { grid: near(0, 3) },
    aggregates: { total: expect.closeTo(8, 6), load: near(4, 6), bad: null },
    indices: { prices: { grid: { t: [1, 2] } }, aggregates: { load: { value: [1, 2] } } },
  });
});

test('the CSV has a column for each index, after those that it always has', () => {
  writeResult(path('out.csv'), result);
  expect(read('out.csv')).toMatch(/^kind,name,variable,index,text,value,g,value_,t\n/);
  const rows = parse(read('out.csv'), { columns: true, cast: true });
  const one = (value: number) => near(value)[0];
  expect(rows).toContainEqual({
    kind: 'strategy',
    name: 'b',
    variable: 'x',
    index: 2,
    text: '',
    value: one(2.25),
    g: "'=oil",
    value_: 2,
    t: '',
  });
  expect(rows).toContainEqual(expect.objectContaining({ kind: 'aggregate', name: 'load', value: one(6), value_: 2 }));
  expect(rows).toContainEqual(expect.objectContaining({ kind: 'price', name: 'grid', value: one(3), t: 2 }));
});

test.each(['json', 'csv'])('entries come back from %s by their labels, into sets that have changed', async (ending) => {
  const file = path(`out.${ending}`);
  const multipliers = { budget: [0.5, 2] };
  writeResult(file, { ...result, players: result.players.map((player) => ({ ...player, multipliers })) });
  expect(readResult(file).players[1].multipliers).toEqual(multipliers);
  write('later.yaml', game('[gas, "=oil"]', '2..3'));
  const start = startingPoint(new Workspace(readGame(path('later.yaml')).public), readResult(file));
  // The hour 3 is new, and starts at 1.
  expect([...start]).toEqual(near(4, 0.75, 1, 0.25, 1, 4, 2.75, 1, 2.25, 1, 3, 0));
  await expect(check(path('later.yaml'), { at: file })).rejects.toThrow('needs a number for a.x[gas, 3]');
});

test('the terminal has a row for each hour', () => {
  const text = report(result, styleOf(false));
  expect(text).toMatch(/x\[g, value\] +\S{4} +0\.25 to 1\.25/);
  expect(text).toMatch(
    /value +load +x +x +x +x\n +a, =oil +a, gas +b, =oil +b, gas\n.*\n.*\n +2 +6 +0\.25 +0\.75 +2\.25 +2\.75\n/,
  );
  expect(text).toMatch(/t +grid price\n.*\n +1 +0\n +2 +3\n.*total +8\n +bad +\?\n/s);
});

test('1,000 vehicles by 24 hours fit on a screen', () => {
  const t = Array.from({ length: 24 }, (_, k) => k + 1);
  const players = Array.from({ length: 1000 }, (_, i) => ({
    name: `car${i}`,
    strategy: { x: t.map((hour) => hour * (i % 5)) },
    indices: { x: { t } },
    cost: 1,
    regret: 0,
  }));
  const lines = report(
    { ...result, players, prices: {}, aggregates: undefined, indices: undefined },
    styleOf(false),
  ).split('\n');
  expect(lines.length).toBeLessThan(55);
  expect(lines).toContainEqual(expect.stringMatching(/least +mean of 1,000 +most/));
  expect(lines).toContainEqual(expect.stringMatching(/^ +24 +0 +48 +96$/));
});

test('a study writes the aggregates of each run', async () => {
  await runStudy([path('game.yaml')], {
    vary: { method: ['accelerated'] },
    parameters: { cap: [5, 20] },
    out: path('study'),
  });
  const rows = parse(read('study/aggregates.csv'), { columns: true, cast: true });
  const loads = rows.filter((row) => row.aggregate === 'load' && row['index:value'] === 2);
  expect(loads.map((row) => [row['parameter:cap'], row.value])).toEqual([near(5, 5), near(20, 12)]);
});
