import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cournot } from '../../tools/bench/games';
import { KYFAN, ROOT } from '../../tools/bench/processes';
import { openBrowser, serve } from '../../tools/browser';

const RIVER_BASIN = join(ROOT, 'examples/river-basin.yaml');
const GEOMETRY = join(ROOT, 'examples/geometry.yaml');
const PAPER = ['--method', 'algorithm1', '--coupling', 'exact', '--json'];
const folder = mkdtempSync(join(tmpdir(), 'kyfan-dashboard-'));
const kyfan = (...args) => execFileSync(process.execPath, [KYFAN, ...args], { stdio: 'pipe', timeout: 60_000 });

let browser;
const [children, pages, complaints] = [[], [], []];
jest.setTimeout(120_000);
beforeAll(async () => (browser = await openBrowser()));
afterEach(async () => {
  for (const page of pages.splice(0)) await page.close();
  for (const child of children.splice(0)) child.kill('SIGKILL');
  expect(complaints.splice(0)).toEqual([]);
});
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

async function start(...args) {
  const run = await serve(...args);
  children.push(run.child);
  return run;
}

/** Every test fails on a console error or warning, an exception, or a request for anything outside. */
async function visit(url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, locale: 'en-US', ...options });
  pages.push(page);
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.stack));
  page.on('request', (request) => request.url().startsWith(url.split('?')[0]) || complaints.push(request.url()));
  await page.goto(url);
  return page;
}

const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const rowOf = (trace, k) => JSON.parse(readFileSync(trace, 'utf8').match(/^\{"type":"iteration".*/gm)[k - 1]);
const symbols = async (page) => (await page.locator('.key b').allTextContents()).join();

async function runToEnd(page) {
  await page.selectOption('#speed', 'off');
  await page.click('#play');
  await shows(page, '#status', /^solved$/);
}

test('a paced solve is watched to its end, and the page stays up for a phone that comes late', async () => {
  const run = await start('solve', RIVER_BASIN, ...PAPER, '--dashboard', '--pace', '8');
  const page = await visit(run.url);
  await shows(page, '#status', 'running');
  await shows(page, '#status', /^solved$/);
  const { rounds } = await run.result();
  expect(await page.textContent('#result')).toMatch(new RegExp(`${rounds} rounds.*mill.*21\\.1448.*station10\\.57436`));
  expect(await page.locator('#processes [data-tone=good]').count()).toBe(3);
  expect(await page.textContent('#prices')).toContain('100% used');

  const phone = await visit(run.url, { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
  await shows(phone, '#certificate', 'proved');
  for (const width of [1, 360]) {
    await phone.setViewportSize({ width, height: 740 });
    await phone.waitForTimeout(200);
  }
  expect(
    await phone.evaluate('[document.documentElement.scrollWidth, document.documentElement.dataset.theme]'),
  ).toEqual([360, 'dark']);
  expect(await run.stop()).toBe(0);
});

test('a solve is stepped by keyboard and by mouse, and its pauses are not on its clock', async () => {
  const trace = join(folder, 'stepped.jsonl');
  const run = await start('solve', GEOMETRY, ...PAPER, '--dashboard', '--pace', 'paused', '--trace', trace);
  const page = await visit(run.url);
  await shows(page, '#position', /^1 of 1$/);
  expect(await symbols(page)).toBe('x,y⁺,x⁺⁺,y⁺⁺,compromise');
  const centre = async (name) =>
    (await page.getAttribute(`.stage .mark.${name}`, 'transform')).match(/[\d.]+/g).map(Number);
  const [stepX, stepY, compromise] = await Promise.all(['stepX', 'stepY', 'compromise'].map(centre));
  for (const axis of [0, 1]) expect(compromise[axis]).toBeCloseTo((stepX[axis] + stepY[axis]) / 2);
  expect(await page.locator('.stage .wall-name').allTextContents()).toContain('cable');

  await page.keyboard.press('ArrowRight');
  await shows(page, '#position', /^2 of 2$/);
  await page.click('#step');
  await shows(page, '#position', /^3 of 3$/);
  await page.keyboard.press('ArrowLeft');
  await shows(page, '#position', /^2 of 3$/);
  await page.selectOption('#across', 'boutique.y');
  expect(await page.inputValue('#up')).toBe('chain.x');
  await page.waitForTimeout(3000);
  await shows(page, '#position', /^2 of 3$/);

  await runToEnd(page);
  const { iterations } = await run.result();
  await shows(page, '#position', `${iterations} of ${iterations}`);
  const acrossThePause = rowOf(trace, 4).seconds - rowOf(trace, 3).seconds;
  expect(acrossThePause).toBeGreaterThan(0);
  expect(acrossThePause).toBeLessThan(3);
});

test('Ctrl-C ends a paused run, and the page shows how it ended', async () => {
  const run = await start('solve', GEOMETRY, ...PAPER, '--dashboard', '--pace', 'paused');
  const page = await visit(run.url);
  await shows(page, '#status', 'paused');
  expect(await run.stop()).toBe(130);
  await shows(page, '#result', 'Not solved: interrupted');
});

test('a frozen player holds up the round, and killed, it goes and comes back', async () => {
  const trace = join(folder, 'killed.jsonl');
  const run = await start('solve', RIVER_BASIN, ...PAPER, '--dashboard', '--pace', 'paused', '--trace', trace);
  const page = await visit(run.url);
  await shows(page, '#position', /^1 of 1$/);
  const pidOf = async () => Number(/pid (\d+)/.exec(await page.textContent('#processes li:nth-child(2) .who'))[1]);
  const pid = await pidOf();
  process.kill(pid, 'SIGSTOP');
  await page.click('#step');
  await shows(page, '#holding', 'Held up by tannery');
  process.kill(pid, 'SIGKILL');
  await shows(page, '#events', 'lost tannery');
  await shows(page, '#events', 'regained tannery');
  await shows(page, '#position', /^2 of 2$/);
  await runToEnd(page);
  expect(await pidOf()).not.toBe(pid);
  expect(await page.locator('#processes [data-tone=good]').count()).toBe(3);

  const replay = await visit((await start('view', trace)).url);
  await shows(replay, '#processes [data-tone=bad]', /tannery.*lost/);
});

test("a coordinator's page is served over its TLS, and says whom it waits for", async () => {
  const [split, cert, key] = ['split', 'cert.pem', 'key.pem'].map((name) => join(folder, name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'pipe',
  });
  kyfan('split', GEOMETRY, '--out', split);
  const tls = ['--cert', cert, '--key', key];
  const run = await start('coordinator', join(split, 'coordinator.yaml'), ...tls, '--dashboard', '--pace', 'off');
  expect(run.url).toMatch(/^https:/);
  const page = await visit(run.url, { ignoreHTTPSErrors: true });
  await shows(page, '#holding', 'Waiting for chain + 1');
  const url = /wss:\/\/[\d.]+:\d+/.exec(run.stderr())[0];
  children.push(spawn(process.execPath, [KYFAN, 'player', join(split, 'players'), '--connect', url, '--ca', cert]));
  await shows(page, '#status', /^solved$/);
});

test('a trace is replayed and scrubbed, also when it was cut short', async () => {
  const trace = join(folder, 'river.jsonl');
  const { iterations } = JSON.parse(kyfan('solve', RIVER_BASIN, ...PAPER, '--trace', trace));
  const text = readFileSync(trace, 'utf8');
  const page = await visit((await start('view', trace)).url);
  await shows(page, '#position', `1 of ${iterations}`);
  await page.fill('#scrubber', '4');
  await shows(page, '#strategies li', `mill.x${Number(rowOf(trace, 5)['x.mill.x'].toPrecision(5))}`);
  await runToEnd(page);

  writeFileSync(trace, text.slice(0, text.indexOf('"iteration":7,"move"') + 30));
  const cut = await start('view', trace);
  const short = await visit(cut.url);
  await short.press('#scrubber', 'End');
  await shows(short, '#position', '6 of 6');
  await shows(short, '#status', 'trace ends early');
  expect(cut.stderr()).toContain('cut short');
});

test('names stay text, live and in an exported file', async () => {
  const names = ['</script><script>alert(1)</script>', '<img src=x onerror=alert(1)>', '__proto__'];
  const [file, trace, html] = ['names.json', 'names.jsonl', 'names.html'].map((name) => join(folder, name));
  const players = names.map((name) => ({ name, variables: { q: { min: 0 } }, cost: '(q - 2)^2 + 0.987654321*q*Q' }));
  const game = { name: '<!--<h1>&amp;', aggregates: { Q: 'sum(q)' }, players, shared: { '<b>cap': 'Q <= 1' } };
  writeFileSync(file, JSON.stringify(game));
  const run = await start('solve', file, '--json', '--dashboard', '--pace', 'off', '--trace', trace);
  await run.result();
  kyfan('view', trace, '--out', html);
  expect(readFileSync(trace, 'utf8')).not.toContain('987654321');
  for (const url of [run.url, pathToFileURL(html).href]) {
    const page = await visit(url);
    await shows(page, '#certificate', 'proved');
    expect(await page.locator('#result tbody th').allTextContents()).toEqual([...names, 'Q', '<b>cap']);
    expect(await page.locator('#processes b').allTextContents()).toEqual(names);
    expect(await page.locator('h1').allTextContents()).toEqual([game.name]);
    expect(await page.locator('img, main script').count()).toBe(0);
  }
});

test('10,000 players make a page as small as 10 do', async () => {
  const sizes = [];
  for (const firms of [10, 10_000]) {
    const run = await start('solve', cournot(folder, 1, firms, true).file, '--dashboard', '--pace', 'paused');
    const page = await visit(run.url);
    await shows(page, '#position', /^1 of 1$/);
    sizes.push(await page.locator('body *').count());
    await runToEnd(page);
  }
  expect(sizes[1]).toBeLessThan(2 * sizes[0]);
  await shows(pages[1], '#strategies', 'spread of all 10,000');
  await shows(pages[1], '#result', 'of 10,000 players');
});

test('a replay plots an aggregate, a price and a variable along the hours, with the values under the pointer', async () => {
  const [trace, file] = [join(folder, 'charging.jsonl'), join(folder, 'charging.html')];
  const { aggregates } = JSON.parse(kyfan('solve', join(ROOT, 'examples/charging.yaml'), '--trace', trace, '--json'));
  kyfan('view', trace, '--out', file);
  const page = await visit(pathToFileURL(file).href);
  await page.press('#scrubber', 'End');
  expect(await page.locator('.along option:checked').allTextContents()).toEqual(['load', 'price of grid', 'x']);
  await page.selectOption('.along select', { label: 'price' });
  await page.hover('.along .u-over', { position: { x: 1, y: 20 } });
  await shows(page, '.along .legend', `t = 1price${Number(aggregates.price[0].toPrecision(4))}`);
});

test('a run without a centre shows its graph, and the estimates coming together', async () => {
  const [trace, file] = ['consensus.jsonl', 'consensus.html'].map((name) => join(folder, name));
  kyfan('solve', RIVER_BASIN, '--method', 'consensus', '--in-process', '--trace', trace);
  kyfan('view', trace, '--out', file);
  const page = await visit(pathToFileURL(file).href);
  const colour = () =>
    page
      .locator('#graph circle')
      .first()
      .evaluate((node) => getComputedStyle(node).fill);
  await shows(page, '#consensus', 'ring, 3 links');
  expect(await page.locator('#graph text').allTextContents()).toEqual(['mill', 'tannery', 'refinery']);
  await page.locator('#scrubber').press('Home');
  await shows(page, '#consensus', 'after 6 exchanges');
  const first = await colour();
  await page.locator('#scrubber').press('End');
  await page.selectOption('#consensus select', { label: 'price of station1' });
  await shows(page, '#consensus .legend', /mill0\.57436tannery0\.57436refinery0\.57436/);
  expect(await colour()).not.toBe(first);
});
