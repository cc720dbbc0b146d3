import { readdirSync, readFileSync } from 'node:fs';

/** The licence of every package that one of the bundled files comes from. */
export function notices(bundle, bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const sections = [...folders].map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (!files.length) throw new Error(`${name} is bundled, but has no licence file`);
    return [`${name} ${version}`, ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim())].join(
      '\n\n',
    );
  });
  const rule = `\n\n${'-'.repeat(80)}\n\n`;
  return `${[`The bundle "${bundle}" contains code from these packages.`, ...sections.sort()].join(rule)}\n`;
}
