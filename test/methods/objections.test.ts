import { gameFromSpec } from '@kyfan/formats';
import { UNANSWERED } from '@kyfan/game';
import { resolveSettings, solveGame } from '@kyfan/methods';
import { seededRandom } from '@kyfan/numerics';
import { inProcessPlayers } from '@kyfan/player';
import { near, profileOf, run, scalarGame, seeds } from './run';

const open = { min: 0 };
const solo = (variables, cost) => ({ players: [{ name: 'me', variables, cost }] });

test('exponential and logit demand are solved at any scale of prices', async () => {
  for (const seed of seeds(12)) {
    const random = seededRandom(seed + 1);
    const b = 10 ** (4 * random.uniform() - 2);
    const [c, a] = [(20 * random.uniform()) / b, 10 * random.uniform()];
    const demand = `exp(${a} - ${b}*p)`;
    const result = await run(solo({ p: open }, `(${c} - p)*${demand}${seed % 2 ? `/(1 + ${demand})` : ''}`));
    const [p] = profileOf(result);
    const markup = 1 + (seed % 2 ? Math.exp(a - b * p) : 0);
    expect([seed, result.status, b * (p - c), result.rounds < 200]).toEqual([seed, 'solved', ...near([markup]), true]);
  }
});

test('no iterate stands high on the wall of an exponential', async () => {
  const walls = { p: ['exp(72*(p - 4)) - 0.2*p + 0.01*p*q'], q: ['exp(72*(q - 3)) - 2.5*q + 0.01*p*q'] };
  let highest = 0;
  const onProgress = ({ geometry: { from } }) => void (highest = Math.max(highest, from[0] - 4, from[1] - 3));
  expect((await run(scalarGame(walls), { maxRounds: 1000 }, { onProgress })).status).toBe('solved');
  expect(Math.exp(72 * highest)).toBeLessThan(1e15);
});

test('a product under a budget is proved to be a best response', async () => {
  const giver = (kept, given, budget) => ({
    name: `giver_${given}`,
    variables: { [kept]: open, [given]: open },
    payoff: `${kept}*(a + b)`,
    constraints: [`${kept} + ${given} <= ${budget}`],
  });
  const result = await run({ players: [giver('x', 'a', 10), giver('y', 'b', 8)] });
  expect([result.status, result.evidence, ...profileOf(result)]).toEqual(['solved', 'proved', ...near([6, 4, 6, 2])]);
});

test('a narrow well is found, and the run goes on from it', async () => {
  const result = await run(solo({ a: {}, b: {} }, 'a^2 + b^2 - 80*exp(-2e7*((a - 6)^2 + (b - 5)^2))'));
  expect([result.status, result.evidence, ...profileOf(result)]).toEqual(['solved', 'proved', ...near([6, 5])]);
});

test('a point at which a cost is 0·∞ is no equilibrium', async () => {
  const start = { min: 0, start: 0 };
  const result = await run(scalarGame({ a: ['(10 - a)*a^-2*b', start], b: ['(12 - b)*b^-2*a', start] }));
  expect([result.status, ...profileOf(result)]).toEqual(['solved', ...near([20, 24], 4)]);
});

test.each([
  [
    'a contest without a rival',
    { a: ['a - a/(a + b)', open], b: ['b', open] },
    /towards player_a.a = 0, where it is undefined/,
  ],
  ['a pole inside the bounds', { a: ['a^2 + 1/(a - 2)', { min: 0, max: 5 }] }, /has a pole at player_a.a = 2,/],
  [
    'a cost that falls beyond a hill',
    { a: ['(a - b)^2 - 1e-9*a^3'], b: ['(b - 0.3)^2'] },
    /player_a keeps falling|player_a \(no best/,
  ],
])('%s is named', async (_, players, message) => {
  expect(await run(scalarGame(players))).toMatchObject({ message: expect.stringMatching(message) });
});

test.each([
  ['with a kink, in small units', 'abs(a/0.0006553 - b/0.02327 - 0.04639)', '(b/0.02327 - a/0.0006553 - 0.04639)^2'],
  ['with a steep start', 'exp(b - a/0.2616 + 0.0676) + a/0.2616', '(b - a/0.2616)^4'],
])('a race %s is not solved however far it runs', async (_, first, second) => {
  expect((await run(scalarGame({ a: [first, open], b: [second, open] }), { maxRounds: 400 })).status).not.toBe(
    'solved',
  );
});

test('a tail that has sunk into rounding is no best response', async () => {
  const tail = solo({ a: { min: 0, start: 0.4 }, b: {} }, '(b - 1)^2 - tanh(a/0.002)');
  expect((await run(tail, { maxRounds: 100 })).status).not.toBe('solved');
});

test('the jump of an exact penalty does not excuse a regret', async () => {
  const spec = solo({ a: {}, b: {} }, '4e5*abs(a - 0.5*b - 0.25*c) + (a - 0.7)^2 + (b^2 - 1)^2');
  spec.players.push({ name: 'other', variables: { c: {} }, cost: '(c - 0.1*a - 0.6)^2' });
  const { status, players } = await run(spec, { maxRounds: 400 });
  expect([status, players[0].regret < 1e-6]).toEqual(['solved', true]);
});

test.each([
  [1e4, 1.5e-7, 3e-8],
  [5e8, 1.5e-6, 1e-6],
])('beside a kink as steep as %d, a start with a regret of %d does not pass', async (steep, regret, most) => {
  const variables = { a: { start: 0.54 + regret / steep }, b: { start: 1.08 } };
  const { status, players } = await run(solo(variables, `${steep}*abs(a - 0.5*b) + (a - 0.7)^2 + (b - 1)^2`));
  expect(status).toBe('solved');
  expect(players[0].regret).toBeLessThan(most);
});

test('a monotone game is not called otherwise when its players are reweighted', async () => {
  const { status, message } = await run(
    scalarGame({ x: ['x*(y - 0.3)', { min: 1 }], y: ['y*(-x - 0.6)', { min: 1 }] }),
  );
  expect([status, message]).toEqual(['diverged', expect.not.stringContaining('not monotone')]);
});

test('an unsolved run names the players, variables and constraints that are farthest off', async () => {
  const players = { x: ['(x - 90)^2 + x*y', open], y: ['(y - 80)^2 - x*y', open], z: ['z^2'] };
  const { message } = await run(scalarGame(players, { cap: 'x + y <= 6', roomy: 'z <= 9' }), {
    method: 'algorithm1',
    maxRounds: 12,
  });
  expect(message).toMatch(
    /Farthest from their conditions: the players? player_[xy] \(regret .*variables? player_[xy].[xy] .*constraint cap/,
  );
  expect(message).not.toMatch(/player_z|roomy/);
});

test('a point without a proof is called a local equilibrium', async () => {
  const result = await run(solo({ u: {} }, ({ u }) => (u - 1) ** 2 / 50 - Math.cos(u - 1)));
  expect(result).toMatchObject({
    status: 'uncertified',
    evidence: 'local',
    message: expect.stringMatching(/^This is a local equilibrium/),
  });
});

test.each([
  [
    'the higher well beside a large variable',
    { a: {}, b: { start: 1 } },
    '(a - 1e6)^2 + (b^2 - 1)^2 + 0.3*b',
    'uncertified',
  ],
  ['a tail', { a: open }, 'exp(-a)', expect.not.stringMatching('solved')],
  ['a bowl beside a large variable', { a: {}, b: {} }, '(a - 1e6)^2 + (b - 1)^2', 'solved'],
])('with players that give no response, %s ends as it should', async (_, variables, cost, status) => {
  const game = gameFromSpec(solo(variables, cost));
  const players = inProcessPlayers(game);
  const ask = async (question) => {
    const answer = await players.ask(question);
    if (question.kind !== 'certify') return answer;
    // Such a player proves nothing of a cost that is not convex, and may take it for convex.
    if (answer.gain[0] > 0.1) answer.evidence.fill(1);
    for (const field of ['response', 'relativeGain']) answer[field].fill(UNANSWERED);
    return answer;
  };
  const settings = resolveSettings({ method: 'best-response', maxRounds: 200 });
  const result = await solveGame(game.public, { ask, traffic: () => players.traffic() }, settings, { now: () => 0 });
  expect(result.status).toEqual(status);
});
