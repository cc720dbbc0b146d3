/*
 * Most of a large game is in sums of one name times another, such as `sum(ptdf[l, n]*sold[n, t] for n in loads)` or
 * `sum(w[self, j]*j.x for j in players)`. Here each factor is looked up for all the entries at once. The result is what
 * `expand` gives for the entries one by one, and whatever is out of the ordinary is left to that.
 */
import { constant, freeNames, type NameSyntax, type Syntax } from '@kyfan/formula';
import type { Label } from '@kyfan/game';
import { layoutOf } from '../players/group';
import type { Domain } from '../sets/domain';
import { expand } from './expand';
import { LongSum } from './long-sum';
import { find, indexValues, isBare } from './lookup';
import { coordinate, type Resolved } from './resolved';
import type { Scope } from './scope';

/** Shorter sums gain nothing. */
const FEWEST = 8;

/** Undefined unless every term is a number times a variable or a sum over players. */
export function productOfLists(body: Syntax, domain: Domain, scope: Scope): LongSum | undefined {
  if (body.op !== 'multiply' || domain.size < FEWEST || scope.rows?.isSingle === false) return undefined;
  if (!isName(body.a) || !isName(body.b)) return undefined;
  const inner = scope.bindEntry(domain, 0);
  const [a, b] = [expand(body.a, inner), expand(body.b, inner)];
  if (!new LongSum().absorbProduct(a, b)) return undefined;
  const [left, right] = [listOf(body.a, a, domain, scope), listOf(body.b, b, domain, scope)];
  const sum = new LongSum();
  for (let entry = 0; entry < domain.size; entry++) if (!sum.absorbProduct(left[entry], right[entry])) return undefined;
  scope.names.budget.evaluations.spend(domain.size - sum.leaves.length, scope.path);
  scope.names.budget.numbers.spend(sum.leaves.length, scope.path);
  return sum;
}

function isName(syntax: Syntax): syntax is NameSyntax {
  return syntax.op === 'leaf' && syntax.kind === 'name';
}

/** A factor's lists, by the values of the outer indices that it reads. */
const known = new WeakMap<Syntax, { domain: Domain; view: Scope['view']; lists: Map<string, Resolved[]> }>();

/** A list serves for all values of the outer indices that it does not read, unless it may depend on a row. */
function listOf(name: NameSyntax, first: Resolved, domain: Domain, scope: Scope): Resolved[] {
  const read = freeNames(name).all;
  if (scope.rows || scope.indexNames.every((index) => read.has(index))) return lookUp(name, first, domain, scope);
  let found = known.get(name);
  if (found?.domain !== domain || found.view !== scope.view) {
    known.set(name, (found = { domain, view: scope.view, lists: new Map() }));
  }
  const key = JSON.stringify([...read].map((index) => scope.index(index)));
  if (!found.lists.has(key)) found.lists.set(key, lookUp(name, first, domain, scope));
  return found.lists.get(key)!;
}

/** A name's value where the sum's index has this label, if it follows as the first one's does. */
type Shortcut = (label: Label) => Resolved | undefined;

function lookUp(name: NameSyntax, first: Resolved, domain: Domain, scope: Scope): Resolved[] {
  const inner = scope.bindEntry(domain, 0);
  const list = [first];
  const [index, other] = domain.names;
  const shortcut = other ? undefined : name.owner ? byPlayer(name, index, inner, first) : inTable(name, index, inner);
  for (let entry = 1; entry < domain.size; entry++) {
    list.push(shortcut?.(domain.labelAt(entry, 0)) ?? expand(name, scope.bindEntry(domain, entry)));
  }
  return list;
}

/** For a parameter from a table, one of whose indices is the sum's. */
function inTable(name: NameSyntax, index: string, first: Scope): Shortcut | undefined {
  const moving = (name.indices ?? []).filter((syntax) => freeNames(syntax).all.has(index));
  const found = moving.length === 1 && isBare(moving[0], index) ? find(name, first) : undefined;
  if (found?.declaration.kind !== 'parameter') return undefined;
  const numberAt = first.names.parameters.tabulated(found, indexValues(name, first), name.indices!.indexOf(moving[0]));
  return (label) => {
    const value = numberAt(label);
    return value === undefined ? undefined : constant(value);
  };
}

/** For the same variable of each player. */
function byPlayer(name: NameSyntax, index: string, first: Scope, value: Resolved): Shortcut | undefined {
  const isSame = isBare(name.owner!, index) && !name.indices?.some((syntax) => freeNames(syntax).all.has(index));
  if (!isSame || value.op !== 'leaf' || (value.kind !== 'profile' && value.kind !== 'own')) return undefined;
  const { declaration, holder } = find(name, first)!;
  if (declaration.kind !== 'variable') return undefined;
  const { group, list } = holder!;
  const [layout, at] = [layoutOf(holder!), value.index - (value.kind === 'own' ? 0 : group.offsets[list[0]])];
  return (label) => {
    const player = first.names.roster.withLabel(label);
    const isAlike = player && player !== first.rows && layoutOf(player) === layout;
    return isAlike ? coordinate('profile', group.offsets[player.list[0]] + at) : undefined;
  };
}
