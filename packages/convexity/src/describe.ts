import { counted, printable } from '@kyfan/game';
import type { Classification, Finding, Verdict, Witness } from './verdict';

const CLASSES = { convex: 'convex', monotone: 'monotone, but not convex', neither: 'neither convex nor monotone' };
const OUTLOOK = {
  convex: "The paper's theorems cover it: if it has an equilibrium, the methods converge to one.",
  monotone: "The paper's theorems do not cover it, but the default method is made to solve such games too.",
  neither: 'No theorem promises convergence. A solve still tries, and says `solved` only with a certificate.',
};
/** The most players named. */
const NAMED = 10;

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
    `${subject} is ${CLASSES[found.class]} (${found.evidence}).`,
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
  const lines = [
    `${verdict.game}: ${sizes.join(', ')}`,
    '',
    ...classLines('The game', verdict),
    OUTLOOK[verdict.class],
  ];
  if (nonconvex.length > 0) {
    const rest = nonconvex.length > NAMED ? ` and ${counted(nonconvex.length - NAMED, 'other')}` : '';
    lines.push(
      '',
      `Costs that are not convex in the player's own variables: ${nonconvex.slice(0, NAMED).join(', ')}${rest}.`,
    );
    lines.push('An equilibrium may not exist, and a certificate may show a local one only.');
  }
  if (approximation) lines.push('', ...classLines('Its second-order approximation at the given point', approximation));
  return lines.map(printable).join('\n');
}
