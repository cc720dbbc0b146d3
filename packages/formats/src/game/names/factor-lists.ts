import { freeNames, type Syntax } from '@kyfan/formula';
import type { Domain } from '../sets/domain';
import { expand } from './expand';
import { LongSum } from './long-sum';
import type { Resolved } from './resolved';
import type { Scope } from './scope';

/** A factor's values over a domain, by the values of the outer indices that it reads. */
interface Known {
  domain: Domain;
  view: Scope['view'];
  lists: Map<string, Resolved[]>;
}

const known = new WeakMap<Syntax, Known>();

/**
 * A sum such as `sum(ptdf[l, n]*sold[n, t] for n in loads)`, which is a product of two matrices. Each factor reads only some
 * of the outer indices, so it is looked up once for all values of the others. Undefined for any other sum, and for one
 * that a player owns, whose data may differ by row.
 */
export function productOfLists(body: Syntax, domain: Domain, scope: Scope): LongSum | undefined {
  if (body.op !== 'multiply' || scope.rows) return undefined;
  const outer = scope.indexNames;
  const isReused = (factor: Syntax): boolean =>
    factor.op === 'leaf' && factor.kind === 'name' && outer.some((name) => !freeNames(factor).all.has(name));
  if (!isReused(body.a) || !isReused(body.b)) return undefined;
  const [left, right] = [listOf(body.a, domain, scope), listOf(body.b, domain, scope)];
  const sum = new LongSum();
  for (let entry = 0; entry < domain.size; entry++) if (!sum.absorbProduct(left[entry], right[entry])) return undefined;
  return sum;
}

function listOf(factor: Syntax, domain: Domain, scope: Scope): Resolved[] {
  let found = known.get(factor);
  if (found?.domain !== domain || found.view !== scope.view) {
    known.set(factor, (found = { domain, view: scope.view, lists: new Map() }));
  }
  const key = JSON.stringify([...freeNames(factor).all].map((name) => scope.index(name)));
  let list = found.lists.get(key);
  if (!list) {
    list = Array.from({ length: domain.size }, (_, entry) => expand(factor, scope.bindEntry(domain, entry)));
    found.lists.set(key, list);
  }
  return list;
}
