import { leavesOf, unary } from '@kyfan/formula';
import { Fault } from '../../document/fault';
import { expand } from '../names/expand';
import { parametersInRow, type Resolved } from '../names/resolved';
import { forClasses, type Rows } from '../players/rows';
import type { Quantity } from '../spec';
import { compile, type CostClass, type CostContext } from './compile';
import { shareFormulas } from './share-formulas';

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
  if (expanded.length > 1) {
    // With the sums numbered in their own order, rows that read different ones still read them in the same slots.
    const sums = new Set(
      expanded.flatMap(([, cost]) =>
        leavesOf(cost).flatMap((leaf) => (leaf.kind === 'taken' ? leaf.sum : leaf.kind === 'sum' ? leaf : [])),
      ),
    );
    for (const sum of [...sums].sort((a, b) => a.id - b.id)) aggregates.positionOf(sum, path);
  }
  const classes = expanded.flatMap(([all, cost]) => forClasses([all], (rows) => compile([cost], rows, context)));
  const own = classes.map(([, { formulas, shares }]) => ({ formula: formulas[0], shares, constants: [] }));
  const shared = expanded.length > 1 ? shareFormulas(own) : own;
  return classes.map(([rows, { reads, columns }], k) => {
    const { formula, shares, constants } = shared[k];
    const parametersOf = (row: number): number[] => parametersInRow(columns, group, row, path).concat(constants);
    return { rows, reads, costOf: (row) => ({ kind: 'formula', formula, parameters: parametersOf(row), shares }) };
  });
}
