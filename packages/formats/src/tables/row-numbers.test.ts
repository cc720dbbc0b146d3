import { saved } from '../../fixtures/saved';
import { readGame } from '../game/read-game';

function read(set: string, long: string, name = 'hours.csv') {
  saved(set, name);
  saved(long, 'tops.csv');
  const game = `
    sets: { T: { from: ${name} } }
    parameters: { 'top[t in T]': { from: tops.csv } }
    players: [{ name: a, variables: { 'x[t in T]': { min: 'base[t]', max: 'top[t]' } }, cost: 0 }]`;
  const warnings: string[] = [];
  const [{ variables, lower, upper }] = readGame(saved(game, 'game.yaml'), { onWarning: (text) => warnings.push(text) })
    .public.players;
  return { members: variables[0].indices![0].labels, lower, upper, warnings };
}

test.each([
  ['pandas', ',hour,base\n0,7,1.5\n1,9,2\n', ',t,top\n0,9,40\n1,7,30\n'],
  ['pandas twice', ',Unnamed: 0,hour,base\n0,0,7,1.5\n1,1,9,2\n', ',Unnamed: 0,t,top\n0,0,9,40\n1,1,7,30\n'],
  ['pandas with an index', ',base\n7,1.5\n9,2\n', 'Unnamed: 0,top\n9,40\n7,30\n'],
  ['R', '"hour" "base"\n"1" 7 1.5\n"2" 9 2\n', '"t" "top"\n"1" 9 40\n"2" 7 30\n'],
  ['numpy', '# hour base\n7.000e+00 1.5e+00\n9.000e+00 2.0e+00\n', '# seed 3\n# t top\n9.0e+00 40\n7.0e+00 30\n'],
])("reads a set's and a parameter's table from %s", (_, set, long) => {
  expect(read(set, long)).toEqual({ members: [7, 9], lower: [1.5, 2], upper: [30, 40], warnings: [] });
});

test('row numbers are the members only if the next column has none, with a warning if it may', () => {
  const tops = 't,top\n0,30\n1,40';
  expect(read(',id,base\n0,a,1\n1,b,2', 't,top\na,3\nb,4', 'data.csv').members).toEqual(['a', 'b']);
  expect(read(',base\n0,1.5\n1,2', tops, 'data.csv')).toMatchObject({ members: [0, 1], warnings: [] });
  expect(read(',id,base\n0,7,1\n1,9,2', tops, 'data.csv').warnings).toEqual([
    expect.stringContaining('If "id" holds them'),
  ]);
});
