// Builds dist/. With --types it also bundles the library's declarations, which takes much longer than all the rest.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { notices } from './build-notices.mjs';
import { setUp } from './setup.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
setUp();
mkdirSync('dist', { recursive: true });
const { build } = await import('esbuild');

const common = { bundle: true, metafile: true, logLevel: 'warning', legalComments: 'none' };
const forNode = {
  ...common,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // A lazy import of a built-in becomes a require, which spares starting Node's loader of ES modules.
  supported: { 'dynamic-import': false },
  external: ['#dist/*', 'bufferutil', 'utf-8-validate'],
  // The same codec without its native addon, which is slow to load and only speeds up strings.
  alias: { msgpackr: './node_modules/msgpackr/index.js' },
};

// The page takes a few functions from packages whose other modules need Node, and those must drop out.
const withoutNode = (bundler) =>
  bundler.onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false }));
const forBrowser = { ...common, minify: true, plugins: [{ name: 'without-node', setup: withoutNode }] };

if (existsSync('tools/build-kernel.mjs'))
  execFileSync(process.execPath, ['tools/build-kernel.mjs'], { stdio: 'inherit' });

const bundles = await Promise.all(
  [
    { ...forNode, entryPoints: ['apps/cli/src/main.ts'], outfile: 'dist/kyfan.js' },
    { ...forNode, entryPoints: ['apps/player/src/main.ts'], outfile: 'dist/player.js' },
    { ...forNode, entryPoints: ['apps/library/src/public.ts'], outfile: 'dist/library.js' },
    { ...forBrowser, entryPoints: ['apps/dashboard/src/page/main.ts'], outfile: 'dist/dashboard.js' },
  ]
    .filter(({ entryPoints }) => existsSync(entryPoints[0]))
    .map((options) => build(options)),
).catch(() => process.exit(1)); // esbuild has printed why.

writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))));

if (process.argv.includes('--types')) {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const entry = { filePath: 'apps/library/src/public.ts', output: { noBanner: true, exportReferencedTypes: false } };
  writeFileSync('dist/library.d.ts', generateDtsBundle([entry], { preferredConfigPath: 'tsconfig.json' })[0]);
}
