import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(__dirname, '..');

/** A folder outside the checkout, which lasts for one test file. */
export function scratch({ examples = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kyfan-test-'));
  if (examples) cpSync(join(ROOT, 'examples'), folder, { recursive: true });
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 100_000 });
  return {
    path,
    node,
    /** Runs the built command there, to its end. */
    run: (line) => node(require.resolve('#dist/kyfan.js'), ...line.split(' ')),
    read: (name) => readFileSync(path(name), 'utf8'),
    write: (name, text) => writeFileSync(path(name), text),
  };
}
