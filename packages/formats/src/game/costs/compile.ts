import { flatten, type Flattened, type Formula, toFormula } from '@kyfan/formula';
import type { CostDescription, FormulaCost } from '@kyfan/game';
import type { Path } from '../../document/fault';
import type { Generalized } from '../constraints/generalized';
import type { Names } from '../names/names';
import { asOwn, type Column, type Reference, type Resolved, type Sum } from '../names/resolved';
import type { View } from '../names/scope';
import { type Group, layoutOf } from '../players/group';
import { agreed, type Rows } from '../players/rows';
import type { Aggregates } from './aggregates';
import { inputsIn, Reads, withShares } from './reads';

/** All that the reading of a group's cost needs. */
export interface CostContext {
  group: Group;
  path: Path;
  /** −1 for a payoff. */
  sign: number;
  takes: View['takes'];
  names: Names;
  aggregates: Aggregates;
  generalized: Generalized;
}

/** The costs of rows that read the same. */
export interface CostClass {
  rows: Rows;
  reads: Reads;
  costOf(row: number): CostDescription;
}

/** Formulas on the slots of a `FormulaCost`: own coordinates, then `reads`, then `columns`. */
export interface Compiled {
  formulas: Formula[];
  shares: FormulaCost['shares'];
  reads: Reads;
  columns: Column[];
}

function leavesIn({ parts }: Flattened<Reference>): Reference[] {
  return parts.filter((part) => part.op === 'leaf');
}

/** Throws `RowsDiffer` where the formulas single out a row, as `firm1.q` does, or the rows' shares differ. */
export function compile(
  written: Resolved[],
  rows: Rows,
  { path, names, aggregates, generalized }: CostContext,
): Compiled {
  const bundle = agreed(rows, (row) => generalized.of(row));
  const terms = new Map<Sum, Resolved>();
  const flat = written.map((formula) => {
    const first = flatten(formula);
    const leaves = leavesIn(first);
    const { whole, shares } = withShares(asOwn(formula, rows, leaves), rows, names, leaves);
    for (const [sum, term] of shares) terms.set(sum, term);
    return whole === formula ? first : flatten(whole);
  });
  const leaves = flat.length === 1 ? leavesIn(flat[0]) : [...new Set(flat.flatMap(leavesIn))];
  const reads = new Reads(inputsIn(leaves, aggregates, path).concat(bundle.inputs), aggregates);
  const columns = leaves.filter((leaf) => leaf.kind === 'column');
  const { size } = layoutOf(rows);
  const columnSlots = new Map(columns.map((column, k) => [column, size + reads.positions.length + k]));
  const slotOf = (leaf: Reference): number =>
    leaf.kind === 'own' ? leaf.index : leaf.kind === 'column' ? columnSlots.get(leaf)! : size + reads.inputOf(leaf);
  const onSlots = (formula: Resolved | Flattened<Reference>): Formula =>
    toFormula(formula, size + reads.positions.length + columns.length, slotOf);
  const formulas = flat.map(onSlots);
  for (const { steps } of formulas) names.budget.steps.spend(steps.length, path);
  names.budget.numbers.spend(rows.list.length * (reads.positions.length + columns.length), path);
  // A sum that has dropped out, as in 0*Q, has no share.
  const shares = leaves
    .filter((leaf) => terms.has(leaf as Sum))
    .map((sum) => ({ input: slotOf(sum) - size, formula: onSlots(terms.get(sum as Sum)!) }))
    .sort((a, b) => a.input - b.input);
  return { formulas, shares, reads, columns };
}
