import { near, profileOf, run, scalarGame } from './run';

const open = { min: 0 };
const duopoly = scalarGame({ x: ['x*(x + y - 16)', open], y: ['y*(x + y - 14)', open] });
const rotation = (bounds) => scalarGame({ x: ['(x - 1)*(y + 1)', bounds], y: ['-(x - 1)*(y + 1)', bounds] });
const bystander = ['(y - 1)^2'];

test.each(['reflected', 'extragradient', 'projected-gradient', 'best-response'])(
  '%s solves a duopoly under a cap',
  async (method) => {
    for (const coupling of ['prices', 'exact']) {
      const result = await run({ ...duopoly, shared: { cap: 'x + y <= 6' } }, { method, coupling });
      expect([result.status, ...profileOf(result), result.prices.cap]).toEqual(['solved', ...near([4, 2, 6], 5)]);
    }
  },
);

test.each([
  ['best-response', { min: -3, max: 3 }, 'cycling'],
  ['projected-gradient', {}, 'diverged'],
  ['extragradient', {}, 'solved'],
  ['reflected', {}, 'solved'],
])('on a pure rotation, %s within %j ends %s', async (method, bounds, status) => {
  expect((await run(rotation(bounds), { method })).status).toBe(status);
});

test.each([
  ['a linear cost', { x: ['-x', open], y: bystander }],
  ['a cost that fades', { x: ['exp(-x)', open], y: bystander }],
  ['a logarithm', { x: ['-log(x)', open], y: bystander }],
  ['a pole on the bound', { x: ['log(x)', { min: 0, max: 1 }], y: bystander }],
  ['a race', { x: ['(x - y - 1)^2'], y: ['(y - x - 1)^2'] }],
  ['a race with large costs', { x: ['x^2/2 - x*(1 + y)', open], y: ['y^2/2 - y*(1 + x)', open] }],
  ['a pursuit', { x: ['(x - y)^2', { min: 0, max: 1 }], y: ['-(x - y)^2', { min: 0, max: 1 }] }],
])('%s has no equilibrium, and is not called solved', async (_, players) => {
  const { status, message } = await run(scalarGame(players));
  expect(['diverged', 'stalled', 'uncertified', 'numerical-error']).toContain(status);
  expect(message).toMatch(/\w+/);
});

test.each([
  [
    'a hilltop at the start',
    { x: ['(x^2 - 1)^2 + 0.1*x^3', { min: -2, max: 2 }], y: ['(y - 1)^2'] },
    [-1.0382028781, 1],
  ],
  ['costs of very unequal size', { x: ['1e9*(x - 3)*(y + 2)'], y: ['-1e-9*(x - 3)*(y + 2)'] }, [3, -2]],
  [
    'a face without an equilibrium',
    { x: ['1000*(x - 3)*(y + 2)', { min: -1, max: 5 }], y: ['-(x - 3)*(y + 2)', { min: -7, max: 1 }] },
    [3, -2],
  ],
  [
    'an equilibrium where every term vanishes',
    { x: ['x^2 + x*y', { start: 3 }], y: ['y^2 - x*y', { start: -2 }] },
    [0, 0],
  ],
  ['a cost that is undefined at the start', { x: ['x - log(x - 5)', open], y: bystander }, [6, 1]],
])('%s is no obstacle', async (_, players, profile) => {
  const result = await run(scalarGame(players));
  expect([result.status, ...profileOf(result)]).toEqual(['solved', ...near(profile)]);
});

test('a variable that costs nothing takes up the slack of a constraint', async () => {
  const result = await run(scalarGame({ x: ['(x - 1)^2'], s: ['0*s'] }, { link: 'x + s == 7' }));
  expect([result.status, ...profileOf(result), result.prices.link]).toEqual(['solved', ...near([1, 6, 0])]);
});

test('a constraint whose constant is 0 but for rounding can bind at the origin', async () => {
  const game = scalarGame({ x: ['x^2 + x'], y: ['y^2 - y'] }, { one: 'x - y <= 0', other: 'y - x <= 0.3 - 0.1 - 0.2' });
  const result = await run(game);
  expect([result.status, ...profileOf(result)]).toEqual(['solved', ...near([0, 0])]);
});

test('a run at its round limit keeps to it, and its certificate gives the true regrets', async () => {
  const result = await run(duopoly, { method: 'algorithm1', maxRounds: 6 });
  const [x, y] = profileOf(result);
  const regrets = [(x - (16 - y) / 2) ** 2, (y - (14 - x) / 2) ** 2];
  expect(result).toMatchObject({ status: 'round-limit', rounds: 6, message: expect.stringContaining('--max-rounds') });
  expect([...result.players.map(({ regret }) => regret), result.gap]).toEqual(
    near([...regrets, regrets[0] + regrets[1]], 10),
  );
  expect(result.gap).toBeGreaterThan(1e-4);
});

test('a player without a best response has no finite regret', async () => {
  const { players, gap } = await run(scalarGame({ x: ['-x', open], y: bystander }));
  expect([players[0].regret, gap]).toEqual([null, null]);
});

describe('at a deadline', () => {
  /** It comes once an iteration has a residual below `residual`. */
  function stopped(cause, residual) {
    let isLate = false;
    const deadline = { overtime: 0, cause: () => (isLate ? cause : undefined) };
    const onProgress = (progress) => void (isLate ||= progress.residual < residual);
    // Its players' costs are so tightly coupled that the run aims well below the tolerance.
    const game = scalarGame({ x: ['x^2/2 + 0.99*x*y - x'], y: ['y^2/2 + 0.99*x*y - 2*y'] });
    return run(game, { method: 'extragradient', tol: 1e-6 }, { deadline, onProgress });
  }

  test('the best point has its regrets after a time limit, but an interruption asks no more', async () => {
    expect(await stopped('time-limit', 1e-3)).toMatchObject({ status: 'time-limit', evidence: 'proved' });
    expect(await stopped('interrupted', 1e-3)).toMatchObject({ status: 'interrupted', evidence: null });
  });

  test('a point within the tolerance gets its certificate', async () => {
    const [late, undisturbed] = [await stopped('time-limit', 5e-7), await stopped(undefined, 0)];
    expect(late).toMatchObject({ status: 'solved', evidence: 'proved' });
    expect(late.iterations).toBeLessThan(undisturbed.iterations);
    expect(await stopped('interrupted', 5e-7)).toMatchObject({ status: 'interrupted', evidence: 'proved' });
  });
});

test('an empty feasible set is refused, naming only the constraints in conflict', () => {
  const shared = { roomy: 'x <= 50', least: 'x + y >= 9', most: 'x + 2*y <= 8' };
  expect(() => run({ ...duopoly, shared })).toThrow(/bounds, least and most cannot hold together$/);
});

test('a conflict names an indexed shared constraint by its label', () => {
  const game = {
    ...duopoly,
    sets: { hours: '0..3' },
    shared: { least: 'x + y >= 9', 'cap[t in hours]': 'x + y <= 11 - t' },
  };
  expect(() => run(game)).toThrow(/bounds, least and cap\[3\] cannot hold together$/);
});
