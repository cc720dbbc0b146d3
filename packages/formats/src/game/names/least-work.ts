import { freeNames, leavesOf, type ReductionSyntax, type Syntax } from '@kyfan/formula';
import { isData } from './declaration';
import { find } from './lookup';
import type { Scope } from './scope';

/** The index values that an expansion is sure to go through, and how many of them are sure to leave an operation. */
interface Work {
  values: number;
  operations: number;
}

/**
 * Refuses formulas that pass a limit once they are expanded `count` times, before any of that is done. `indices` are
 * those that the expansions run through. Only reductions without a condition count, so the estimate is never too high.
 */
export function checkWork(formulas: Syntax[], count: number, indices: string[], scope: Scope): void {
  const { budget } = scope.names;
  budget.members.check(count, scope.path);
  if (count === 0) return;
  const single = scope.rows ? scope.inRow(scope.rows.list[0]) : scope;
  const { values, operations } = workIn(formulas, indices, single);
  budget.evaluations.check(count * (1 + values), scope.path);
  budget.operations.check(count * operations, scope.path);
}

function workIn(formulas: Syntax[], indices: string[], scope: Scope): Work {
  const total = { values: 0, operations: 0 };
  for (const leaf of formulas.flatMap((formula) => leavesOf(formula))) {
    if (leaf.kind !== 'reduction') continue;
    const inner = [...indices, ...leaf.over.indices.map(({ name }) => name)];
    const size = sureSize(leaf, inner, scope);
    if (size === 0) continue;
    const { values, operations } = workIn([leaf.body], inner, scope);
    total.values += size * (1 + values);
    total.operations += size * operations + (isVariablesOnly(leaf.body, inner, scope) ? size - 1 : 0);
  }
  return total;
}

function sureSize({ over }: ReductionSyntax, indices: string[], scope: Scope): number {
  if (over.condition || over.indices.some(({ set }) => indices.some((name) => freeNames(set).all.has(name)))) return 0;
  return over.indices.reduce((size, { set }) => size * scope.names.sets.membersOf(set, scope).size, 1);
}

/** Indexed data may be 0 for most entries, and then those terms drop out. */
function isVariablesOnly(body: Syntax, indices: string[], scope: Scope): boolean {
  const kinds = leavesOf(body).flatMap((leaf) => {
    if (leaf.kind !== 'name' || leaf.owner) return 'other';
    const declaration = indices.includes(leaf.name) ? undefined : find(leaf, scope)?.declaration;
    return declaration?.kind === 'variable'
      ? 'variable'
      : declaration && isData(declaration) && leaf.indices
        ? 'other'
        : [];
  });
  return kinds.includes('variable') && !kinds.includes('other');
}
