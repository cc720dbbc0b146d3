/** nx, on a copy of the checkout that the tests may break. */
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { compilerOptions } from '../../tsconfig.base.json';
import { ROOT, scratch } from '../scratch';

const { path, write } = scratch();
const cwd = path('.');
const git = (line, where = cwd) => execFileSync('git', line.split(' '), { cwd: where, encoding: 'utf8' });

// This test may itself run under nx, whose variables would tie the copy to the checkout.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NX_|FORCE_COLOR)/.test(name)));
const nx = (line) => spawnSync('npx', ['nx', ...line.split(' ')], { cwd, env, encoding: 'utf8' });

beforeAll(() => {
  const files = git('ls-files -z --cached --others --exclude-standard', ROOT).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), path(file));
  symlinkSync(join(ROOT, 'node_modules'), path('node_modules'));
  git('init -q -b main');
  git('add .');
  git('-c user.name=test -c user.email=test@example.invalid commit -qm copy');
});

afterEach(() => git('checkout -q .'));

test('a change to numerics affects every project that imports it, and one to study only its users', () => {
  const affected = () => JSON.parse(nx('show projects --affected --json --base HEAD').stdout).sort();
  const importers = Object.entries(compilerOptions.paths).flatMap(([name, entryPoints]) => {
    const { metafile } = buildSync({
      ...{ entryPoints, absWorkingDir: ROOT, bundle: true, write: false, metafile: true },
      ...{ platform: 'node', external: ['#dist/*'], loader: { '.css': 'empty' }, logLevel: 'silent' },
    });
    const imports = Object.keys(metafile.inputs).some((file) => file.startsWith('packages/numerics/'));
    return imports ? [name.split('/')[1]] : [];
  });
  expect(importers).toEqual(expect.arrayContaining(['agent', 'network', 'study']));

  appendFileSync(path('apps/study/src/index.ts'), '// changed\n');
  expect(affected()).toEqual(['cli', 'end-to-end', 'study', 'tools']);
  git('checkout -q .');
  appendFileSync(path('packages/numerics/src/index.ts'), '// changed\n');
  expect(affected()).toEqual(expect.arrayContaining([...importers, 'cli', 'end-to-end']));
});

test.each([
  ['test network', 'packages/game/src/index.ts'],
  ['test protocol', 'packages/numerics/src/index.ts'],
  ['typecheck network', 'packages/game/src/index.ts'],
  ['build player', 'packages/numerics/src/index.ts'],
])('a cached pass of `nx %s` does not survive a broken %s', (task, file) => {
  expect(nx(task).status).toBe(0);
  expect(nx(task)).toMatchObject({ status: 0, stdout: expect.stringMatching(/Nx read the output from the cache/) });
  write(file, 'throw new Error("broken"); export {};');
  expect(nx(task).status).toBe(1);
});

test('a cached build puts back a command that works', () => {
  expect(nx('build cli').status).toBe(0);
  const page = readFileSync(path('dist/dashboard.css'));
  rmSync(path('dist'), { recursive: true });
  expect(nx('build cli').stdout).toContain('Nx read the output from the cache');
  expect(readFileSync(path('dist/dashboard.css'))).toEqual(page);
  const solve = ['dist/kyfan.js', 'solve', 'examples/river-basin.yaml'];
  expect(execFileSync(process.execPath, solve, { cwd, encoding: 'utf8' })).toContain('21.1448');
});
