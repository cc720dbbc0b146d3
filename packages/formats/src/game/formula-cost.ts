import { binary, type Formula, leavesOf, partsOf, substitute, toFormula } from '@kyfan/formula';
import type { Aggregate, FormulaCost, PublicPlayer } from '@kyfan/game';
import { Fault, type Path } from '../document/fault';
import type { Group } from './group';
import { Template } from './linear';
import type { Names } from './names';
import { asOwn, type Column, parametersInRow, type Reference, type Resolved, type Sum } from './resolved';

/** The sums that costs read. Only these are added up in a round, and only their parameters become public. */
export class Aggregates {
  readonly list: Aggregate[] = [];
  private readonly positions = new Map<Sum, number>();

  constructor(
    private readonly dimension: number,
    private readonly names: Names,
  ) {}

  /** Its place in the extended profile. */
  positionOf(sum: Sum, path: Path): number {
    if (!this.positions.has(sum)) {
      const total = new Template(sum, this.names, path).at(0);
      if (!Number.isFinite(total.constant)) throw new Fault(`${sum.name} has no finite value`, path);
      this.positions.set(sum, this.dimension + this.list.push({ name: sum.name, sum: total }) - 1);
    }
    return this.positions.get(sum)!;
  }
}

/** Formulas on the slots of a `FormulaCost`: own coordinates, then `reads`, then `columns`. */
export interface Compiled {
  formulas: Formula[];
  shares: FormulaCost['shares'];
  reads: number[];
  columns: Column[];
}

/** Compiles once for all the group's rows, but for those that the formulas single out, as `firm1.q` does. */
export function compileForRows(
  formulas: Resolved[],
  group: Group,
  path: Path,
  names: Names,
  aggregates: Aggregates,
): (row: number) => Compiled {
  const singledOut = new Set<number>();
  for (const leaf of formulas.flatMap(leavesOf)) {
    const row = leaf.kind === 'profile' ? Math.floor((leaf.index - group.offset) / group.size) : -1;
    if (row >= 0 && row < group.names.length) singledOut.add(row);
  }
  if (singledOut.size > 1) {
    names.budget.spend('operations', singledOut.size * formulas.reduce((size, f) => size + partsOf(f).length, 0), path);
  }
  let common: Compiled | undefined;
  return (row) => {
    const compiled = singledOut.has(row)
      ? compile(
          formulas.map((formula) => asOwn(formula, group, row)),
          group,
          path,
          aggregates,
        )
      : (common ??= compile(formulas, group, path, aggregates));
    names.budget.spend('numbers', compiled.reads.length + compiled.columns.length, path);
    return compiled;
  };
}

function compile(formulas: Resolved[], group: Group, path: Path, aggregates: Aggregates): Compiled {
  // The input for a sum is the others' part of it, so the formula adds the player's own term back.
  const whole = formulas.map((formula) =>
    substitute<Reference, Reference>(formula, (leaf) =>
      leaf.kind === 'sum' && leaf.terms.has(group) ? binary('add', leaf, leaf.terms.get(group)!) : leaf,
    ),
  );
  const leaves = [...new Set(whole.flatMap(leavesOf))];
  const positionOf = (leaf: Exclude<Reference, Column>): number =>
    leaf.kind === 'sum' ? aggregates.positionOf(leaf, path) : leaf.index;
  const inputs = leaves.flatMap((leaf) => (leaf.kind === 'own' || leaf.kind === 'column' ? [] : [positionOf(leaf)]));
  const reads = [...new Set(inputs)].sort((a, b) => a - b);
  const columns = leaves.filter((leaf) => leaf.kind === 'column');
  const slots = new Map([...reads, ...columns].map((key, k) => [key as unknown, group.size + k]));
  const slotOf = (leaf: Reference): number =>
    leaf.kind === 'own' ? leaf.index : slots.get(leaf.kind === 'column' ? leaf : positionOf(leaf))!;
  const onSlots = (formula: Resolved): Formula => toFormula(formula, group.size + slots.size, slotOf);
  const shares = leaves
    .flatMap((leaf) => (leaf.kind === 'sum' && leaf.terms.has(group) ? [leaf] : []))
    .map((sum) => ({ input: slotOf(sum) - group.size, formula: onSlots(sum.terms.get(group)!) }))
    .sort((a, b) => a.input - b.input);
  return { formulas: whole.map(onSlots), shares, reads, columns };
}

/** The group's costs. Sets what its `players` read. */
export function formulaCosts(
  cost: Resolved,
  path: Path,
  group: Group,
  players: PublicPlayer[],
  names: Names,
  aggregates: Aggregates,
): FormulaCost[] {
  if (cost.op === 'constant' && !Number.isFinite(cost.value)) throw new Fault('a cost must be finite', path);
  const compiledFor = compileForRows([cost], group, path, names, aggregates);
  return players.map((player, row) => {
    const { formulas, shares, reads, columns } = compiledFor(row);
    player.reads = reads;
    return { kind: 'formula', formula: formulas[0], parameters: parametersInRow(columns, group, row, path), shares };
  });
}
