import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Runs a bundle from its compiled code. Another version of Node rejects that code, and compiles the bundle as usual. */
const launcher = (name) => `#!/usr/bin/env node
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const filename = \`\${__dirname}/${name}.bundle.js\`;
const cachedData = readFileSync(\`\${__dirname}/${name}.v8\`);
new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(require);
`;

/** Writes a program as a bundle, V8's code for it and a launcher, since compiling takes longer than a small solve. */
export function writeProgram(file, bundle) {
  const stem = file.replace(/\.js$/, '');
  const source = `(function (require) {${bundle}\n})`;
  // V8 would otherwise put off compiling each function until it is called.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  writeFileSync(`${stem}.bundle.js`, source);
  writeFileSync(`${stem}.v8`, script.createCachedData());
  writeFileSync(file, launcher(basename(stem)), { mode: 0o755 });
}
