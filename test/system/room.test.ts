import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { Receiver } from 'ws';
import { openBrowser, serve } from '../../tools/browser';
import { Command, KYFAN, kyfan } from '../../tools/faults/command';
import { command, hostView } from '../../tools/room';
import { scratch } from '../scratch';
import { afterTest, ROOT } from './cluster';

const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };
/** A name that is not loopback's makes the page an insecure context, as on a classroom's network. */
const CLASSROOM = 'classroom.test';
const { path, write } = scratch();

let browser;
const complaints = [];
jest.setTimeout(180_000);
beforeAll(
  async () => (browser = await openBrowser(`--host-resolver-rules=MAP ${CLASSROOM} 127.0.0.1`, '--no-proxy-server')),
);
afterEach(async () => {
  expect(complaints.splice(0)).toEqual([]);
  for (const context of browser.contexts()) await context.close();
});
afterAll(() => browser.close());

async function host(...args) {
  const run = await serve('host', ...args, '--patience', '30', '--time-limit', '120');
  afterTest(() => run.child.kill('SIGKILL'));
  return { ...run, link: (await hostView(run.url)).link };
}

async function visit(url, options = PHONE) {
  const page = await browser.newPage({ locale: 'en-US', ...options });
  const note = (message) => complaints.push(message.text());
  page.on('console', note);
  // The page may well complain once its host is killed.
  afterTest(() => page.off('console', note));
  page.on('pageerror', (error) => complaints.push(error.stack));
  page.on('request', (request) => request.url().startsWith(new URL(url).origin) || complaints.push(request.url()));
  await page.goto(url);
  return page;
}

const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const plays = async (page, q) => {
  await shows(page, '#own dd', new RegExp(`^${Number(q.toPrecision(4))}$`));
  await shows(page, '#status', 'equilibrium');
};
const useFormula = async (page, formula) => (await page.fill('#formula', formula), page.click('#apply'));

/** Stands between the phones and the room, and keeps every request and every frame, unmasked. */
async function wiretap(link) {
  const [requests, frames, sockets] = [[], [], []];
  const server = createServer((phone) => {
    const room = connect(new URL(link).port, '127.0.0.1');
    let isSocket = false;
    for (const [from, to] of [
      [phone, room],
      [room, phone],
    ]) {
      const receiver = new Receiver({ isServer: from === phone }).on('message', (frame) =>
        frames.push(Buffer.from(frame)),
      );
      sockets.push(from.on('error', () => to.destroy()));
      from.on('data', (data) => {
        if (isSocket) return void receiver.write(Buffer.from(data));
        if (from === phone) requests.push(data);
        isSocket = data.includes('101 Switching Protocols');
      });
      from.pipe(to);
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  afterTest(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  return { link: `http://${CLASSROOM}:${server.address().port}/${new URL(link).search}`, requests, frames };
}

const FUELS = readFileSync(join(ROOT, 'examples/fish-market-boats.csv'), 'utf8').match(/\d+/g).map(Number);

/** Where the quota binds and all boats fish, each has (net − fuel)/(2·wear + 0.1), for one net price. */
function catches(quota, changes = {}) {
  const boats = FUELS.map((fuel, k) => ({ fuel, wear: 0.5, ...changes[k] })).map(({ fuel, wear }) => [
    fuel,
    2 * wear + 0.1,
  ]);
  const net =
    boats.reduce((sum, [fuel, slope]) => sum + fuel / slope, quota) /
    boats.reduce((sum, [, slope]) => sum + 1 / slope, 0);
  return boats.map(([fuel, slope]) => (net - fuel) / slope);
}

test('three phones join, move the equilibrium, leave and reload, and nothing private crosses the wire', async () => {
  const room = await host(join(ROOT, 'examples/fish-market.yaml'));
  const { link, requests, frames } = await wiretap(room.link);
  const dashboard = await visit(room.url, { viewport: { width: 1280, height: 720 } });
  const phones = [];
  for (const k of [0, 1, 2]) await plays((phones[k] = await visit(link)), catches(400)[k]);
  const [first, second, third] = phones;
  const everyonePlays = async (known) => {
    for (const [k, page] of phones.entries()) if (!page.isClosed()) await plays(page, known[k]);
    const view = await hostView(room.url, ({ seats }) =>
      seats.every(({ strategy }, k) => Math.abs(strategy[0] - known[k]) < 1e-5),
    );
    expect(view.status).toBe('solved');
  };
  expect(await first.evaluate(() => [isSecureContext, document.documentElement.scrollWidth])).toEqual([false, 390]);
  await shows(dashboard, '#seats .note', '3 of 24 playing');

  const changes = { 0: { wear: 1.35 } };
  await first.fill('input[name=wear]', '1.35');
  await everyonePlays(catches(400, changes));
  changes[1] = { fuel: 7.654321 };
  await useFormula(second, 'price*q - 7.654321*q - wear*q^2');
  await everyonePlays(catches(400, changes));
  await dashboard.fill('input[name=quota]', '300');
  await everyonePlays(catches(300, changes));

  await third.fill('#name', '<img src=x>Ada');
  await third.press('#name', 'Enter');
  await shows(dashboard, '#tiles b', '<img src=x>Ada');
  await third.locator('.curve svg').tap({ position: { x: 320, y: 60 } });
  await shows(third, '#verdict', /you would lose/);

  await second.close();
  delete changes[1];
  await shows(dashboard, '#tiles li:nth-child(2)', 'away · stand-in');
  await everyonePlays(catches(300, changes));
  await first.reload();
  await everyonePlays(catches(300, changes));
  expect([await first.textContent('h1'), await first.inputValue('input[name=wear]')]).toEqual(['Albatross', '1.35']);

  const bytesOf = (number) => Buffer.from(Float64Array.of(number).buffer);
  const secrets = [
    'wear',
    'fuel',
    'price*q',
    '1.35',
    '7.654321',
    ...[1.35, 7.654321].flatMap((x) => [bytesOf(x), bytesOf(x).reverse()]),
  ];
  expect(['prediction', 'profile', 'Ada'].map((word) => frames.some((frame) => frame.includes(word)))).toEqual([
    true,
    true,
    true,
  ]);
  expect(secrets.filter((secret) => [...frames, ...requests].some((data) => data.includes(secret)))).toEqual([]);

  await dashboard.click('#tiles li:nth-child(3) button');
  await shows(third, '#notice', 'The host has freed your seat.');
  await third.click('#notice button');
  await plays(third, catches(300, changes)[2]);
});

test("a bad formula stays one phone's error, and a frozen phone gets a stand-in until it wakes", async () => {
  const room = await host(join(ROOT, 'examples/fish-market.yaml'));
  const page = await visit(room.link);
  await plays(page, catches(400)[0]);
  await useFormula(page, 'price*q - fule*q');
  await shows(page, '#fault', 'did you mean');
  await useFormula(page, 'price*q + q^2');
  await shows(page, '#fault', 'not concave');
  await page.fill('input[name=fuel]', '5');
  await plays(page, catches(400, { 0: { fuel: 5 } })[0]);

  // The network's process goes on answering pings, as it does on a locked phone.
  const frozen = page.workers()[0].evaluate(() => {
    for (const until = Date.now() + 9000; Date.now() < until;);
  });
  const { seats } = await hostView(room.url, ({ seats }) => seats[0].presence === 'away');
  expect(seats[0].strategy[0]).toBeCloseTo(catches(400)[0], 5);
  await frozen;
  await hostView(room.url, ({ seats }) => seats[0].presence === 'playing');
  await plays(page, catches(400, { 0: { fuel: 5 } })[0]);

  // Stands for a formula that never ends.
  void page
    .workers()[0]
    .evaluate(() =>
      setTimeout(() => {
        for (;;);
      }),
    )
    .catch(() => {});
  await page.waitForTimeout(200);
  await useFormula(page, 'price*q');
  await shows(page, '#fault', 'takes too long');
  await page.fill('input[name=fuel]', '6');
  await plays(page, catches(400, { 0: { fuel: 6 } })[0]);
});

test('beyond loopback the room warns, and the dashboard stays on loopback', async () => {
  const network =
    'ip link set lo up && ip link add wifi type veth peer name other && ip address add 10.9.8.7/24 dev wifi';
  const script = `${network} && ip link set wifi up && ip link set other up && exec "$@"`;
  const game = join(ROOT, 'examples/fish-market.yaml');
  const room = new Command([
    'unshare',
    '--net',
    'sh',
    '-c',
    script,
    'sh',
    ...KYFAN,
    'host',
    game,
    '--listen',
    '0.0.0.0:7400',
  ]);
  await room.says(/Ctrl-C/);
  expect(room.stderr).toMatch(/plain HTTP.*\n.*http:\/\/127\.0\.0\.1:.*\n.*http:\/\/10\.9\.8\.7:7400\/\?token=/);
  expect(await room.kill('SIGINT')).toBe(0);
});

test('a cost file, a TypeScript function, the Python package and a browser play one game', async () => {
  const open = (name) => `  - { name: ${name}, open: true, variables: { q: { min: 0 } } }`;
  write(
    'mixed.yaml',
    `parameters: { cap: 50, scale: 1 }
aggregates: { Q: scale*sum(q) }
players:
${['file', 'function', 'python'].map(open).join('\n')}
  - { name: browser, variables: { q: { min: 0 } }, payoff: (50 - Q)*q }
shared: { cap: Q <= cap }`,
  );
  write('mine.yaml', 'parameters: { c: 10 }\ncost: (c + Q - 100)*q');
  const room = await host(path('mixed.yaml'), '--seats', path('seats'));
  const address = `ws://${new URL(room.link).host}`;
  const seat = (name) => path(`seats/players/${name}.yaml`);
  const typescript = `require(${JSON.stringify(ROOT)}).play(process.argv[1], { connect: process.argv[2], payoff: (v) => (100 - v.Q - 14) * v.q }).then((outcome) => console.log(JSON.stringify(outcome)))`;
  const python = `import kyfan, sys; print(kyfan.play(*sys.argv[1:], payoff=lambda v: (100 - v.Q - 18)*v.q).strategy["q"])`;
  const programs = [
    kyfan('player', seat('file'), '--cost', path('mine.yaml'), '--connect', address, '--json'),
    new Command([process.execPath, '-e', typescript, seat('function'), address]),
    new Command(['/usr/bin/python3', '-c', python, seat('python'), address], { PYTHONPATH: join(ROOT, 'python') }),
  ];
  const page = await visit(room.link);
  await useFormula(page, '(100 - Q - 24)*q');
  await plays(page, 5);
  const { seats, prices } = await hostView(room.url);
  expect(seats.map(({ presence }) => presence)).toEqual(Array(4).fill('playing'));
  expect(prices[0].price).toBeCloseTo(21, 5);

  await command(room.url, 'move', { name: 'scale', value: 2 });
  expect((await hostView(room.url, ({ refusal }) => refusal)).refusal).toContain('outdate the seat file');
  await command(room.url, 'move', { name: 'cap', value: 54 });
  await plays(page, 6);

  await page.close();
  await hostView(room.url, ({ seats }) => seats[3].presence === 'away');
  await room.stop();
  const [file, code, script] = await Promise.all(programs.map(async (program) => JSON.parse(await program.output())));
  expect([file.players[0].strategy.q, code.players[0].strategy.q, script]).toEqual(
    [22, 18, 14].map((q) => expect.closeTo(q, 5)),
  );
});
