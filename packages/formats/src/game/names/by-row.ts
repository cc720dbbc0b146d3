import { constant } from '@kyfan/formula';
import { agreed, RowsDiffer } from '../players/rows';
import type { Resolved } from './resolved';
import type { Scope } from './scope';

/*
 * Data is worked out for one row at a time. `rowReads` counts the times that a row's own data was read, so that work
 * which read none is done for the first row only.
 */

/** The value that all the scope's rows agree on. Throws `RowsDiffer` if they do not. */
export function uniform<T>(scope: Scope, work: (scope: Scope) => T, keyOf?: (value: T) => unknown): T {
  const { rows, names } = scope;
  if (!rows || rows.isSingle) return work(scope);
  const before = names.rowReads;
  const first = work(scope.inRow(rows.list[0]));
  return names.rowReads === before ? first : agreed(rows, (row) => work(scope.inRow(row)), keyOf);
}

/** A number that may differ between the scope's rows. It is undefined as soon as `work` gives no number for one. */
export function columnOf<T extends number | undefined>(
  scope: Scope,
  name: () => string,
  work: (scope: Scope) => T,
): Resolved | Extract<T, undefined> {
  const { rows, names } = scope;
  const none = undefined as Extract<T, undefined>;
  const before = names.rowReads;
  const first = work(!rows || rows.isSingle ? scope : scope.inRow(rows.list[0]));
  if (first === undefined) return none;
  if (!rows || rows.isSingle || names.rowReads === before) return constant(first);
  names.budget.numbers.spend(rows.list.length, scope.path);
  const values = new Float64Array(rows.list.length).fill(first);
  for (let k = 1; k < values.length; k++) {
    const value = work(scope.inRow(rows.list[k]));
    if (value === undefined) return none;
    values[k] = value;
  }
  if (values.every((value) => value === first)) return constant(first);
  const at = rows === rows.group.all ? (row: number) => values[row] : (row: number) => values[rows.positionOf(row)];
  return { op: 'leaf', kind: 'column', name: name(), at, hasZero: values.includes(0) };
}

/** Where the rows differ in a part that turns out to be data, it becomes a column, and they still share a formula. */
export function keepingRows<S>(syntax: S, scope: Scope, work: (syntax: S, scope: Scope) => Resolved): Resolved {
  try {
    return work(syntax, scope);
  } catch (error) {
    const column = error instanceof RowsDiffer && asData(syntax, scope, work);
    if (column) return column;
    throw error;
  }
}

function asData<S>(syntax: S, scope: Scope, work: (syntax: S, scope: Scope) => Resolved): Resolved | undefined {
  const numberFor = (single: Scope): number | undefined => {
    const value = work(syntax, single);
    return value.op === 'constant' ? value.value : undefined;
  };
  return columnOf(scope, () => `a part of this formula${scope.at}`, numberFor);
}
