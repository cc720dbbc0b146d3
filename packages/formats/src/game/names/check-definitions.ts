import type { Names } from './names';

/* Every definition is worked out, so that a fault in one that nothing uses is told too. Of a table, one row will do. */

export function checkData(names: Names): void {
  for (const group of [undefined, ...names.roster.groups]) {
    const rows = group?.single(0);
    for (const set of names.sets.declaredBy(group)) names.sets.members(set, names.scope('', set.path, { rows }));
    for (const declaration of (group ?? names).declared.values()) {
      if (declaration.kind === 'parameter') names.parameters.check(declaration, rows);
    }
  }
}

export function checkFormulas(names: Names): void {
  for (const declaration of names.ofKind('aggregate')) names.formulas.whole(declaration);
}

export function checkUnusedExpressions(names: Names): void {
  for (const group of names.roster.groups) {
    for (const declaration of group.declared.values()) {
      if (declaration.kind === 'expression' && !names.formulas.isUsed(declaration))
        names.formulas.whole(declaration, group.single(0));
    }
  }
}
