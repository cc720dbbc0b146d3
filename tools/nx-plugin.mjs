// Gives every project its targets, so that a project.json needs only a name, a type and a tag.
import { dirname } from 'node:path/posix';
import { BUNDLES } from './bundles.mjs';

const built = ['build', '^build'];

function targetsOf(root) {
  const targets = {
    lint: {
      command: 'eslint --max-warnings 0 {projectRoot}',
      cache: true,
      inputs: ['default', '^production', '{workspaceRoot}/eslint.config.mjs'],
    },
  };
  // Tests have no types, and the tools have no tests of their own.
  if (root !== 'test') {
    targets.typecheck = {
      command: 'node tools/typecheck.mjs {projectRoot}',
      cache: true,
      inputs: ['production', '^production', '{workspaceRoot}/tsconfig.json', '{workspaceRoot}/tools/typecheck.mjs'],
    };
  }
  if (root !== 'tools') {
    targets.test = {
      command: 'jest --roots {projectRoot} --passWithNoTests --runInBand',
      cache: true,
      dependsOn: built,
      inputs: ['default', '^production', 'buildTools', 'testTools'],
    };
  }
  const names = Object.entries(BUNDLES)
    .filter(([, { project, entry }]) => project === root || entry.startsWith(`${root}/`))
    .map(([name]) => name);
  if (names.length) {
    targets.build = {
      command: `node tools/build.mjs ${names.join(' ')}`,
      cache: true,
      // A program starts or serves the bundles of the projects that it imports.
      dependsOn: ['^build'],
      inputs: ['production', '^production', 'buildTools'],
      outputs: names.map((name) => `{workspaceRoot}/dist/${name}.{js,css,bundle.js,v8,NOTICES.txt}`),
    };
  }
  return targets;
}

export const createNodes = [
  '{apps/*,packages/*,test,tools}/project.json',
  (files) => files.map((file) => [file, { projects: { [dirname(file)]: { targets: targetsOf(dirname(file)) } } }]),
];
