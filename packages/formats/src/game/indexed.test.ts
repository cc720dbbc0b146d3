import { smoothFunction } from '@kyfan/game';
import { costAt, fromYaml, refusal } from '../../fixtures/games';
import { folder, saved } from '../../fixtures/saved';
import { gameFromSpec } from './read-game';

const build = (spec, options = {}) => gameFromSpec(spec, { folder, ...options });
const HOURS = { sets: { hours: '1..3' } };
const one = (cost, more = {}, game = {}) =>
  build({ ...HOURS, ...game, players: [{ name: 'a', variables: { 'x[t in hours]': {} }, cost, ...more }] });
/** The value of a formula at x = 2, 3, 5. */
const valueOf = (cost, game = {}, more = {}) => costAt(one(cost, more, game), 0, [2, 3, 5]);
const FIRMS = { from: 'firms.csv', variables: { 'x[t in hours]': {} } };
const rowsOf = (count, row) => Array.from({ length: count }, (_, k) => row(k + 1)).join('\n');

beforeEach(() => {
  saved('name,c,last,ahead,kind\na,1,1,,coal\nb,2,3,a,gas\nc,4,3,b,coal\n', 'firms.csv');
  saved('link,tail,head,Capacity (MW)\nl1,1,2,10\nl2,2,3,20\nl3,1,3,40\n', 'links.csv');
});

describe('formulas', () => {
  test.each([
    ['sum(t*x[t] for t in hours)', 23],
    ['sum(x[t] - x[t - 1] for t in 2..3)', 3],
    ['sum(x[s] for t in hours, s in 1..t if s != 2)', 11],
    ['sum(x[s]*x[t] for t in hours for s in hours if s < t)', 31],
    ['sum(x[t] for t in hours if t > 3) + prod(x[t] for t in 1..0) + norm(x[t] for t in 1..0)', 1],
    ['prod(x[t] for t in hours) + max(x[t] for t in hours) - min(x[t] for t in hours)', 33],
    ['norm(x[t] for t in hours)^2 + norm(-x[t] for t in 1..1) + norm(x[2], 4)', 45],
    ['sum(if(t == 1, 7, x[t - 1]) for t in hours)', 12],
    ['sum(x[t] for t in hours if 1 < t <= 2 or not (t < 3 or t != t))', 8],
    ['sum(x[t] for t in hours if (t + 1)*2 >= 6 and t not in 3..9 and t in hours)', 3],
    ['sum(x[t] for t in hours if t - 2)', 7],
    ['log2(4*x[1]) + log10(20*x[3]) + tanh(x[1] - 2) + sin(x[2])^2 + cos(x[2])^2', 6],
  ])('%s is %d', (cost, expected) => expect(valueOf(cost)).toBeCloseTo(expected, 12));

  test('an index runs through a vector with a size too', () => {
    expect(valueOf('sum(x[k]^2 for k in 1..3)', {}, { variables: { x: { size: 3 } } })).toBe(38);
  });

  test('the new words are still names', () => {
    const variables = Object.fromEntries(
      ['in', 'if', 'self', 'players', 'for', 'not', 'and'].map((name) => [name, {}]),
    );
    const cost = 'in + 2*if + 3*self + 4*players + for*not - and + sum(self)';
    expect(costAt(build({ players: [{ name: 'a', variables, cost }] }), 0, [1, 1, 1, 1, 2, 3, 5])).toBe(12);
  });

  test('a label may be written bare or in quotes', () => {
    const game = { sets: { seasons: ['summer', 'winter', 'late autumn'] }, parameters: { base: 'winter' } };
    const cost = 'x[summer] + 10*x["late autumn"] + 100*x[base] + sum(x[s] for s in seasons if s == "spring")';
    expect(valueOf(cost, game, { variables: { 'x[s in seasons]': {} } })).toBe(352);
  });

  test('a definition may use its own other entries, however many there are', () => {
    const parameters = {
      'up[t in long]': 'if(t == 1, 1, up[t - 1] + 1)',
      'down[t in long]': 'if(t == 300, 1, down[t + 1] + 1)',
    };
    const expressions = { 'stock[t in long]': 'if(t == 1, 0, stock[t - 1]) + x[1]' };
    const game = { sets: { hours: '1..up[200]/200*3', long: '1..300' }, parameters };
    expect(valueOf('stock[300] + down[1]', game, { expressions })).toBe(900);
  });
});

describe('data', () => {
  const LINKS = { sets: { hours: '1..3', links: { from: 'links.csv' } } };
  const sum = 'sum(w[t, e]*x[t]*capacity[e] for t in hours, e in links)';
  const withTable = (text, more = {}) => {
    saved(text, 'w.csv');
    return { ...LINKS, parameters: { 'w[t in hours, e in links]': { from: 'w.csv', ...more } } };
  };

  test("a set's columns are parameters, and may hold members of another set", () => {
    expect(valueOf('sum(links.capacity[e]*(x[head[e]] - x[tail[e]]) for e in links)', LINKS)).toBe(170);
  });

  test.each([
    ['long', 'hour,link,note,w\n1,l1,,2\n3.0,l2,x,0.5\n9,l2,,7\n2,l1,,\n'],
    ['long, with one other column', 'Weights\n\nhour;link;value\n1;l1;2\n3;l2;0,5\n'],
    ['a matrix', 'hour,l2,l1\n3,0.5,0\n1,,2\n'],
    ['a matrix without a corner', ',l1,l2,l3\n1,2,0,0\n3,0,0.5,0\n4,9,9,9\n'],
  ])('a table may be %s', (_, text) => expect(valueOf(sum, withTable(text, { default: 0 }))).toBe(90));

  test('index columns that seem to be swapped get a warning', () => {
    const warnings = (header) => {
      saved(`${header},w\n1,2,5\n`, 'w.csv');
      const onWarning = jest.fn();
      const parameters = { 'w[t in hours, n in buses]': { from: 'w.csv' } };
      build({ sets: { hours: '1..3', buses: '1..3' }, parameters, players: [{ ...FIRMS, cost: 0 }] }, { onWarning });
      return onWarning.mock.calls.flat();
    };
    expect(warnings('hour,bus')).toEqual([]);
    expect(warnings('Bus,hour')).toEqual([expect.stringContaining('the column "Bus" was read as the index t')]);
  });

  test('a default may be a formula, and a parameter a list', () => {
    expect(valueOf('w[2, l1] + w[1, l1]', withTable('t,e,w\n1,l1,5\n', { default: '10*t' }))).toBe(25);
    const parameters = {
      'v[t in hours]': [1, '2*t', 9],
      'm[i in 1..2, t in hours]': [
        [1, 2, 3],
        [4, 5, 6],
      ],
    };
    expect(valueOf('sum(v[t]*x[t] for t in hours) + m[2, 1]', { parameters })).toBe(63);
  });

  test('sets and parameters use one another in any order, and follow an override', () => {
    const spec = {
      sets: { late: 't in hours if w[t] > mean', hours: '1..horizon' },
      parameters: { mean: 'sum(w[t] for t in hours)/horizon', 'w[t in hours]': 't^2', horizon: 3 },
      players: [{ name: 'a', variables: { 'x[t in late]': { min: '-t', start: 'w[t]' } }, cost: 0 }],
    };
    expect(build(spec, { parameters: { horizon: 5 } }).public.players[0]).toMatchObject({
      variables: [{ size: 2, vector: true, indices: [{ name: 't', set: 'late', labels: [4, 5] }] }],
      lower: [-4, -5],
      start: [16, 25],
    });
  });

  test.each([
    ['t,e,w\n1,l1,1\n', /w\[t, e\] at t = 1, e = "l2" is w\[1, "l2"\], which is missing from w.csv/],
    ['t,e,w\n1,l1,1\n1,l1,2\n', /w.csv:3:.*w\[1, "l1"\] is already given on line 2/],
    ['t,e,w\n1,l1,1\n1,l22,2\n', /w.csv:3:3: .*"l22" is not in the set "links".*did you mean "l2"/],
    ['t,e,w\n1.5,l1,1\n', /w.csv:2:1: .*1.5 is not in the set "hours" \(1..3\)/],
    ['t,l1,l2,l4\n1,1,1,1\n', /w.csv:1:9: .*"l4" is not in/],
    ['t,e,w\n1,l1,#N/A\n', /w.csv:2:6: "#N\/A" is not a number.*at t = 1, e = "l1"/],
    ['t,e,u,v\n1,l1,1,1\n', /needs 2 columns for t, e and then one named "w"/],
    ['1,l1,1\n2,l1,1\n', /needs a header/],
  ])('table %# is refused', (text, message) =>
    expect(refusal(() => one(sum, {}, withTable(text))).message).toMatch(message),
  );
});

describe('the rows of a table', () => {
  const X = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const costs = (game, x = X) => game.costs.map((_, i) => costAt(game, i, x));
  const formulas = (game) => new Set(game.costs.map(({ formula }) => formula)).size;

  test('share one formula where only their data differs', () => {
    const variables = { 'x[t in hours]': { max: 'if(t <= last, c, 0)' } };
    const cost = 'sum(if(t <= last, c*t, 0)*x[t] for t in hours) + sum(t for t in 1..last)';
    const game = build({ ...HOURS, players: [{ ...FIRMS, variables, cost }] });
    expect([costs(game), formulas(game)]).toEqual([[2, 70, 206], 1]);
    expect(game.public.players.map(({ upper }) => upper)).toEqual([
      [1, 0, 0],
      [2, 2, 2],
      [4, 4, 4],
    ]);
  });

  test('share one formula where they read different rivals in the same way', () => {
    const parameters = { 'g[i in players, j in players]': 'if(i == "a", 1, 2) + if(j == c, 0.5, 0.25)' };
    const cost = 'x[1]*sum(g[self, j]*j.x[2] for j in players if j != self)';
    saved('name\na\nb\nc\n', 'firms.csv');
    const game = build({ ...HOURS, parameters, players: [{ ...FIRMS, cost }] });
    expect([costs(game), formulas(game)]).toEqual([[18.25, 98, 110.25], 1]);
    expect(game.public.players.map(({ reads }) => reads)).toEqual([
      [4, 7],
      [1, 7],
      [1, 4],
    ]);
  });

  test('may name a player in a column, and read its expressions', () => {
    const expressions = { 'twice[t in hours]': '2*x[t]' };
    const game = build({
      ...HOURS,
      players: [{ ...FIRMS, expressions, cost: 'if(last == 1, 0, ahead.twice[3]) + x[last]' }],
    });
    expect(costs(game)).toEqual([1, 12, 21]);
  });

  test('may have their own sets, and a sum adds over those who have the entry', () => {
    const game = build({
      ...HOURS,
      aggregates: { 'total[t in 1..4]': 'sum(c*x[t])', coal: 'sum(if(kind == "coal", x[1], 0))' },
      players: [
        {
          from: 'firms.csv',
          sets: { mine: '1..last' },
          variables: { 'x[t in mine]': {} },
          cost: 'total[3] + total[4] + coal',
        },
      ],
    });
    expect(game.public.players.map(({ offset }) => offset)).toEqual([0, 1, 4]);
    expect(costs(game, X.slice(0, 7))).toEqual([42, 42, 42]);
  });

  test.each([
    ['sum(w[t]*x[1])', 1 + 16 + 0],
    ['sum(if(w[t] > 2, x[1], 1))', 1 + 4 + 0],
    ['sum(x[if(w[t] > 2, 1, 2)])', 2 + 4 + 0],
  ])('are left out of %s one by one, where they lack the entry', (sum, expected) => {
    saved('name,c,first\na,1,1\nb,4,1\nc,9,3\n', 'firms.csv');
    const rows = { ...FIRMS, parameters: { 'w[t in first..3]': 'c' }, cost: 'total[2]' };
    expect(costs(build({ ...HOURS, aggregates: { 'total[t in hours]': sum }, players: [rows] }))[0]).toBe(expected);
  });

  test('drop a term that their own data makes 0', () => {
    saved('firm,rival,w\na,b,2\nc,a,3\n', 'w.csv');
    const parameters = { 'w[i in players, j in players]': { from: 'w.csv', default: 0 } };
    const cost = 'sum(w[self, j]*x[1]*j.x[2] for j in players) + w[self, b]*log(x[1] - 4 + if(c == 1, 4, 0))';
    const game = build({ ...HOURS, parameters, players: [{ ...FIRMS, cost }] });
    expect([costs(game), game.public.players.map(({ reads }) => reads)]).toEqual([
      [10, 0, 42],
      [[4], [], [1]],
    ]);
  });

  test('are warned once of an owner who is nearly a player', () => {
    saved('plant,owner\n1,a\n2,B\n3,nobody\n', 'plants.csv');
    const onWarning = jest.fn();
    const players = [{ ...FIRMS, cost: 'sum(k for k in plants if owner[k] == self)' }];
    expect(costs(build({ sets: { hours: '1..3', plants: { from: 'plants.csv' } }, players }, { onWarning }))).toEqual([
      1, 0, 0,
    ]);
    expect(onWarning.mock.calls).toEqual([['"B" is compared with self, but is not a player; did you mean "b"?']]);
  });

  test.each(['sum(x[t])', 'sum(j.x[t] for j in players)', 'sum(j.c*j.x[t] for j in players if j.last > 1)'])(
    'are sent %s as one number',
    (load) => {
      const game = build({
        ...HOURS,
        aggregates: { 'load[t in hours]': load },
        players: [{ ...FIRMS, cost: 'load[2]*x[1]' }],
      });
      expect(game.public.players.map(({ reads }) => reads)).toEqual([[9], [9], [9]]);
      expect(game.public.aggregates.map(({ name }) => name)).toEqual(['load[2]']);
      expect(costAt(game, 1, X, [1, 0, 0])).toBe(load.includes('.c') ? 32 : 10);
    },
  );
});

test.each([
  ['tail[e] == n', 8000],
  ['tail[e] == n - 1 or head[e] == n', 15_998],
  ['joins[n, e] > 0', 8000],
])('the condition %s costs its matches, since the product of the sets would pass the limit', (condition, matches) => {
  saved(`link,tail,head\n${rowsOf(8000, (k) => `${k},${k},${8001 - k}`)}`, 'links.csv');
  saved(`node,link,joins\n${rowsOf(8000, (k) => `${k},${8001 - k},1`)}`, 'joins.csv');
  const game = {
    sets: { hours: '1..3', links: { from: 'links.csv' }, nodes: '1..8000' },
    parameters: { 'joins[n in nodes, e in links]': { from: 'joins.csv', default: 0 } },
  };
  expect(valueOf(`sum(1 for n in nodes, e in links if ${condition})`, game)).toBe(matches);
});

describe('constraints', () => {
  test('an indexed chain has the rows of its first comparison first, and both share their coordinates', () => {
    const shared = { 'band[t in hours if t > 1]': '-t <= x[t] - x[t - 1] <= 10*t', top: 'x[t] <= 1 for t in 2..3' };
    const { shared: rows, sharedIndices } = one(0, {}, { shared }).public;
    expect(rows.map(({ row, g }) => [row, g.constant])).toEqual([
      [0, -2],
      [1, -3],
      [2, -20],
      [3, -30],
      [0, -1],
      [1, -1],
    ]);
    expect(rows[2].g.index).toBe(rows[0].g.index);
    expect(sharedIndices).toEqual([
      {
        name: 'band',
        indices: [
          { name: 'side', labels: [1, 1, 2, 2] },
          { name: 't', set: 'hours', labels: [2, 3, 2, 3] },
        ],
      },
      { name: 'top', indices: [{ name: 't', labels: [2, 3] }] },
    ]);
  });

  test('an own constraint is named with its index values', () => {
    const { players } = build({
      ...HOURS,
      players: [{ ...FIRMS, cost: 0, constraints: 'x[t] <= c for t in 2..last' }],
    }).public;
    expect(players.map(({ constraints }) => constraints.length)).toEqual([0, 2, 2]);
    expect(players[2].constraints[1]).toMatchObject({ name: 'c: x[t] <= c at t = 3', g: { constant: -4, index: [2] } });
  });
});

describe('takers and constraints that read rivals', () => {
  const market = (more, aggregates = {}) =>
    build({
      aggregates: { Q: 'sum(q)', price: '20 - Q', ...aggregates },
      players: [
        { name: 'a', variables: { q: { min: 0 } }, cost: 'price*q', ...more },
        { name: 'b', variables: { q: { min: 0 } }, cost: 'price*q' },
      ],
    });

  test.each([
    [{ takes: 'price' }, {}, 15 * 10],
    [{ takes: ['Q'] }, {}, 15 * 10],
    [{ takes: 'price', cost: 'price*q + Q' }, {}, 15 * 10 + 13],
    [{ takes: 'price' }, { price: '20 - a.q - b.q' }, 15 * 10],
    [{}, {}, 7 * 10],
  ])('with %j and %j, a player that moves sees the cost that it should', (more, aggregates, expected) => {
    const game = market(more, aggregates);
    expect([costAt(game, 0, [2, 3], [10]), costAt(game, 1, [2, 3], [10])]).toEqual([expected, 8 * 10]);
  });

  test('a sum that is read both ways stands twice, the taken one last', () => {
    expect(market({ takes: 'price', cost: 'price*q + Q' }).public.players[0]).toMatchObject({
      reads: [2, 2],
      taken: [1],
    });
  });

  test.each([['q^2'], [{ linear: [1], blocks: { b: [[1]] } }], [(v) => v.q], [{ reads: ['b.q'], value: (v) => v.q }]])(
    'beside the cost %j, a constraint reads its rivals through inputs',
    (cost) => {
      const [player] = market({ cost, constraints: ['q <= 9', 'Q^2 + max(b.q, 1)*q <= 50'] }).public.players;
      expect(player).toMatchObject({ reads: [1, 2], constraints: [{ name: 'a: q <= 9' }] });
      expect(player.generalized.shares).toMatchObject([{ input: 1, sum: { index: [0], coefficient: [1] } }]);
      expect(smoothFunction(player.generalized.constraints[0].g).value([2, 3, 3])).toBe(25 + 6 - 50);
    },
  );

  test('a budget is linear for a taker, and not convex for a player who moves the price', () => {
    expect(market({ takes: 'price', constraints: 'price*q == 9' }).public.players[0].generalized.shares).toEqual([]);
    expect(() => market({ constraints: 'price*q <= 9' })).toThrow('not convex in its own variables');
    expect(() => market({ constraints: 'price*q == 9' })).toThrow('nonlinear in its own variables');
    expect(() => market({ constraints: '(b.q - 1)*q^2 <= 9' })).toThrow('not convex in its own variables');
  });

  test.each([
    [{ takes: 'prise' }, /did you mean "price"/],
    [{ takes: 'price[t]' }, /write "price" without indices/],
    [{ takes: 'price', cost: '(20 - sum(q))*q' }, /neither its cost nor its constraints read it/],
    [{ takes: 'price', cost: (v) => v.price }, /"reads"/],
  ])('%j is refused', (more, message) => expect(refusal(() => market(more)).message).toMatch(message));
});

test('a function cost gets each indexed name as a vector', () => {
  const value = (v, { x, price, w }) => v.c * x.reduce((sum, entry, t) => sum + entry * price[t] * w[t], 0);
  const game = (cost) =>
    build({
      ...HOURS,
      parameters: { 'w[t in hours]': 't' },
      aggregates: { 'price[t in hours]': '1 + sum(x[t])' },
      players: [{ from: 'firms.csv', variables: { 'x[t in 1..last]': {} }, takes: 'price', cost }],
    });
  const [x, reference] = [[1, 2, 3, 4, 5, 6, 7], game('c*sum(x[t]*price[t]*w[t] for t in 1..last)')];
  for (const i of [0, 2]) expect(costAt(game({ reads: ['price'], value }), i, x)).toBe(costAt(reference, i, x));
});

describe('a mistake is told with its place, its index values and its cause', () => {
  const GAME = `sets:
  hours: 1..3
  links: { from: links.csv }
parameters:
  w[t in hours]: 2*t
aggregates:
  load[t in hours]: sum(x[t])
players:
  - from: firms.csv
    variables:
      x[t in hours]: { min: 0 }
    expressions:
      spent[t in hours]: c*x[t]
    cost: sum(load[t]*x[t] + spent[t] for t in hours)
    constraints:
      - x[t] <= w[t] for t in hours
shared:
  grid[t in hours]: load[t] <= 9
`;
  test.each([
    [
      '- x[t] <=',
      '- x[t - 1] <=',
      16,
      'x[t - 1] at t = 1 is x[0], which does not exist: 0 is not in the set "hours" (1..3)',
    ],
    ['sum(x[t])', 'sum(x[t + 1])', 7, 'x[t + 1] at t = 3 is x[4]'],
    ['<= w[t]', '<= w[t + last]', 16, 'at t = 1 for "b" (firms.csv, line 3) is w[4]'],
    ['<= w[t]', '<= w[t, 1]', 16, 'w[t in hours] takes 1 index, and has 2 here'],
    ['load[t]*', 'load*', 14, 'takes 1 index, and has none here'],
    ['<= w[t]', '<= c[t]', 16, '"c" is not a vector'],
    ['<= w[t]', '<= capacity[l4]', 16, 'unknown name "l4"'],
    ['<= w[t]', '<= capacity["l4"]', 16, '"l4" is not in the set "links"'],
    ['<= w[t]', '<= w[x[t]]', 16, '"x[t]" reads a variable'],
    [' for t in hours\n', '\n', 16, 'an index needs a set, as in: for t in SET'],
    [' for t in hours\n', ' for t in hour\n', 16, 'unknown set "hour"; did you mean "hours"?'],
    [' for t in hours\n', ' for t in hours if x[t] > 1\n', 16, 'reads a variable'],
    [' for t in hours\n', ' for t in hours, t in hours\n', 16, 'already in use'],
    [' for t in hours\n', ' for t in hours if kind == cola\n', 16, 'did you mean "coal"?'],
    ['+ spent[t]', '+ ahead.x[t]', 14, 'ahead is "" at t = 1 for "a" (firms.csv, line 2), which is not a player'],
    ['+ spent[t]', '+ b.spent[t]', 14, '"c", which "spent" reads, is private to "b"'],
    ['+ spent[t]', '+ sum(j.c for j in players)', 14, '"c" is private to'],
    ['+ spent[t]', '+ max(x[s] for s in 2..t)', 14, 'no entry at t = 1'],
    ['+ spent[t]', '+ sum(e for e in links)', 14, 'e is the label "l1"'],
    ['+ spent[t]', '+ if(t > 1, t > 2, 0)', 14, 'write if(condition, 1, 0)'],
    ['2*t', 'log(t - 2)', 5, 'no finite value at t = 1'],
    ['2*t', 'w[4 - t]', 5, 'w[1] → w[3] → w[1]'],
    ['2*t', '[1, 2]', 5, 'needs 3 entries, and has 2'],
    ['1..3', '1..w[1]', 2, 'defined by itself'],
    ['1..3', '1..2.5', 2, 'whole numbers'],
    ['1..3', '[1..3]', 2, 'without the brackets'],
    ['1..3', '[a, b, a]', 2, '"a" is given twice'],
    ['x[t in hours]: {', 'x[t]: {', 7, 'write the key "x[t]" with its sets'],
    ['x[t in hours]: {', 'x[t in hours, s]: {', 11, 'as in "t in hours"'],
    ['{ min: 0 }', '{ min: t, max: 2 }', 11, 'x[3] of "a" (firms.csv, line 2) has no possible value'],
    ['{ min: 0 }', '{ min: w[t] }', 11, 'needs quotes'],
    ['load[t] <= 9', 'w[t] <= 5', 18, 'constraint "grid" at t = 3 can never hold'],
    [
      'links: { from: links.csv }',
      'links: { from: links.csv }\n  roads: { from: links.csv }\n  ends: 1..head[l1]',
      5,
      'write links.head or roads.head',
    ],
    ['load[t in hours]', 'load[t in 1..6e5]', 7, 'too many entries of aggregates'],
    ['1..3', '1..1e9', 2, 'too many members'],
    ['x[t in hours]: {', 'x[t in 1..2000, s in 1..2000]: {', 11, 'too many variables'],
    ['w[t in hours]', 'w[t in 1..3000, s in 1..3000]', 5, 'too many members'],
    ['w[t in hours]', 'w[t in 1..1e5, s in 1..1e5 if s > t]', 5, 'too many index values'],
    ['2*t', 'sum(sum(i*j for i in 1..1e5) for j in 1..1e5)', 5, 'too many index values'],
    ['+ spent[t]', '+ sum(sum(i*x[t]^j for i in 1..2000) for j in 1..2000)', 14, 'too many operations'],
    [' for t in hours\n', ' for t in hours, s in 1..1e6\n', 16, 'too many constraints'],
  ])('%s → %s', (from, to, line, message) => {
    const { reason, place } = refusal(() => fromYaml(GAME.replace(from, to)));
    expect({ reason, line: place.line }).toEqual({ reason: expect.stringContaining(message), line });
  });
});
