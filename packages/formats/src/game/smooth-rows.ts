import { binary, isKink, leavesOf, unary } from '@kyfan/formula';
import { Fault, type Path } from '../document/fault';
import { LIMITS } from '../limits';
import { decompose, varyingParts, type Weighted } from './linear';
import { type Resolved, valueInRow } from './resolved';

const INSTEAD = 'give the kink a variable of its own: abs(x) becomes t, with the constraints x <= t and -x <= t';

export function hasKink(g: Resolved): boolean {
  const inSums = leavesOf(g).some((leaf) => leaf.kind === 'sum' && [...leaf.terms.values()].some(hasKink));
  return inSums || [...varyingParts(g)].some(isKink);
}

/** Smooth functions whose greatest is g, so that g <= 0 says that each is. g has no sums and no columns. */
export function smoothRows(g: Resolved, path: Path): Resolved[] {
  const rows: Resolved[] = [];
  const open = [g];
  while (open.length > 0) {
    const row = open.pop()!;
    const { rest, parts } = decompose(row);
    const kinks = parts.filter(({ part }) => isKink(part));
    if (rows.length + open.length + 2 ** kinks.length > LIMITS.smoothRows.most) {
      throw new Fault(`this constraint needs over ${LIMITS.smoothRows.most} smooth rows; ${INSTEAD}`, path);
    }
    const others = parts.filter((entry) => entry !== kinks[0]).reduce(plus, rest);
    if (kinks.length > 0) {
      for (const part of branches(kinks[0], path).reverse()) open.push(plus(others, { weight: kinks[0].weight, part }));
    } else if (hasKink(others)) {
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
