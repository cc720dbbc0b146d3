import type { Syntax } from '@kyfan/formula';
import { layoutOf } from '../players/group';
import { type Domain, SCALAR } from '../sets/domain';
import { expand } from './expand';
import { find } from './lookup';
import type { Resolved } from './resolved';
import type { Scope } from './scope';

/** What a formula gives: one value, or for the bare name of a vector or an indexed declaration, each of its entries. */
export function entriesOf(syntax: Syntax, scope: Scope): { domain: Domain; entries: Resolved[] } {
  const name = syntax.op === 'leaf' && syntax.kind === 'name' && !syntax.indices ? syntax : undefined;
  const found = name && find(name, scope);
  if (!found) return { domain: SCALAR, entries: [expand(syntax, scope)] };
  const domain =
    found.declaration.kind === 'variable'
      ? layoutOf(found.holder!).variables.get(name.name)!.domain
      : scope.names.parameters.domainOf(found);
  if (domain === SCALAR) return { domain, entries: [expand(name, scope)] };
  scope.names.budget.members.check(domain.size, scope.path);
  // No formula can spell these indices, so they hide no name.
  const indices = domain.names.map((_, k) => ({ ...name, owner: undefined, name: `index ${k + 1}` }));
  const entries = Array.from({ length: domain.size }, (_, entry) => {
    const inner = domain.labelsAt(entry).reduce((outer, label, k) => outer.bind(indices[k].name, label), scope);
    return expand({ ...name, indices }, inner);
  });
  return { domain, entries };
}
