import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import ts from 'typescript-eslint';

/** Whom each project may import. The coordinator cannot reach `agent`, so no cost is ever evaluated there. */
const imports = {
  numerics: [],
  formula: ['numerics'],
  game: ['numerics', 'formula'],
  formats: ['numerics', 'formula', 'game'],
  agent: ['numerics', 'formula', 'game'],
  convexity: ['numerics', 'formula', 'game', 'agent'],
  methods: ['numerics', 'formula', 'game'],
  protocol: ['numerics', 'game'],
  network: ['numerics', 'game'],
  trace: ['numerics', 'game', 'methods'],
  coordinator: ['numerics', 'game', 'methods', 'protocol'],
  player: ['numerics', 'game', 'agent', 'protocol'],
  dashboard: ['numerics', 'game', 'methods', 'protocol', 'trace'],
  library: [
    'numerics',
    'formula',
    'game',
    'formats',
    'agent',
    'convexity',
    'methods',
    'protocol',
    'network',
    'trace',
    'coordinator',
    'player',
  ],
  room: ['numerics', 'game', 'formats', 'agent', 'methods', 'protocol', 'coordinator', 'dashboard', 'library'],
  study: ['numerics', 'game', 'formats', 'methods', 'network', 'library'],
  cli: ['*'],
};

export default ts.config(
  { ignores: ['dist', '.nx', 'coverage', 'tmp'] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], rules: { 'no-undef': 'off', '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{apps,packages}/*/src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    plugins: { '@nx': nx },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@nx/enforce-module-boundaries': [
        'error',
        {
          checkDynamicDependenciesExceptions: ['@kyfan/.*'],
          depConstraints: Object.entries(imports).map(([sourceTag, onlyDependOnLibsWithTags]) => ({
            sourceTag,
            onlyDependOnLibsWithTags,
          })),
        },
      ],
    },
  },
  {
    // The mathematics touches no socket, file or clock, so that every transport gives the same iterates.
    files: ['packages/{methods,agent}/src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', 'ws'] }],
      'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'setTimeout'],
    },
  },
);
