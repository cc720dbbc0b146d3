import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, extname, join, parse } from 'node:path';
import { didYouMean } from '@kyfan/formula';
import { InputError, listed } from '@kyfan/game';
import { readFile, writeFile } from '../files';
import { styleFor } from '../terminal/style';
import { wrap } from '../terminal/text';

const FOLDER = join(dirname(require.resolve('#dist/kyfan.js')), '..', 'examples');

interface Example {
  name: string;
  description: string;
  /** The game, then the tables that it reads. */
  files: string[];
}

/** A YAML game's first sentence, an .nfg game's title, or a matrix's title line. */
function describe(file: string, text: string): string {
  if (extname(file) === '.nfg') return `${/"(.*?)"/.exec(text)![1]}.`;
  if (extname(file) === '.csv') return `${/^[^,\n]*/.exec(text)![0]}. A zero-sum game, as a CSV matrix.`;
  return /^(#.*\n)+/
    .exec(text)![0]
    .replace(/^# */gm, '')
    .replaceAll('\n', ' ')
    .replace(/(?<=\.) .*/, '');
}

function examples(): Example[] {
  const files = readdirSync(FOLDER).filter((file) => /\.(yaml|csv|nfg)$/.test(file));
  const all = files.sort().map((file) => {
    const text = readFileSync(join(FOLDER, file), 'utf8');
    const tables = text.match(/[\w-]+\.csv/g)?.filter((table) => files.includes(table)) ?? [];
    return { name: parse(file).name, description: describe(file, text), files: [...new Set([file, ...tables])] };
  });
  return all.filter(({ files: [file] }) => !all.some((other) => other.files.indexOf(file) > 0));
}

function list(all: Example[]): string {
  const { bold } = styleFor(process.stdout);
  const width = Math.max(...all.map(({ name }) => name.length)) + 2;
  const room = Math.max(30, (process.stdout.columns || 120) - width - 3);
  const lines = all.map(
    ({ name, description }) =>
      `  ${bold(name.padEnd(width))}${wrap(description, room).join(`\n  ${' '.repeat(width)}`)}`,
  );
  return `${lines.join('\n')}\n\nWrite one into this folder with: kyfan example NAME\n`;
}

export function example(name: string | undefined, { force }: { force?: boolean }): void {
  const all = examples();
  if (name === undefined) return void process.stdout.write(list(all));
  const chosen = all.find((one) => one.name === name || one.files[0] === name);
  if (!chosen) {
    const hint =
      didYouMean(
        name,
        all.map((one) => one.name),
      ) || '; "kyfan example" lists them';
    throw new InputError(`there is no example "${name}"${hint}`);
  }
  const contents = chosen.files.map((file) => readFile(join(FOLDER, file)));
  const changed = chosen.files.find((file, k) => existsSync(file) && !readFile(file).equals(contents[k]));
  if (changed && !force)
    throw new InputError('it exists, and differs from the example; --force replaces it', { file: changed });
  chosen.files.forEach((file, k) => writeFile(file, contents[k]));
  const written = listed(chosen.files, Infinity);
  process.stdout.write(`Wrote ${written}. Next: kyfan solve ${chosen.files[0]}\n`);
}
