import { didYouMean, freeNames, type NameSyntax, type Syntax } from '@kyfan/formula';
import { InputError, type Label } from '@kyfan/game';
import { Fault } from '../../document/fault';
import { shown } from '../../text/label';
import { holds, labelIn, valueIn } from '../names/data';
import { find, isBare, isSelf } from '../names/lookup';
import type { Scope } from '../names/scope';
import type { Members } from './members';

/** The ascending positions in a set that may meet a condition, or undefined where all must be tried. */
export type Join = (scope: Scope) => number[] | undefined;

/** The index that is being chosen. The `earlier` ones will have values by then, and the `later` ones will not. */
export interface Choice {
  index: string;
  earlier: string[];
  later: string[];
  set: Members;
  scope: Scope;
}

type Groups = Map<Label, number[]>;
type Compare = Extract<Syntax, { kind: 'compare' }>;

/** A way to find the members that meet a condition in the time of their number, if its form allows one. */
export function joinOf(condition: Syntax, choice: Choice): Join | undefined {
  if (condition.op !== 'leaf') return undefined;
  if (condition.kind === 'compare') return bySparseTable(condition, choice) ?? byEquality(condition, choice);
  if (condition.kind !== 'and' && condition.kind !== 'or') return undefined;
  const joins = condition.parts.map((part) => joinOf(part, choice));
  if (condition.kind === 'and') return joins.find(Boolean);
  if (joins.includes(undefined)) return undefined;
  return (scope) => {
    const lists = joins.map((join) => join!(scope));
    return lists.includes(undefined) ? undefined : [...new Set(lists.flat() as number[])].sort((a, b) => a - b);
  };
}

function isKnownBefore(syntax: Syntax, { index, later }: Choice): boolean {
  return ![index, ...later].some((name) => freeNames(syntax).all.has(name));
}

/** With `tail[e] == n`, the members e are grouped by `tail[e]`. */
function byEquality(condition: Compare, choice: Choice): Join | undefined {
  const { index, earlier, later, set, scope } = choice;
  const { left, sign, right } = condition;
  const [key, wanted] = isKnownBefore(right, choice) ? [left, right] : [right, left];
  if (sign !== '==' || !isKnownBefore(wanted, choice) || isKnownBefore(key, choice)) return undefined;
  const isOtherIndex = (name: string): boolean =>
    earlier.includes(name) || later.includes(name) || scope.index(name) !== undefined;
  if ([...freeNames(key).all].some(isOtherIndex)) return undefined;
  const groups = grouped(condition, choice, (add) => {
    const keys = set.list.map((member) => valueIn(key, scope.bind(index, member).disclosed, wanted.op !== 'leaf'));
    keys.forEach(add);
    if (wanted.op === 'leaf' && wanted.kind === 'name' && isSelf(wanted, scope)) doubtOwners(keys, scope);
  });
  return (
    groups && ((inner) => unlessFaulty(() => groups.get(valueIn(wanted, inner.disclosed, key.op !== 'leaf')) ?? []))
  );
}

/** Each is compared with every player's name. */
const MOST_DOUBTED = 20;

/** In `owner[k] == self`, a misspelt owner would quietly leave its row to nobody. */
function doubtOwners(owners: Label[], { names }: Scope): void {
  for (const owner of [...new Set(owners)].filter((label) => !names.roster.withLabel(label)).slice(0, MOST_DOUBTED)) {
    const hint = didYouMean(String(owner), names.roster.members.list.map(String));
    if (hint) return names.files.warn(`${shown(owner)} is compared with self, but is not a player${hint}`);
  }
}

/** With `weight[self, j] > 0`, where the table's default fails the test, only the table's own entries can pass it. */
function bySparseTable(condition: Compare, choice: Choice): Join | undefined {
  const { index, set, scope } = choice;
  const side = condition.right.op === 'constant' ? 'left' : condition.left.op === 'constant' ? 'right' : undefined;
  const name = side && (condition[side] as NameSyntax);
  if (name?.kind !== 'name' || name.owner || !name.indices) return undefined;
  const others = name.indices.filter((part) => isKnownBefore(part, choice));
  const at = name.indices.findIndex((part) => isBare(part, index));
  if (at < 0 || others.length !== name.indices.length - 1) return undefined;
  const found = find(name, scope);
  const sparse = found && !found.holder ? scope.names.parameters.sparseTable(found.declaration) : undefined;
  if (sparse?.domain.names.length !== name.indices.length) return undefined;
  const { domain, entries, fallback } = sparse;
  if (holds({ ...condition, [side!]: { op: 'constant', value: fallback } }, scope)) return undefined;
  const groups = grouped(condition, choice, (add) => {
    const stray = set.list.find((member) => domain.sets[at]!.positionOf(member) < 0);
    if (stray !== undefined) throw scope.fault(domain.sets[at]!.lacks(stray));
    for (const entry of entries) {
      const labels = domain.labelsAt(entry);
      const position = set.positionOf(labels.splice(at, 1)[0]);
      if (position >= 0) add(JSON.stringify(labels), position);
    }
  });
  const otherSets = domain.sets.filter((_, k) => k !== at);
  const matches = (inner: Scope): number[] | undefined => {
    const labels = others.map((part) => labelIn(part, inner));
    return labels.some((label, k) => otherSets[k]!.positionOf(label) < 0)
      ? undefined
      : (groups!.get(JSON.stringify(labels)) ?? []);
  };
  return groups && ((inner) => unlessFaulty(() => matches(inner)));
}

const groupings = new WeakMap<Syntax, WeakMap<Members, Map<string, Groups | undefined>>>();

/** Groups a set once for a condition. There are no groups where that fails, or where they would hold for one row only. */
function grouped(
  condition: Syntax,
  { index, set, scope }: Choice,
  fill: (add: (key: Label, position: number) => void) => void,
): Groups | undefined {
  if (!groupings.has(condition)) groupings.set(condition, new WeakMap());
  const bySet = groupings.get(condition)!;
  if (!bySet.has(set)) bySet.set(set, new Map());
  const known = bySet.get(set)!;
  const use = `${index} ${scope.rows?.group.first}`;
  if (known.has(use)) return known.get(use);
  const before = scope.names.rowReads;
  scope.names.budget.evaluations.spend(set.size, scope.path);
  const groups = unlessFaulty(() => {
    const filled: Groups = new Map();
    fill((key, position) => filled.get(key)?.push(position) ?? filled.set(key, [position]));
    for (const positions of filled.values()) positions.sort((a, b) => a - b);
    return filled;
  });
  return known.set(use, scope.names.rowReads === before ? groups : undefined).get(use);
}

/** Another part of the condition may guard against the fault. If none does, trying every member meets it again. */
function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault || error instanceof InputError) return undefined;
    throw error;
  }
}
