import { type Flattened, type Formula, sizeOf, toFormula } from '@kyfan/formula';
import type { CostDescription, FormulaCost } from '@kyfan/game';
import type { Path } from '../../document/fault';
import type { Generalized } from '../constraints/generalized';
import { flattenAround } from '../names/long-sum';
import type { Names } from '../names/names';
import { asOwn, type Column, type Reference, type Resolved, singledOut, type Sum } from '../names/resolved';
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

/** Formulas whose slots are those of a `FormulaCost`: `size` own coordinates, then `reads`, then `columns`. */
export interface Slotted {
  formulas: Flattened<Reference>[];
  shares: { input: number; term: Flattened<Reference> }[];
  size: number;
  reads: Reads;
  columns: Column[];
  /** Whether the formulas name the row itself, as `firm1.q` does. */
  isSingledOut: boolean;
}

export interface Compiled extends Pick<Slotted, 'reads' | 'columns'> {
  formulas: Formula[];
  shares: FormulaCost['shares'];
}

/** Throws `RowsDiffer` where the formulas single out a row, or where the rows' shares or constraints differ. */
export function slotted(
  written: Resolved[],
  rows: Rows,
  { path, names, aggregates, generalized }: CostContext,
): Slotted {
  const bundle = agreed(rows, (row) => generalized.of(row));
  const terms = new Map<Sum, Resolved>();
  let isSingledOut = false;
  const formulas = written.map((formula) => {
    const flat = flattenAround(formula);
    // Each row that is singled out needs a formula of its own.
    if (!rows.isSingle) names.budget.steps.check(singledOut(flat.leaves, rows.group).size * sizeOf(flat), path);
    const own = asOwn(formula, rows, flat.leaves);
    const { whole, shares } = withShares(own, rows, names, flat.leaves);
    for (const [sum, term] of shares) terms.set(sum, term);
    isSingledOut ||= own !== formula;
    return whole === formula ? flat : flattenAround(whole);
  });
  const leaves = formulas.length === 1 ? formulas[0].leaves : [...new Set(formulas.flatMap((flat) => flat.leaves))];
  const reads = new Reads(inputsIn(leaves, aggregates, path).concat(bundle.inputs), aggregates);
  const columns = leaves.filter((leaf) => leaf.kind === 'column');
  names.budget.numbers.spend(rows.list.length * (reads.positions.length + columns.length), path);
  for (const { parts } of formulas) names.budget.numbers.spend(parts.length, path);
  const shares = [...new Set(leaves.filter((leaf): leaf is Sum => leaf.kind === 'sum' && terms.has(leaf)))]
    .map((sum) => ({ input: reads.inputOf(sum), term: flattenAround(terms.get(sum)!) }))
    .sort((a, b) => a.input - b.input);
  return { formulas, shares, size: layoutOf(rows).size, reads, columns, isSingledOut };
}

export function slotsOf({ size, reads, columns }: Slotted): (leaf: Reference) => number {
  const slots = new Map(columns.map((column, k) => [column, size + reads.positions.length + k]));
  return (leaf) =>
    leaf.kind === 'own' ? leaf.index : leaf.kind === 'column' ? slots.get(leaf)! : size + reads.inputOf(leaf);
}

/** Counts a cost that is going to be compiled against the limit. */
export function spendSteps({ formulas }: Slotted, { names, path }: CostContext): void {
  for (const flat of formulas) names.budget.steps.spend(sizeOf(flat), path);
}

export function compile(cost: Slotted): Compiled {
  const { size, reads, columns } = cost;
  const slotOf = slotsOf(cost);
  const onSlots = (flat: Flattened<Reference>): Formula =>
    toFormula(flat, size + reads.positions.length + columns.length, slotOf);
  const formulas = cost.formulas.map(onSlots);
  return {
    formulas,
    shares: cost.shares.map(({ input, term }) => ({ input, formula: onSlots(term) })),
    reads,
    columns,
  };
}
