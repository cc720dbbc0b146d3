import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, scratch } from './scratch';

const { path, node, read, write } = scratch();

/** Says whether V8 is given compiled code. */
const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    console.log(options.cachedData ? 'cached' : 'compiled');
  }
};`;

function start(before = '') {
  write('spy.js', before + SPY);
  return node('--require', './spy.js', 'program.js').stdout;
}

beforeEach(() => {
  const tool = JSON.stringify(pathToFileURL(join(ROOT, 'tools/build-launcher.mjs')));
  write('build.mjs', `(await import(${tool})).writeProgram('program.js', 'console.log("1")');`);
  node('build.mjs');
});

test('compiled code is used by the Node that made it, and by no other', () => {
  expect(start()).toBe('cached\n1\n');
  expect(start("Object.defineProperty(process.versions, 'node', { value: '20.0.0' });")).toBe('compiled\n1\n');
});

test('compiled code is not used for a changed source of the same length', () => {
  write('program.bundle.js', read('program.bundle.js').replace('1', '2'));
  expect(start()).toBe('compiled\n2\n');
});

test('compiled code that is damaged, cut short or missing is done without', () => {
  const cache = readFileSync(path('program.v8'));
  for (const damaged of [cache.map((byte, k) => (k === cache.length - 20 ? ~byte : byte)), cache.subarray(0, 10)]) {
    write('program.v8', damaged);
    expect(start()).toBe('compiled\n1\n');
  }
  rmSync(path('program.v8'));
  expect(start()).toBe('compiled\n1\n');
});
