import { freeNames, type Indexing, type SetSyntax, type Syntax } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import { holds } from '../names/data';
import type { Scope } from '../names/scope';
import { quoted } from '../../text/excerpt';
import type { Rows } from '../players/rows';
import { Domain } from './domain';
import { joinOf } from './joins';

const recent = new WeakMap<Indexing, { rows: Rows | undefined; domain: Domain; rowReads: number }>();

/** The same as `enumerate`, but it keeps the entries of an inner sum while the outer indices make no difference. */
export function domainOf(over: Indexing, scope: Scope): Domain {
  const { names, rows } = scope;
  const readsIndex = (part: Syntax | SetSyntax): boolean => scope.bindsAny(freeNames(part).all);
  if (!scope.outer || over.indices.some(({ set }) => readsIndex(set)) || (over.condition && readsIndex(over.condition)))
    return enumerate(over, scope);
  const known = recent.get(over);
  if (known && known.rows === rows) {
    names.rowReads += known.rowReads;
    return known.domain;
  }
  const before = names.rowReads;
  const domain = enumerate(over, scope);
  recent.set(over, { rows, domain, rowReads: Math.sign(names.rowReads - before) });
  return domain;
}

/** The entries that the indices run through, for a scope with at most one row. */
export function enumerate(over: Indexing, scope: Scope): Domain {
  const { budget, sets: declared } = scope.names;
  const { indices, condition } = over;
  const names = indices.map(({ name }) => name);
  const sets = indices.map(({ name, set, offset }, k) => {
    if (names.indexOf(name) < k || scope.index(name) !== undefined) {
      throw scope.fault(`the index ${quoted(name)} is already in use here; give this one another name`, offset);
    }
    return names.slice(0, k).some((earlier) => freeNames(set).all.has(earlier))
      ? undefined
      : declared.membersOf(set, scope);
  });
  const product = (counted: (k: number) => boolean): number =>
    sets.reduce((size, set, k) => (set && counted(k) ? size * set.size : size), 1);
  const check = (kind: 'members' | 'evaluations', amount: number): void =>
    budget[kind].check(amount, scope.path, scope.within(indices[0].offset));
  // Positions in the product must be exact.
  if (product(() => true) > Number.MAX_SAFE_INTEGER) check('members', Infinity);
  if (!condition && !sets.includes(undefined)) return new Domain(names, sets);

  const joins = names.map((index, k) => {
    const set = sets[k];
    return (
      condition &&
      set &&
      joinOf(condition, { index, earlier: names.slice(0, k), later: names.slice(k + 1), set, scope })
    );
  });
  check(
    condition ? 'evaluations' : 'members',
    product((k) => !joins[k]),
  );
  const tuples: Label[] = [];
  const labels: Label[] = [];
  const visit = (k: number, inner: Scope): void => {
    if (k === names.length) {
      if (!condition || holds(condition, inner)) check('members', tuples.push(...labels) / names.length);
      return;
    }
    const set = sets[k] ?? declared.membersOf(indices[k].set, inner);
    const matches = joins[k]?.(inner);
    const count = matches?.length ?? set.size;
    budget.evaluations.spend(count + 1, scope.path);
    for (let at = 0; at < count; at++)
      visit(k + 1, inner.bind(names[k], (labels[k] = set.at(matches ? matches[at] : at))));
  };
  visit(0, scope);
  return new Domain(names, sets, tuples);
}
