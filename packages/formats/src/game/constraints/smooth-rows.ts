import { binary, isKink, reduceParts, unary } from '@kyfan/formula';
import { Fault, type Path } from '../../document/fault';
import { LIMITS } from '../../limits';
import { LongSum } from '../names/long-sum';
import { type Reference, type Resolved, valueInRow } from '../names/resolved';
import { decompose, type Decomposed, type Weighted } from './linear';

const INSTEAD = 'give the kink a variable of its own: abs(x) becomes t, with the constraints x <= t and -x <= t';

/** The leaves that a constraint restricts. A kink in the others is only a number to it. */
export type Chosen = (leaf: Reference) => boolean;

export const ANY_VARIABLE: Chosen = (leaf) => leaf.kind !== 'column';

function hasKink(formula: Resolved, isChosen: Chosen): boolean {
  if (formula.op === 'leaf') {
    if (formula.kind !== 'sum' || !isChosen(formula)) return false;
    return (formula.isKinked ??= [...formula.terms.values()].some((term) => hasKink(term, isChosen)));
  }
  if (formula instanceof LongSum) return formula.leaves.some((leaf) => hasKink(leaf, isChosen));
  const [FIXED, SMOOTH, KINKED] = [0, 1, 2];
  const state = reduceParts<Reference, number>(formula, (part, stateOf) => {
    if (part.op === 'constant') return FIXED;
    if (part.op === 'leaf') return !isChosen(part) ? FIXED : hasKink(part, isChosen) ? KINKED : SMOOTH;
    const operands = Math.max(stateOf(part.a), stateOf(part.b ?? part.a));
    return operands !== FIXED && isKink(part) ? KINKED : operands;
  });
  return state === KINKED;
}

export function isKinked({ parts }: Decomposed, isChosen: Chosen): boolean {
  return parts.some(({ part }) => hasKink(part, isChosen));
}

/** Smooth functions whose greatest is g, so that g <= 0 says that each is. g has no columns, and no chosen sums. */
export function smoothRows(g: Resolved, isChosen: Chosen, path: Path): Resolved[] {
  const rows: Resolved[] = [];
  const open = [g];
  while (open.length > 0) {
    const row = open.pop()!;
    const { rest, parts } = decompose(row);
    const kinks = parts.filter(({ part }) => isKink(part) && hasKink(part, isChosen));
    if (rows.length + open.length + 2 ** kinks.length > LIMITS.smoothRows.most) {
      throw new Fault(`this constraint needs over ${LIMITS.smoothRows.most} smooth rows; ${INSTEAD}`, path);
    }
    const others = parts.filter((entry) => entry !== kinks[0]).reduce(plus, rest);
    if (kinks.length > 0) {
      for (const part of branches(kinks[0], path).reverse()) open.push(plus(others, { weight: kinks[0].weight, part }));
    } else if (hasKink(others, isChosen)) {
      throw new Fault(`a constraint cannot have abs, min or max inside a nonlinear term; ${INSTEAD}`, path);
    } else rows.push(others);
  }
  return rows;
}

function plus(total: Resolved, { weight, part }: Weighted): Resolved {
  return binary('add', total, binary('multiply', weight, part));
}

function branches({ weight, part }: Weighted, path: Path): Resolved[] {
  const positive = valueInRow(weight, 0) > 0;
  if (part.op === 'abs' && positive) return [part.a, unary('negate', part.a)];
  if ((part.op === 'max' && positive) || (part.op === 'min' && !positive)) return [part.a, part.b];
  throw new Fault(
    `this constraint is not convex: ${part.op} can only be held ${positive ? 'above' : 'below'} a limit`,
    path,
  );
}
