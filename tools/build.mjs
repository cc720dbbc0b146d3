// Builds dist/, or only the bundles that are named: node tools/build.mjs [NAME...]
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeProgram } from './build-launcher.mjs';
import { notices } from './build-notices.mjs';
import { BUNDLES } from './bundles.mjs';
import { setUp } from './setup.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
setUp();
mkdirSync('dist', { recursive: true });
const { build } = await import('esbuild');

const loadedLate = Object.entries(BUNDLES).filter(([, { kind }]) => kind === 'dependency');
const common = { bundle: true, metafile: true, logLevel: 'warning', legalComments: 'none' };
const forNode = {
  ...common,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // A lazy import of a built-in becomes a require, which spares starting Node's loader of ES modules.
  supported: { 'dynamic-import': false },
  external: ['#dist/*', 'utf-8-validate'],
  // ws would search the disk for two optional addons at every start. It gets a stand-in for one, and does without the other.
  define: { 'process.env.WS_NO_BUFFER_UTIL': '""', 'process.env.WS_NO_UTF_8_VALIDATE': '"1"' },
  alias: {
    bufferutil: './packages/protocol/src/masking.ts',
    // The same codec without its native addon, which is slow to load and only speeds up strings.
    msgpackr: './node_modules/msgpackr/index.js',
    ...Object.fromEntries(loadedLate.map(([file, { name }]) => [name, `#dist/${file}.js`])),
  },
};
const forProgram = { ...forNode, write: false, minifyWhitespace: true, lineLimit: 200 };

// The page takes a few functions from packages whose other modules need Node, and those must drop out.
const withoutNode = (bundler) =>
  bundler.onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false }));
const forBrowser = { ...common, minify: true, plugins: [{ name: 'without-node', setup: withoutNode }] };

execFileSync(process.execPath, ['tools/build-kernel.mjs'], { stdio: 'inherit' });

const OPTIONS = {
  bin: { ...forNode, banner: { js: '#!/usr/bin/env node' } },
  program: forProgram,
  module: forNode,
  dependency: { ...forNode, minify: true },
  page: forBrowser,
};

async function bundle(name) {
  const { kind, entry, inject } = BUNDLES[name];
  const options = { ...OPTIONS[kind], inject, entryPoints: [`./${entry}`], outfile: `dist/${name}.js` };
  const { outputFiles = [], metafile } = await build(options).catch(() => process.exit(1)); // esbuild has printed why.
  for (const { path, text } of outputFiles) writeProgram(path, text);
  writeFileSync(`dist/${name}.NOTICES.txt`, notices(name, Object.keys(metafile.inputs)));
}

const named = process.argv.slice(2);
await Promise.all((named.length ? named : Object.keys(BUNDLES)).map(bundle));
