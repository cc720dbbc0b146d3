import { report } from './report';
import { styleOf } from './style';

const player = (name, strategy, more = {}) => ({ name, strategy, cost: 1, regret: 0, ...more });
const figures = { residual: 1e-9, gap: 0, violation: 0, iterations: 1, rounds: 1200, messages: 2, bytes: 51234 };
const shown = (players, more = {}) =>
  report(
    { game: 'g', status: 'solved', method: 'm', players, prices: {}, ...figures, processes: 1, seconds: 1, ...more },
    styleOf(false),
  );

test('wide names line up, and so do decimal points', () => {
  expect(shown([player('東京', { x: 21.5 }), player('a', { x: 2.125 }, { cost: -1, payoff: 1 })])).toContain(
    [
      '  player  strategy   value  cost  payoff  regret',
      '  ──────  ────────  ──────  ────  ──────  ──────',
      '  東京    x         21.5       1               0',
      '  a       x          2.125             1       0',
    ].join('\n'),
  );
});

test('no name can act on the terminal', () => {
  const name = '\x1b[2J\r\u202e';
  const text = shown([player(name, { [name]: 1 })], { game: name, message: name, prices: { [name]: 1 } });
  expect(
    [...name].filter((character) => character !== '[' && !/\w/.test(character) && text.includes(character)),
  ).toEqual([]);
});

test('a long mix shows its largest entries, by label, and counts the rest', () => {
  const mix = Array.from({ length: 1000 }, (_, k) => (k % 50 ? 0 : k));
  const text = shown([player('row', { mix }, { labels: mix.map((_, k) => `move${k}`) })]);
  expect(text.match(/move\d+/g)).toEqual(Array.from({ length: 12 }, (_, k) => `move${400 + 50 * k}`));
  expect(text).toContain('… 7 smaller, 981 at 0');
});

test("a player's multipliers are listed under its name", () => {
  const text = shown([
    player('a', { x: 1 }, { multipliers: { 'a: x <= b.x': 0.25, ramp: [0, 2] } }),
    player('b', { x: 1 }),
  ]);
  expect(text).toMatch(/own constraint +multiplier\n.*\n +a +x <= b.x +0.25\n +ramp\[1\] +0\n +ramp\[2\] +2\n\n/);
});

test('100,000 players are summarized on one screen', () => {
  const text = shown(Array.from({ length: 100_000 }, (_, k) => player(`f${k}`, { q: k % 5 }, { regret: k * 1e-12 })));
  expect(text.split('\n').length).toBeLessThan(30);
  expect(text).toMatch(/99,988 more players.*q +100,000 +0 +2 +4 +200000\n.*regret 1\.0e-7.*1,200 rounds.*51\.2 kB/s);
});

test('a figure that could not be had is a question mark, and a run that never began shows no strategies', () => {
  const players = [player('a', { x: 7 }, { cost: null, regret: null })];
  expect(shown(players, { status: 'broken' })).toMatch(/not solved \(broken\).*7 +\? +\?\n.*regret \?/s);
  expect(shown(players, { status: 'interrupted', message: 'Best so far.', iterations: 0, residual: null })).toBe(
    'g: not solved (interrupted)\n',
  );
});
