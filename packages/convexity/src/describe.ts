import { counted, listed, printable } from '@kyfan/game';
import type { Classification, Finding, Verdict, Witness } from './verdict';

const CLASSES = {
  convex: 'convex',
  monotone: 'monotone, but not convex',
  neither: 'neither convex nor monotone',
  generalized: 'a generalized game',
};
const TRIED = 'A solve still tries, and says `solved` only with a certificate.';
/** The most players named. */
const NAMED = 10;

/** What to expect of a solve. Only a proof can promise anything. */
function outlook({ class: found, evidence, generalizedPlayers }: Verdict): string[] {
  if (generalizedPlayers) {
    return [
      `The constraints of ${listed(generalizedPlayers, NAMED)} read rivals, so the game is outside the paper's theorems.`,
      `The two tests above are of the costs alone, and leave those constraints out. ${TRIED}`,
    ];
  }
  if (found === 'neither') return [`No theorem promises convergence. ${TRIED}`];
  if (found === 'monotone') {
    const more =
      evidence === 'proved' ? 'such games too' : 'monotone games too. Sampling cannot prove that this is one';
    return [`The paper's theorems do not cover it, but the default method is made to solve ${more}.`];
  }
  return evidence === 'proved'
    ? ["The paper's theorems cover it: if it has an equilibrium, the methods converge to one."]
    : [
        `Sampling is no proof, so it is not known whether the paper's theorems apply. They do if it is convex everywhere.`,
      ];
}

const short = (value: number): number => Number(value.toPrecision(4));

function witnessLine({ point, direction, deviation, leading }: Witness): string {
  const more = direction.filter((entry) => entry !== 0).length > leading.length ? ', …' : '';
  const values = (vector: number[]): string =>
    `(${leading.map(({ position }) => short(vector[position])).join(', ')}${more})`;
  const names = `(${leading.map(({ name }) => name).join(', ')}${more})`;
  return `    at ${names} = ${values(point)}, in the direction ${values(direction)}${deviation ? `, for y = ${values(deviation)}` : ''}`;
}

function findingLines(property: string, { holds, evidence, reason, witness }: Finding): string[] {
  return [`  ${property}: ${holds ? 'yes' : 'no'}, ${evidence}: ${reason}`, ...(witness ? [witnessLine(witness)] : [])];
}

function classLines(subject: string, found: Classification): string[] {
  return [
    `${subject} ${found.evidence === 'proved' ? 'is' : 'seems'} ${CLASSES[found.class]} (${found.evidence}).`,
    ...findingLines('convex', found.convex),
    ...findingLines('monotone', found.monotone),
  ];
}

/** A verdict in words, safe for a terminal, without a final line break. */
export function describeVerdict(verdict: Verdict): string {
  const { nonconvexPlayers: nonconvex, approximation } = verdict;
  const sizes = [
    counted(verdict.players, 'player'),
    counted(verdict.variables, 'variable'),
    counted(verdict.sharedConstraints, 'shared constraint'),
  ];
  const lines = [`${verdict.game}: ${sizes.join(', ')}`, '', ...classLines('The game', verdict), ...outlook(verdict)];
  if (verdict.takingPlayers) {
    lines.push('', `Players who take aggregates as given: ${listed(verdict.takingPlayers, NAMED)}.`);
    lines.push('A deviation of theirs leaves those aggregates as they are, in the tests above as in a solve.');
  }
  if (nonconvex.length > 0) {
    lines.push('', `Costs that are not convex in the player's own variables: ${listed(nonconvex, NAMED)}.`);
    lines.push('An equilibrium may not exist, and a certificate may show a local one only.');
  }
  if (approximation) lines.push('', ...classLines('Its second-order approximation at the given point', approximation));
  return lines.map(printable).join('\n');
}
