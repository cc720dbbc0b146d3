import { partsOf } from '@kyfan/formula';
import { RowsDiffer } from '../players/rows';
import { type Column, isOwn, type Resolved } from './resolved';

/** How far into a product its factors are looked for. */
const DEPTH = 6;

/** A factor of the product that is 0 for some of the rows. */
function zeroFactor(part: Resolved, depth: number): Column | undefined {
  if (part.op === 'leaf') return part.kind === 'column' && part.hasZero ? part : undefined;
  if (depth === 0) return undefined;
  if (part.op === 'multiply') return zeroFactor(part.a, depth - 1) ?? zeroFactor(part.b, depth - 1);
  return part.op === 'negate' || part.op === 'divide' ? zeroFactor(part.a, depth - 1) : undefined;
}

/** Whether it is a polynomial in the player's own variables, which reads nobody and has a value everywhere. */
function isHarmless(formula: Resolved): boolean {
  return partsOf(formula).every((part) => {
    if (part.op === 'leaf') return isOwn(part);
    if (part.op === 'power') return part.b.op === 'constant' && Number.isInteger(part.b.value) && part.b.value > 0;
    if (part.op === 'divide') return part.b.op === 'constant';
    return part.op !== 'log' && part.op !== 'sqrt' && part.op !== 'exp';
  });
}

/**
 * Where data makes a product 0 for some rows, they must drop it, as they would if each were written out: it may read
 * rivals that they need not be sent, or be 0·log(0). So those rows are split off, unless the product can do neither.
 */
export function splitAtZeros(a: Resolved, b: Resolved): void {
  const column = zeroFactor(a, DEPTH) ?? zeroFactor(b, DEPTH);
  if (column && !(isHarmless(a) && isHarmless(b))) throw new RowsDiffer((row) => column.at(row) === 0);
}
