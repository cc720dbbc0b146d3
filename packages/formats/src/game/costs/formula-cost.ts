import { unary } from '@kyfan/formula';
import { Fault } from '../../document/fault';
import { expand } from '../names/expand';
import { flattenAround } from '../names/long-sum';
import { type Column, parametersInRow, type Resolved, type Sum } from '../names/resolved';
import { forClasses, type Rows } from '../players/rows';
import type { Quantity } from '../spec';
import { compile, type Compiled, type CostClass, type CostContext, slotted, spendSteps } from './compile';
import { Families, Family } from './share-formulas';

/** The group's costs from a formula. */
export function formulaCosts(value: Quantity, context: CostContext): CostClass[] {
  const { group, path, sign, takes, names, aggregates } = context;
  const syntax = names.syntax(value, path);
  const costFor = (rows: Rows): Resolved => {
    const cost = expand(syntax, names.scope(value, path, { rows, isPrivate: true, takes }));
    if (cost.op === 'constant' && !Number.isFinite(cost.value)) throw new Fault('a cost must be finite', path);
    return sign > 0 ? cost : unary('negate', cost);
  };
  const expanded = forClasses(group.classes, costFor);
  if (expanded.length > 1 && names.sums.count > 0) {
    // With the sums numbered in their own order, rows that read different ones still read them in the same slots.
    const sums = new Set<Sum>();
    for (const [, cost] of expanded) {
      for (const leaf of flattenAround(cost).leaves)
        if (leaf.kind === 'sum' || leaf.kind === 'taken') sums.add(leaf.kind === 'sum' ? leaf : leaf.sum);
    }
    for (const sum of [...sums].sort((a, b) => a.id - b.id)) aggregates.positionOf(sum, path);
  }
  const families = new Families();
  const classes = expanded.flatMap(([all, cost]) =>
    forClasses([all], (rows) => {
      const own = slotted([cost], rows, context);
      // A row that is singled out has always had a formula of its own, and fingerprints rest on that.
      const isAlone = own.isSingledOut || rows === group.all;
      const { family, member } = isAlone ? { family: new Family(own), member: 0 } : families.join(own);
      if (member === 0) spendSteps(own, context);
      return { reads: own.reads, columns: own.columns, family, member };
    }),
  );
  const compiled = new Map<Family, Compiled & { differing: Column[] }>();
  return classes.map(([rows, { reads, columns, family, member }]) => {
    if (!compiled.has(family)) {
      const { slotted: common, differing } = family.common();
      compiled.set(family, { ...compile(common), differing });
    }
    const { formulas, shares, differing } = compiled.get(family)!;
    const numbers = differing.map(({ at }) => at(member));
    names.budget.numbers.spend(rows.list.length * numbers.length, path);
    const parametersOf = (row: number): number[] => parametersInRow(columns, group, row, path).concat(numbers);
    return {
      rows,
      reads,
      costOf: (row) => ({ kind: 'formula', formula: formulas[0], parameters: parametersOf(row), shares }),
    };
  });
}
