import { createHash } from 'node:crypto';
import { statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/**
 * V8 does not check its code cache for damage, and crashes on that of another Node with the same V8 version. So the
 * cache begins with this digest of the very Node that made it, the source and the code. The launcher has a copy.
 */
function seal(source, code) {
  const node = [process.versions, process.platform, process.arch, statSync(process.execPath).size];
  return createHash('sha256').update(JSON.stringify(node)).update(source).update(code).digest();
}

const launcher = (name) => `const { createHash } = require('node:crypto');
const { readFileSync, statSync } = require('node:fs');
const { Script } = require('node:vm');

${seal}

function compiled(source) {
  try {
    const cache = readFileSync(\`\${__dirname}/${name}.v8\`);
    const code = cache.subarray(32);
    return seal(source, code).equals(cache.subarray(0, 32)) ? code : undefined;
  } catch {
    return undefined;
  }
}

const filename = \`\${__dirname}/${name}.bundle.js\`;
const source = readFileSync(filename);
new Script(source.toString('latin1'), { filename, cachedData: compiled(source) }).runInThisContext()(require);
`;

/** Writes a program as a bundle, V8's code for it and a launcher, since compiling takes longer than a small solve. */
export function writeProgram(file, bundle) {
  const stem = file.replace(/\.js$/, '');
  // Text that is all ASCII needs no decoding.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const source = `(function (require) {${bundle.replaceAll(/[\u0080-\uffff]/g, escaped)}\n})`;
  // V8 would otherwise put off compiling each function until it is called.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  const code = script.createCachedData();
  writeFileSync(`${stem}.bundle.js`, source);
  writeFileSync(`${stem}.v8`, Buffer.concat([seal(source, code), code]));
  writeFileSync(file, launcher(basename(stem)));
}
