import Module from 'node:module';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@kyfan/game';
import { acceptMethod, describeError, type CustomMethod } from '@kyfan/methods';
import { readFile } from './files';

type Importer = (url: string) => Promise<{ default?: unknown }>;

/** Whether a value of `--method` is a path, and not a name. */
export const isMethodFile = (text: string): boolean => /\.[cm]?js$/.test(text);

/** The command runs from V8's code cache, where `import()` has no loader. A module that Node compiles has one. */
function importer(): Importer {
  const module = new Module('import') as Module & { _compile(source: string, name: string): void };
  module._compile('module.exports = (url) => import(url);', resolve('import.cjs'));
  return module.exports;
}

/** Runs the file. It is called only with a path from the command line. */
export async function loadMethod(file: string): Promise<CustomMethod> {
  readFile(file);
  let exported: Awaited<ReturnType<Importer>>;
  try {
    exported = await importer()(pathToFileURL(file).href);
  } catch (error) {
    const isSyntax = (error as Error | undefined)?.name === 'SyntaxError';
    const reason = isSyntax ? `${(error as Error).message}; \`node --check\` shows where` : describeError(error);
    throw new InputError(`cannot load the method: ${reason}`, { file });
  }
  const method = acceptMethod(exported.default ?? exported, file);
  return { ...method, name: method.name ?? basename(file) };
}
