import { COSTS, figureOf, type Cost, type Findings } from './figure';
import { applies, describe, telling } from './grid';
import { escaped } from './markup';
import type { Run } from './run';
import { repeatsOf } from './seeds';
import { mediansOf, summaryOf, type Summary, type Table } from './tables';

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 70rem; margin: 0 auto; padding: 1rem 1.25rem 3rem }
h1 { font-size: 1.6rem; line-height: 1.25; overflow-wrap: anywhere }
h2 { font-size: 1.15rem; margin: 0 }
section { margin-top: 2rem; break-inside: avoid }
header { display: flex; justify-content: space-between; align-items: baseline; gap: 1rem; border-bottom: 1px solid #ccc; padding-bottom: .3rem }
a { color: #005a8e; white-space: nowrap }
svg { display: block; width: 100%; height: auto; margin: .5rem auto }
p, li { color: #444; overflow-wrap: anywhere }
.scroll { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { padding: .3rem .6rem; text-align: left; white-space: nowrap; border-bottom: 1px solid #e6e6e6 }
tr > :first-child, tr > :nth-last-child(-n + 4) { text-align: right }
.unsolved { background: #fdf1e7 }
@media print { a { display: none } .scroll > div { min-width: 0 !important } }
`;

function figureSection(findings: Findings, cost: Cost): string {
  const svg = figureOf(findings, cost);
  const address = `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  const link = `<a download="${cost}.svg" href="${address}">Save as SVG</a>`;
  // A figure may grow by half on a wide screen. On a narrow one it scrolls before its text gets too small.
  const width = Number(/width="(\d+)"/.exec(svg)![1]);
  return `<section><header><h2>Residual against ${cost === 'seconds' ? 'time' : cost}</h2>${link}</header>
<div class="scroll"><div style="margin: auto; min-width: ${0.75 * width}px; max-width: ${1.5 * width}px">${svg}</div></div></section>`;
}

const each = (tag: string, texts: string[]): string => texts.map((t) => `<${tag}>${escaped(t)}</${tag}>`).join('');

function tableSection(
  title: string,
  { header, rows, notes = [] }: Table & Partial<Summary>,
  solved: boolean[],
): string {
  if (!rows.length) return '';
  const body = rows.map((row, r) => `<tr${solved[r] ? '' : ' class="unsolved"'}>${each('td', row)}</tr>`);
  return `<section><header><h2>${title}</h2></header>
<div class="scroll" tabindex="0"><table><thead><tr>${each('th', header)}</tr></thead><tbody>
${body.join('\n')}
</tbody></table></div><ul>${each('li', notes)}</ul></section>`;
}

/** One page with no script and no outside resource. */
export function reportOf(findings: Findings): string {
  const { axes, runs, real, interrupted } = findings;
  const title = escaped(`Study: ${[...new Set(runs.map(({ game }) => game))].join('; ')}`);
  const fixed = [...axes.keys()].filter(
    (k) => !telling(axes).includes(k) && runs.every(({ point }) => applies(axes[k], point)),
  );
  const isSolved = ({ status }: Run): boolean => status === 'solved';
  const allSolved = repeatsOf(axes, runs).map((repeats) => repeats.every(isSolved));
  const facts = [
    `${runs.filter(isSolved).length} of ${runs.length} runs solved.`,
    interrupted ? 'The study was interrupted before its end.' : '',
    fixed.length ? `In every run: ${describe(axes, runs[0].point, fixed)}.` : '',
    real
      ? 'Times are those of real processes, with real delays.'
      : 'Times are on the virtual clock: computing as measured, and waiting as modelled.',
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
<p>${escaped(facts.filter(Boolean).join(' '))}</p>
${(Object.keys(COSTS) as Cost[]).map((cost) => figureSection(findings, cost)).join('\n')}
${tableSection('Medians over the seeds', mediansOf(axes, runs), allSolved)}
${tableSection('Runs', summaryOf(axes, runs), runs.map(isSolved))}
</html>
`;
}
