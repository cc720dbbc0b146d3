import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../scratch';

test('the kernels in the repository are what their sources compile to', () => {
  const script = join(ROOT, 'tools/build-kernel.mjs');
  expect(() => execFileSync(process.execPath, [script, '--check'], { stdio: 'pipe' })).not.toThrow();
});
