/** What the tests of a run on many machines share. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { killAll, splitExample } from '../../tools/faults/command';

export const ROOT = join(__dirname, '..', '..');

const cleanups = [];
afterEach(async () => {
  await killAll();
  for (const cleanup of cleanups.splice(0).reverse()) cleanup();
});

export function afterTest(cleanup) {
  cleanups.push(cleanup);
}

export function run(program, ...args) {
  return execFileSync(program, args, { stdio: 'pipe', encoding: 'utf8' });
}

export function splitRiverBasin() {
  const folder = mkdtempSync(join(tmpdir(), 'kyfan-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  return { folder, ...splitExample('river-basin.yaml', folder) };
}

/** The published equilibrium. */
export function expectRiverBasin({ status, players, prices }) {
  expect(status).toBe('solved');
  expect(players.map(({ strategy }) => strategy.x.toFixed(4))).toEqual(['21.1448', '16.0279', '2.7260']);
  expect(prices.station1).toBeCloseTo(0.57436, 5);
}

/** Follows the manual's recipe: ca.pem in the folder, and cert.pem and key.pem for a host such as `IP:10.0.0.1`. */
export function certify(folder, host) {
  const [recipe] = /^new\(\)[^`]*/m.exec(readFileSync(join(ROOT, 'docs/clusters.md'), 'utf8'));
  execFileSync('sh', ['-ec', recipe.replace('DNS:hub', host)], { cwd: folder, stdio: 'pipe' });
  const [ca, cert, key] = ['ca', 'cert', 'key'].map((name) => join(folder, `${name}.pem`));
  return { ca, cert, key };
}
