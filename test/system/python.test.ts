import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../../packages/library/src/public';
import { Command, kyfan } from '../../tools/faults/command';
import { scratch } from '../scratch';
import { certify, ROOT, run } from './cluster';

const { path } = scratch();
const PYTHON = '/usr/bin/python3';
const python = (...args) => new Command([PYTHON, ...args], { PYTHONPATH: path('site'), OPENBLAS_NUM_THREADS: '1' });
const CHARGING = join(ROOT, 'examples/python/overnight.yaml');
jest.setTimeout(180_000);

beforeAll(() => {
  cpSync(join(ROOT, 'python'), path('source'), { recursive: true });
  run(
    PYTHON,
    ...'-m pip install --no-index --no-deps --no-build-isolation --target'.split(' '),
    path('site'),
    path('source'),
  );
});

let count = 0;
async function split(game) {
  const folder = path(`run${count++}`);
  if (typeof game !== 'string') writeFileSync(`${folder}.json`, JSON.stringify(game));
  await kyfan('split', typeof game === 'string' ? game : `${folder}.json`, '--out', folder).output();
  return {
    folder,
    coordinator: join(folder, 'coordinator.yaml'),
    seat: (name) => join(folder, `players/${name}.yaml`),
  };
}

/** Plays a seat with these arguments, and prints the outcome's status. */
const play = (seat, url, options, before = '') =>
  python(
    '-c',
    `import kyfan, sys, time, numpy as np\n${before}\nprint(kyfan.play(*sys.argv[1:], ${options}).status)`,
    seat,
    url,
  );
const numbersOf = ({ players, prices }) =>
  [...players.map(({ strategy }) => Object.values(strategy)), Object.values(prices)].flat(2);
const DEPOT = 'cost=lambda v: v.price @ v.x + v.x @ v.x';

test('the installed package passes its own tests', () =>
  python('-m', 'unittest', 'discover', join(ROOT, 'python/tests')).output());

test('the example plays the depot, at the equilibrium that its optimality conditions give', async () => {
  const { coordinator, seat } = await split(CHARGING);
  const hub = kyfan('coordinator', coordinator, '--json');
  const url = await hub.url();
  kyfan('player', seat('taxis'), '--connect', url);
  expect(await python(join(ROOT, 'examples/python/depot.py'), seat('depot'), url).output()).toMatch(/^solved/);
  const { players, evidence, aggregates } = JSON.parse(await hub.output());
  const [taxis, depot] = players.map(({ strategy }) => strategy.x);
  const spread = (values) => Math.max(...values) - Math.min(...values);
  expect(spread(depot.map((x, t) => aggregates.price[t] + x + 2 * [0.5, 0.5, 1, 1][t] * x))).toBeLessThan(1e-5);
  expect(spread(taxis.flatMap((x, t) => (x > 1e-7 ? aggregates.price[t] + x : [])))).toBeLessThan(1e-5);
  expect(evidence).toBe('sampled');
});

const x = { 'x[t in 1..3]': { min: 0 } };
const GAMES = {
  'a nonlinear price, a curved constraint and a shared cap': [
    {
      aggregates: { 'p[t in 1..3]': '(t + sum(x[t]))^1.5', smoke: 'sum(x[1]^2)' },
      shared: { cap: 'sum(x[1] + x[2]) <= 3' },
    },
    {
      variables: x,
      constraints: 'sum(x[t]^2 for t in 1..3) <= 2',
      cost: 'sum(p[t]*x[t] - 30*log(1 + x[t]) for t in 1..3) + smoke*x[1]/10',
    },
    { variables: x, cost: 'sum((p[t] - 20)*x[t] for t in 1..3)' },
    'cost=lambda v: v.p @ v.x - 30*np.log1p(v.x).sum() + v.smoke*v.x[0]/10',
    'gradient=lambda v: {"x": v.p - 30/(1 + v.x) + [v.smoke/10, 0, 0], "p": v.x, "smoke": v.x[0]/10}',
  ],
  'mixed strategies': [
    {},
    {
      variables: { x: { size: 2, simplex: true } },
      payoff: '3*x[1]*other.y[1] - x[1]*other.y[2] - 2*x[2]*other.y[1] + x[2]*other.y[2]',
    },
    { variables: { y: { size: 2, simplex: true } }, cost: '3*x[1]*y[1] - x[1]*y[2] - 2*x[2]*y[1] + x[2]*y[2]' },
    'payoff=lambda v: v.x @ [[3, -1], [-2, 1]] @ v["other.y"]',
  ],
  'a price taker in millions': [
    { aggregates: { price: '5000 - sum(q)/1000' } },
    { variables: { q: { min: 0 } }, takes: 'price', payoff: 'price*q - q^2/500' },
    { variables: { q: { min: 0 } }, payoff: '(price - 900)*q' },
    'payoff=lambda v: v.price*v.q - v.q**2/500',
  ],
};
const [CURVED] = Object.keys(GAMES);

test.each([
  ...Object.keys(GAMES).map((name) => [name, 'differences', []]),
  [CURVED, 'a gradient', []],
  [CURVED, 'a gradient', ['--method', 'algorithm2', '--coupling', 'exact', '--tol', '1e-7']],
])('with %s, by %s and the flags %j, Python finds what the formula does', async (name, slopes, flags) => {
  const [rest, mine, other, cost, gradient] = GAMES[name];
  const game = {
    ...rest,
    players: [
      { name: 'mine', open: true, ...mine },
      { name: 'other', ...other },
    ],
  };
  const { coordinator, seat } = await split(game);
  const hub = kyfan('coordinator', coordinator, '--json', ...flags);
  const url = await hub.url();
  kyfan('player', seat('other'), '--connect', url);
  expect(await play(seat('mine'), url, slopes === 'differences' ? cost : `${cost}, ${gradient}`).output()).toBe(
    'solved\n',
  );
  const known = numbersOf(await solve(game, { inProcess: true }));
  numbersOf(JSON.parse(await hub.output())).forEach((value, k) =>
    expect(Math.abs(value - known[k]) / (1 + known[k])).toBeLessThan(1e-5),
  );
});

test('a cost with two valleys is not certified in the higher one', async () => {
  const { coordinator, seat } = await split({
    players: [{ name: 'mine', open: true, variables: { x: { min: -9, max: 9, start: 0.1 } } }],
  });
  const url = await kyfan('coordinator', coordinator).url();
  expect(await play(seat('mine'), url, 'cost=lambda v: v.x**2*(v.x - 4)**2 - v.x**2').output()).toBe('uncertified\n');
});

test('over TLS, it outlasts the silence while it computes, and comes back to a resumed coordinator', async () => {
  const { folder, coordinator, seat } = await split(CHARGING);
  const { ca, cert, key } = certify(folder, 'IP:127.0.0.1');
  const flags = ['--cert', cert, '--key', key, '--silence', '1', '--checkpoint', join(folder, 'saved'), '--json'];
  const first = kyfan('coordinator', coordinator, ...flags);
  const url = await first.url();
  await expect(play(seat('depot'), url, DEPOT).output()).rejects.toThrow('is not trusted');

  kyfan('player', seat('taxis'), '--connect', url, '--ca', ca);
  const slowly = `calls = []
def cost(v):
    calls.append(1)
    if len(calls) in (2, 3):
        time.sleep(3)
        print("slept", len(calls), file=sys.stderr, flush=True)
    return v.price @ v.x + v.x @ v.x`;
  const depot = play(seat('depot'), url, `cost=cost, ca=${JSON.stringify(ca)}`, slowly);
  await depot.says(/slept 2/);
  expect(first.stderr).not.toContain('Lost depot');
  await first.kill('SIGINT');
  const second = kyfan('coordinator', coordinator, ...flags, '--resume', '--listen', new URL(url).host);
  expect([await depot.output(), JSON.parse(await second.output()).status]).toEqual(['solved\n', 'solved']);
});

test('mistakes are told to the owner alone', async () => {
  const [ours, stale] = [await split(CHARGING), await split(CHARGING)];
  const hub = kyfan('coordinator', ours.coordinator);
  const url = await hub.url();
  await expect(play(ours.seat('taxis'), url, DEPOT).output()).rejects.toThrow('is not open');
  await expect(play(ours.seat('depot'), url, 'cost=lambda v: v.tariff @ v.x').output()).rejects.toThrow(
    'cannot read "tariff"',
  );
  expect(hub.stderr).not.toMatch(/Seated|Refused/);
  await expect(play(stale.seat('depot'), url, DEPOT).output()).rejects.toThrow('wrong-game');

  kyfan('player', ours.seat('taxis'), '--connect', url);
  const failing = play(ours.seat('depot'), url, 'cost=lambda v: v.x.sum()*margins.pop()', 'margins = [1]');
  await expect(failing.output()).rejects.toThrow('the cost of depot failed: IndexError');
  expect(await hub.says(/Lost depot.*/)).toBe('Lost depot: it could not compute its answer');
});
