const { paths } = require('./tsconfig.base.json').compilerOptions;

module.exports = {
  testEnvironment: './tools/jest-environment.js',
  roots: ['apps', 'packages', 'test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/system/'],
  maxWorkers: '100%',
  testTimeout: 60_000,
  transform: { '\\.ts$|fast-string-': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  // These two packages are ES modules only.
  transformIgnorePatterns: ['/node_modules/(?!fast-string-)'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([name, [path]]) => [`^${name}$`, `<rootDir>/${path}`]),
  ),
  // A global is slow to look up inside jest's sandbox, and numerical loops look these up all the time.
  sandboxInjectedGlobals: ['Math', 'Number', 'Float64Array', 'Infinity'],
};
