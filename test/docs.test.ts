import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from '@swc/core';
import { program } from '../apps/cli/src/program';
import { solve } from '../packages/library/src/public';
import { ROOT, scratch } from './scratch';

const page = (name) => readFileSync(join(ROOT, name), 'utf8');
const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

/** Every fenced block, with the line of text before it. */
const blocks = pages.flatMap((name) =>
  Array.from(page(name).matchAll(/(.*)\n+```(\w+)\n([^]*?)^```$/gm), ({ 1: lead, 2: language, 3: code, index }) => {
    const where = `${name}:${page(name).slice(0, index).split('\n').length}`;
    return { name, where, lead, language, code };
  }),
);
// gallery.test.ts solves the games of the gallery, and a snippet solves the one with an open seat.
const games = blocks.filter(
  ({ name, language, code }) =>
    language === 'yaml' && /^players:/m.test(code) && name !== 'docs/gallery.md' && !code.includes('open: true'),
);
const snippets = blocks.filter(({ language, code }) => language === 'ts' && code.includes("from 'kyfan'"));

const { path, node, write } = scratch({ examples: true });

beforeAll(() => {
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/kyfan'), 'junction');
});

/** A page's tables and games are named in backticks on the line before them. */
function writeTables(of) {
  for (const { name, language, lead, code } of blocks) {
    const file = lead.match(/[\w-]+\.(csv|yaml)(?=`)/g)?.at(-1);
    if (name === of && file?.endsWith(language)) write(file, code);
  }
}

test.each(games)('the game at $where is solved', async ({ name, code }) => {
  writeTables(name);
  write('game.yaml', code);
  expect(await solve(path('game.yaml'), { inProcess: true })).toMatchObject({ status: 'solved' });
});

test.each(snippets)('the snippet at $where runs against the built package', ({ name, code }) => {
  writeTables(name);
  write('snippet.mjs', transformSync(code, { jsc: { parser: { syntax: 'typescript' }, target: 'es2023' } }).code);
  expect(node('snippet.mjs')).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/\S/) });
});

test("the tutorial's market has the equilibrium that it works out by hand", async () => {
  write('market.yaml', games.find(({ name }) => name === 'docs/tutorial.md').code);
  const { players, prices } = await solve(path('market.yaml'), { inProcess: true });
  expect([...players.map(({ strategy }) => strategy.q), prices.harvest]).toEqual(
    [23, 13, 9, 22].map((v) => expect.closeTo(v, 5)),
  );
});

test('the page of commands names every command and flag, and no other flag', () => {
  const { commands } = program();
  const text = page('docs/commands.md');
  for (const command of commands) expect(text).toContain(`\n## ${command.name()}\n`);
  const flags = commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(new Set(text.match(/--[a-z][a-z-]*/g))).toEqual(new Set([...flags, '--help', '--version']));
});

test.each(pages)('every link in %s leads to a file, and to a heading there', (name) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-');
  const broken = (page(name).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? []).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(name), file) : name;
    if (!existsSync(join(ROOT, target))) return true;
    return (
      anchor &&
      !page(target)
        .match(/(?<=^#+ ).*/gm)
        .map(anchorOf)
        .includes(anchor)
    );
  });
  expect(broken).toEqual([]);
});
