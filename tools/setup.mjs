// Installs the locked dependencies if any is missing, so that every npm script works alone on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export function setUp() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  const installed = (folder) =>
    existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === locked[folder]?.version;
  if (Object.keys({ ...dependencies, ...devDependencies }).every((name) => installed(`node_modules/${name}`))) return;

  console.error('Installing the dependencies (once)…');
  // `npm install --global` and `npm pack --dry-run` hand their settings down to this script, so those are undone.
  const flags = '--no-save --include=dev --ignore-scripts --no-audit --no-fund --no-global --no-dry-run --prefix .';
  execSync(`npm install ${flags}`, { stdio: ['ignore', 2, 2] });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) setUp();
