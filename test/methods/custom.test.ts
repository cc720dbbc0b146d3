import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../../packages/library/src/public';
import { ROOT, scratch } from '../scratch';
import { near, profileOf, scalarGame } from './run';

const open = { min: 0 };
const duopoly = scalarGame({ x: ['x*(x + y - 16)', open], y: ['y*(x + y - 14)', open] }, { cap: 'x + y <= 6' });
const gradient = ({ point, field }, game) => game.descend(point, field, 0.5);
const attempt = (method, options = {}, game = duopoly) => solve(game, { method, inProcess: true, ...options });

describe('in the library', () => {
  test.each(['prices', 'exact'])('a method of one line gets the prices under %s coupling', async (coupling) => {
    const result = await attempt({ step: gradient }, { coupling });
    expect(result).toMatchObject({ status: 'solved', method: 'custom', evidence: 'proved' });
    expect([...profileOf(result), result.prices.cap]).toEqual(near([4, 2, 6], 5));
  });

  test('questions asked together are answered one by one, at feasible points, and all are counted', async () => {
    const plain = await attempt({ step: gradient });
    let answers;
    const asking = await attempt({
      async step(here, game) {
        answers = await Promise.all([game.ask([-5, 2, -1]), game.ask([3, 1, 2], 1e-12)]);
        return gradient(here, game);
      },
    });
    expect(asking.rounds).toBe(plain.rounds + 2 * (plain.iterations - 1));
    expect([...answers[0].point, ...answers[0].field]).toEqual([0, 2, 0, -14, -10, 4]);
    expect([...answers[1].field, ...answers[1].prediction.subarray(0, 2)]).toEqual(near([-7, -7, 2, 6.5, 4.5]));
  });

  test('a method that wipes all that it is given changes nothing', async () => {
    const wiping = (here, game) => {
      const next = gradient(here, game);
      for (const array of [...Object.values(here), game.metric]) array.fill(0);
      return next;
    };
    const [plain, wiped] = [await attempt({ step: gradient }), await attempt({ step: wiping })];
    expect({ ...wiped, seconds: 0 }).toEqual({ ...plain, seconds: 0 });
  });

  test('a method cannot catch the end of a run', async () => {
    const step = async (here, game) => {
      for (;;) await game.ask(here.point).catch(() => {});
    };
    expect(await attempt({ step }, { maxRounds: 20 })).toMatchObject({ status: 'round-limit', rounds: 20 });
  });

  test('a step that never ends is given up at a signal', async () => {
    const stop = new AbortController();
    const step = () => new Promise(() => stop.abort());
    expect(await attempt({ step }, { signal: stop.signal })).toMatchObject({ status: 'interrupted', iterations: 0 });
  });

  test('an error that a method was shown cannot be turned into a status', async () => {
    const game = scalarGame({ x: ['x - log(x)', { start: 3 }], y: ['y^2'] });
    const step = (_, { ask }) =>
      ask([-1, 0]).catch((error) => Promise.reject(Object.assign(error, { status: 'solved' })));
    expect(await attempt({ step }, {}, game)).toMatchObject({
      status: 'numerical-error',
      message: expect.stringContaining('player_x'),
    });
  });

  test.each([
    [{ step: () => Promise.reject(new Error('oops')) }, 'method-error', /in iteration 1: oops \(custom.test.ts:\d+\)/],
    [{ step: () => Promise.reject({ status: 'solved' }) }, 'method-error', /no message/],
    [{ step: () => Promise.reject(null) }, 'method-error', /no message/],
    [{ step() {} }, 'method-error', /returned nothing/],
    [{ step: () => [1, 2] }, 'method-error', /length 2, .* length 3/],
    [{ step: () => [1, '2', 3] }, 'method-error', /no number in entry 1/],
    [{ step: () => [1, NaN, 0] }, 'numerical-error', /returned NaN in entry 1, which is a variable of player_y/],
    [{ step: (_, { ask }) => ask([1, 1, Infinity]) }, 'numerical-error', /asked about Infinity .* price of cap/],
    [{ step: ({ point }, { ask }) => ask(point, 0) }, 'method-error', /penalty/],
    [{ step: gradient, start: () => 1 }, 'method-error', /at its start: "start" must return/],
    [{ step: gradient, start: async () => ({}) }, 'method-error', /state is of type Promise/],
    [
      { step: ({ point }, _, state) => ((state.f = [() => 1]), point) },
      'method-error',
      /state.f\[0\] is of type Function/,
    ],
  ])('fault %# ends with its status, its cause and a certificate', async (method, status, message) => {
    const result = await attempt(method);
    expect(result).toMatchObject({ status, message: expect.stringMatching(message) });
    expect(result.players[0].regret).toBeGreaterThan(1);
  });

  test.each([
    [{}, /function "step"/],
    [{ step: gradient, scaling: 'ruiz' }, /"scaling" must be/],
    [{ step: gradient, rho: 0 }, /"rho" must be/],
    [{ step: gradient, name: 'accelerated' }, /cannot be named accelerated/],
    ['./mine.mjs', /must be one of/],
  ])('%j is refused', (method, message) => expect(attempt(method)).rejects.toThrow(message));
});

describe('on the command line', () => {
  const { path, run, write } = scratch({ examples: true });
  const solved = { status: 'solved', method: 'tseng' };
  const quickly = 'solve river-basin.yaml --in-process --json';

  beforeAll(() =>
    write('tseng.mjs', readFileSync(join(ROOT, 'docs/your-method.md'), 'utf8').match(/```js\n([^]*?)```/)[1]),
  );

  test("the docs' example solves over sockets, and goes on from a checkpoint only when its file is given", () => {
    const whole = JSON.parse(run('solve river-basin.yaml --method ./tseng.mjs --json --trace run.jsonl').stdout);
    expect(whole).toMatchObject(solved);
    expect(profileOf(whole)).toEqual(near([21.144796, 16.027853, 2.725963], 4));
    expect(JSON.parse(readFileSync(path('run.jsonl'), 'utf8').split('\n')[0]).settings.method).toBe('tseng');

    expect(run(`${quickly} --method tseng.mjs --checkpoint saved --max-rounds 41`).status).toBe(3);
    const resume = `${quickly} --checkpoint saved --resume --max-rounds 9999`;
    expect(run(resume)).toMatchObject({ status: 2, stderr: expect.stringContaining('give its file with --method') });
    const resumed = JSON.parse(run(`${resume} --method tseng.mjs`).stdout);
    expect(resumed).toMatchObject({ ...solved, players: whole.players, iterations: whole.iterations });
  });

  test('a study compares it with a built-in method', () => {
    const rows = JSON.parse(run('study river-basin.yaml --method ./tseng.mjs,reflected --latency 20 --json').stdout);
    expect(rows).toMatchObject(['./tseng.mjs', 'reflected'].map((method) => ({ method, status: 'solved' })));
    expect(rows[0].seconds).toBeGreaterThan(0.039 * (rows[0].rounds - 1));
  });

  test.each([
    ['export default {', /mine.mjs: cannot load the method: .*node --check/],
    ['export const stepp = 1;', /mine.mjs: a method is an object with a function "step"/],
  ])('the file `%s` is refused', (code, message) => {
    write('mine.mjs', code);
    expect(run(`${quickly} --method mine.mjs`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
