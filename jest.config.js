const { paths } = require('./tsconfig.base.json').compilerOptions;

// A global is slow to look up inside jest's sandbox, and numerical loops look these up all the time.
const sandboxInjectedGlobals = [
  'Math',
  'Number',
  'Float64Array',
  'Infinity',
  'Array',
  'Object',
  'Int32Array',
  'Uint8Array',
  'ArrayBuffer',
  'String',
  'JSON',
  'Map',
  'Set',
  'Promise',
];
// Jest cannot inject a value that counts as false.
const optimizer = { simplify: false, globals: { vars: { NaN: 'Number.NaN' } } };

module.exports = {
  testEnvironment: './tools/jest-environment.js',
  roots: ['apps', 'packages', 'test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/system/'],
  maxWorkers: '100%',
  testTimeout: 60_000,
  transform: { '\\.ts$|fast-string-': ['@swc/jest', { jsc: { target: 'es2023', transform: { optimizer } } }] },
  // These two packages are ES modules only.
  transformIgnorePatterns: ['/node_modules/(?!fast-string-)'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([name, [path]]) => [`^${name}$`, `<rootDir>/${path}`]),
  ),
  sandboxInjectedGlobals,
};
