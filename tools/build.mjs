// Builds dist/. With --types it also bundles the library's declarations, which takes much longer than all the rest.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeProgram } from './build-launcher.mjs';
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
  // ws would search the disk for two optional addons at every start.
  define: { 'process.env.WS_NO_BUFFER_UTIL': '"1"', 'process.env.WS_NO_UTF_8_VALIDATE': '"1"' },
  // The same codec without its native addon, which is slow to load and only speeds up strings.
  alias: { msgpackr: './node_modules/msgpackr/index.js' },
};
const forProgram = { ...forNode, write: false, minifyWhitespace: true, lineLimit: 200 };

// The page takes a few functions from packages whose other modules need Node, and those must drop out.
const withoutNode = (bundler) =>
  bundler.onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false }));
const forBrowser = { ...common, minify: true, plugins: [{ name: 'without-node', setup: withoutNode }] };

execFileSync(process.execPath, ['tools/build-kernel.mjs'], { stdio: 'inherit' });

const bundles = await Promise.all([
  build({ ...forProgram, entryPoints: ['apps/cli/src/main.ts'], outfile: 'dist/kyfan.js' }),
  build({ ...forProgram, entryPoints: ['apps/player/src/main.ts'], outfile: 'dist/player.js' }),
  build({ ...forNode, entryPoints: ['packages/library/src/public.ts'], outfile: 'dist/library.js' }),
  build({ ...forBrowser, entryPoints: ['apps/dashboard/src/page/main.ts'], outfile: 'dist/dashboard.js' }),
]).catch(() => process.exit(1)); // esbuild has printed why.

for (const { path, text } of bundles.flatMap(({ outputFiles }) => outputFiles ?? [])) writeProgram(path, text);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))));

if (process.argv.includes('--types')) {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const entry = {
    filePath: 'packages/library/src/public.ts',
    output: { noBanner: true, exportReferencedTypes: false },
  };
  writeFileSync(
    'dist/library.d.ts',
    generateDtsBundle([entry], { preferredConfigPath: 'tools/tsconfig.types.json' })[0],
  );
}
