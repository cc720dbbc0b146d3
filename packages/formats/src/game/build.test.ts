import { costAt, fromYaml, refusal } from '../../fixtures/games';
import { folder, saved } from '../../fixtures/saved';
import { gameFromSpec } from './read-game';

const build = (spec, options = {}) => gameFromSpec(spec, { folder, ...options });
const player = (name, cost, more = {}) => ({ name, variables: { q: {} }, cost, ...more });
const FIRMS = { from: 'firms.csv', variables: { q: { min: 0, max: 'capacity' } } };
beforeEach(() => saved('name,c,capacity,region\na,1,10,east\nb,2,inf,west\nc 3,4,30,east\n', 'firms.csv'));

describe('names', () => {
  test("a bare name is one's own, then the game's, then the one other player's", () => {
    const game = build({
      parameters: { a: 10, b: 'a*10', y: 1000 },
      players: [
        { name: 'n', parameters: { a: 'b/50' }, variables: { x: {} }, cost: 'a*x + b + y + z + s.y + n.x' },
        { name: 's', variables: { y: {}, z: {} }, payoff: 'a*y + x' },
      ],
    });
    expect(costAt(game, 0, [3, 5, 7])).toBe(6 + 100 + 1000 + 7 + 5 + 3);
    expect(costAt(game, 1, [3, 5, 7])).toBe(-53);
    expect(game.public.players).toMatchObject([{ reads: [1, 2] }, { reads: [0], maximizes: true }]);
  });

  test('player.variable works for any name', () => {
    const names = ['north-east', 'Firm 2', '7', '__proto__', 'Mu\u0308ller'];
    const cost = 'north-east.q + 10*Firm 2.q + 100*7.q + 1000*__proto__.q + 10000*Müller.q';
    const game = build({ players: names.map((name) => player(name, cost)) });
    expect(costAt(game, 1, [1, 2, 3, 4, 5])).toBe(54321);
  });

  test.each(['__proto__', 'constructor', 'toString'])('%s is a name like any other', (name) => {
    const game = fromYaml(`
parameters: { ${name}: 2 }
players:
  - { name: ${name}, variables: { ${name}: { max: 3 } }, cost: ${name}^2 }
  - { name: b, variables: { y: {} }, cost: ${name}*y*${name}.${name} }
shared: { ${name}: y <= 1 }`);
    expect([costAt(game, 0, [3, 5]), costAt(game, 1, [3, 5]), game.public.shared[0].name]).toEqual([9, 30, name]);
    expect(refusal(() => build({ players: [player('a', name)] })).message).toContain('unknown name');
    const invalid = `players: [{ name: a, cost: 1, variables: { ${name}: 5 } }]`;
    expect(refusal(() => fromYaml(invalid)).message).toContain('must be a map');
  });

  test('an override reaches the parameters that are defined by it', () => {
    const spec = { parameters: { slope: 1, b: '2*slope' }, players: [player('a', 'b*q')] };
    expect(costAt(build(spec, { parameters: { slope: 4 } }), 0, [1])).toBe(8);
    expect(costAt(build(spec), 0, [1])).toBe(2);
    expect(() => build(spec, { parameters: { slop: 4 } })).toThrow('did you mean "slope"');
  });

  test.each([
    [
      { players: [player('a', 'q'), player('b', 'q'), { name: 'c', variables: { y: {} }, cost: 'q' }] },
      /ambiguous.*a\.q/,
    ],
    [{ players: [player('a', 'q', { parameters: { k: 1 } }), player('b', 'k*q')] }, /"k" is private to "a"/],
    [{ players: [player('a', 'q', { parameters: { k: 1 } }), player('b', 'a.k*q')] }, /"k" is private to "a"/],
    [{ players: [player('north', 'nroth.q')] }, /players\[0\].cost, character 1: .*did you mean "north"/],
    [{ players: [player('a', 'e^q')] }, /exp\(x\)/],
    [{ players: [player('a', 'q/0')] }, /no finite value/],
    [{ players: [player('a', 'q'), player('a', 'q')] }, /two players/],
    [{ players: [player('a', 'q', { payoff: 'q' })] }, /not both/],
    [{ players: [player('a', 'q', { weight: 0 })] }, /positive/],
    [{ players: [player('a', 'q', { parameters: { q: 1 } })] }, /both a variable and a parameter/],
    [{ players: [player('a', 'q', { variables: { q: { max: 'q' } } })] }, /reads a variable/],
    [{ players: [player('a', 'q', { variables: { q: { size: 2 } } })] }, /q\[1\] to q\[2\]/],
    [{ players: [player('a', 'q[0]', { variables: { q: { size: 2 } } })] }, /q\[1\] to q\[2\]/],
    [{ players: [player('a', 'q', { variables: { q: { size: 1e12 } } })] }, /too many variables/],
    [{ parameters: { a: 'b', b: 'a' }, players: [player('a', 'q')] }, /a → b → a/],
    [{ players: [player('a', 'sum(q*y)'), { name: 'b', variables: { y: {} }, cost: 'y' }] }, /sum is empty/],
    [{ players: [player('a', `${'sum('.repeat(150)}q${')'.repeat(150)}`)] }, /limit of 50/],
    [{ players: [{ ...FIRMS, cost: 'capacity*q' }] }, /Infinity for "b" \(firms.csv, line 3\)/],
    [{ players: [{ ...FIRMS, variables: { q: { min: 'c', max: 3 } }, cost: 'q' }] }, /"c 3" \(firms.csv, line 4\)/],
    [{ players: [{ ...FIRMS, cost: 'region*q' }] }, /firms.csv:2.*east/],
    [{ players: [{ ...FIRMS, from: 'firm.csv', cost: 'q' }] }, /did you mean "firms.csv"/],
    [{ format: 2, teams: [] }, /format 2.*upgrade/],
  ])('refusal %#', (spec, message) => expect(refusal(() => build(spec)).message).toMatch(message));
});

describe('sums', () => {
  const c = [1, 2, 4];
  const total = (x, term) => x.reduce((sum, q, i) => sum + term(q, c[i], x[0] + x[1] + x[2]), 0);

  test.each([
    ['sum(q)', 1, (q) => q],
    ['sum(c*q^2 - c)', 1, (q, c) => c * q * q - c],
    ['sum(c)', 0, (q, c) => c],
    ['sum(q*Q)', 1, (q, c, Q) => q * Q],
    ['sum(c*q/Q)', 2, (q, c, Q) => (c * q) / Q],
    ['sum(-(q - Q/3)^2)', 3, (q, c, Q) => -((q - Q / 3) ** 2)],
    ['sum(c*exp(q/Q))', 1, (q, c, Q) => c * Math.exp(q / Q)],
    ['sum(abs(q - sum(q)/3))', 1, (q, c, Q) => Math.abs(q - Q / 3)],
  ])('%s takes %d aggregates, and follows a player that deviates', (sum, aggregates, term) => {
    const game = build({ aggregates: { Q: 'sum(q)' }, players: [{ ...FIRMS, cost: `c*q + ${sum}` }] });
    expect(game.public.aggregates).toHaveLength(aggregates);
    const x = [1.5, 2, 7];
    for (const i of [0, 1, 2]) expect(costAt(game, i, x, [3])).toBeCloseTo(3 * c[i] + total(x.with(i, 3), term), 10);
  });

  test('equal sums are one, and add up over those who have all their names', () => {
    const game = build({
      aggregates: { Q: 'sum(q)', price: '100 - Q', unread: 'sum(capacity*q)' },
      players: [player('i', 'sum( q ) + sum(c*q)'), { ...FIRMS, cost: '-price*q' }],
    });
    expect(game.public.aggregates).toEqual([
      { name: 'Q', sum: { constant: 0, index: [0, 1, 2, 3], coefficient: [1, 1, 1, 1], terms: [] } },
      { name: 'sum(c*q)', sum: { constant: 0, index: [1, 2, 3], coefficient: [1, 2, 4], terms: [] } },
    ]);
    expect(game.public.players.map(({ reads }) => reads)).toEqual([[4, 5], [4], [4], [4]]);
  });

  test('a private parameter is nowhere in the public half', () => {
    saved('name,c,d\na,7771,7772\nb,7773,7774\n', 'private.csv');
    const rows = { from: 'private.csv', parameters: { e: 'd - 7770' }, variables: { q: {} }, cost: 'c*q + sum(q)' };
    const game = build({
      parameters: { hidden: 7775 },
      players: [player('i', 'k*hidden*q', { parameters: { k: 7776 } }), rows],
      shared: ['sum(e*q^2) <= 1'],
    });
    expect(JSON.stringify(game.public)).not.toContain('777');
  });
});

describe('tables', () => {
  test('rows share one formula, but for a row that it names', () => {
    const game = build({ players: [{ ...FIRMS, cost: 'c*q*b.q' }] });
    expect(game.costs[0].formula).toBe(game.costs[2].formula);
    expect(game.public.players).toMatchObject([
      { reads: [1], upper: [10] },
      { reads: [], upper: [Infinity] },
      { reads: [1] },
    ]);
    expect([0, 1, 2].map((i) => costAt(game, i, [1, 3, 5]))).toEqual([3, 18, 60]);
  });

  test('headers may be in another case, unless a parameter fits too', () => {
    saved('Name;Unit Cost;C;CAPACITY\na;1,5;2;10\n', 'firms.csv');
    const players = [{ ...FIRMS, cost: 'unit_cost*q + c' }];
    expect(costAt(build({ players }), 0, [2])).toBe(5);
    expect(() => build({ parameters: { c: 1 }, players })).toThrow('the parameter or the column "C"');
  });

  test('a key beside the file settles how it is read', () => {
    saved('name;capacity\na;1,234\n', 'firms.csv');
    const upper = (decimal) => build({ players: [{ ...FIRMS, decimal, cost: 'q' }] }).public.players[0].upper;
    expect([upper('comma'), upper('point')]).toEqual([[1.234], [1234]]);
  });

  test('a sum that must be written out for each of many rows is refused', () => {
    saved(`name,capacity\n${Array.from({ length: 3000 }, (_, k) => `f${k},1`).join('\n')}`, 'firms.csv');
    expect(() => build({ players: [{ ...FIRMS, cost: 'sum(exp(q*sum(q)))' }] })).toThrow('too many operations');
  });
});

test('the matrix form reads inline and CSV blocks in player order, and negates a payoff', () => {
  saved('5\n6\n', 'b.csv');
  const blocks = {
    c: 'b.csv',
    b: [
      [1, '1/2'],
      [0, 'k'],
    ],
    a: [[3], [4]],
  };
  const game = build({
    parameters: { k: 2 },
    players: [
      player('a', 'q'),
      { name: 'b', variables: { x: { size: 2, simplex: true } }, payoff: { linear: [1, 0], blocks } },
      player('c', 'b.x[2]'),
    ],
  });
  const dense = (columns, ...entries) => ({ rows: 2, columns, entries: Float64Array.from(entries) });
  expect(game.costs[1]).toEqual({
    kind: 'matrix',
    linear: [-1, 0],
    own: dense(2, -1, -0.5, 0, -2),
    blocks: [
      { input: 0, matrix: dense(1, -3, -4) },
      { input: 1, matrix: dense(1, -5, -6) },
    ],
  });
  expect(game.public.players).toMatchObject([{}, { reads: [0, 3], lower: [0, 0], upper: [1, 1] }, { reads: [2] }]);
  expect(() => build({ players: [player('a', { blocks: { a: [[1, 2]] } })] })).toThrow('is 1×2, and must be 1×1');
});
