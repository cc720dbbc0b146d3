import { freeNames, type Indexing, type Syntax } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import { Fault } from '../../document/fault';
import { holds, labelIn } from '../names/data';
import type { Scope } from '../names/scope';
import { quoted } from '../../text/excerpt';
import { Domain } from './domain';
import type { Members } from './members';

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

  const joins = names.map((_, k) => condition && sets[k] && joinOf(condition, names, k, sets[k], scope));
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

/** The ascending positions in a set that may meet a condition, or undefined where all must be tried. */
type Join = (scope: Scope) => number[] | undefined;

/** With `tail[e] == n`, the members e are grouped by `tail[e]` once, so that each n costs only its matches. */
function joinOf(condition: Syntax, names: string[], k: number, set: Members, scope: Scope): Join | undefined {
  if (condition.op !== 'leaf') return undefined;
  if (condition.kind === 'and' || condition.kind === 'or') {
    const joins = condition.parts.map((part) => joinOf(part, names, k, set, scope));
    if (condition.kind === 'and') return joins.find(Boolean);
    if (joins.includes(undefined)) return undefined;
    return (inner) => {
      const lists = joins.map((join) => join!(inner));
      return lists.includes(undefined) ? undefined : [...new Set(lists.flat() as number[])].sort((a, b) => a - b);
    };
  }
  if (condition.kind !== 'compare' || condition.sign !== '==') return undefined;
  const index = names[k];
  const [key, wanted] = freeNames(condition.left).all.has(index)
    ? [condition.left, condition.right]
    : [condition.right, condition.left];
  const isOtherIndex = (name: string): boolean =>
    name !== index && (names.includes(name) || scope.index(name) !== undefined);
  if (!freeNames(key).all.has(index) || [...freeNames(key).all].some(isOtherIndex)) return undefined;
  if (wanted.op !== 'leaf' || names.slice(k).some((name) => freeNames(wanted).all.has(name))) return undefined;
  const groups = groupedBy(key, index, set, scope);
  return groups && ((inner) => unlessFaulty(() => groups.get(labelIn(wanted, inner)) ?? []));
}

type Groups = Map<Label, number[]>;

const groupings = new WeakMap<Syntax, WeakMap<Members, Groups | undefined>>();

function groupedBy(key: Syntax, index: string, set: Members, scope: Scope): Groups | undefined {
  if (!groupings.has(key)) groupings.set(key, new WeakMap());
  const known = groupings.get(key)!;
  if (known.has(set)) return known.get(set);
  const before = scope.names.rowReads;
  const groups = unlessFaulty(() => {
    const groups: Groups = new Map();
    set.list.forEach((member, position) => {
      const label = labelIn(key, scope.bind(index, member));
      if (!groups.get(label)?.push(position)) groups.set(label, [position]);
    });
    return groups;
  });
  return known.set(set, scope.names.rowReads === before ? groups : undefined).get(set);
}

/** Another part of the condition may guard against the fault. If none does, trying every member meets it again. */
function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
