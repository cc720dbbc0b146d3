/** What the tests of a run on many machines share. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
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

/** Writes ca.pem into the folder, and cert.pem and key.pem for a host such as `IP:10.0.0.1`. */
export function certify(folder, host) {
  const [ca, caKey, cert, key] = ['ca', 'ca-key', 'cert', 'key'].map((name) => join(folder, `${name}.pem`));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes'.split(' ');
  run('openssl', ...request, '-subj', '/CN=kyfan-ca', '-keyout', caKey, '-out', ca);
  const signed = ['-CA', ca, '-CAkey', caKey, '-addext', `subjectAltName=${host}`];
  run('openssl', ...request, '-subj', '/CN=coordinator', '-keyout', key, '-out', cert, ...signed);
  return { ca, cert, key };
}
