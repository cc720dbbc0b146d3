import { leavesOf } from './expression';
import type { NameSyntax, SetSyntax, Syntax, SyntaxLeaf } from './syntax';

/** The names that a formula leaves open: without the indices that it binds itself, and without what follows a dot. */
export interface FreeNames {
  values: NameSyntax[];
  /** Those before a dot. */
  owners: NameSyntax[];
  sets: string[];
  /** The values and owners, with those inside its sums over players, which the lists above leave out. */
  all: Set<string>;
}

const known = new WeakMap<object, FreeNames>();

export function freeNames(syntax: Syntax | SetSyntax): FreeNames {
  if (known.has(syntax)) return known.get(syntax)!;
  const free: FreeNames = { values: [], owners: [], sets: [], all: new Set() };
  const visitSet = (set: SetSyntax, bound: string[]): void => {
    if (set.name !== undefined) free.sets.push(set.name);
    else for (const end of [set.from, set.to]) visit(end, bound);
  };
  const visit = (part: Syntax, bound: string[]): void => {
    for (const leaf of leavesOf(part)) {
      let inner = bound;
      if (leaf.kind === 'name' && !bound.includes((leaf.owner ?? leaf).name)) {
        (leaf.owner ? free.owners : free.values).push(leaf.owner ?? leaf);
        free.all.add((leaf.owner ?? leaf).name);
      } else if (leaf.kind === 'in') visitSet(leaf.set, bound);
      else if (leaf.kind === 'sum') {
        for (const name of freeNames(leaf.body).all) if (!bound.includes(name)) free.all.add(name);
      } else if (leaf.kind === 'reduction') {
        for (const { name, set } of leaf.over.indices) {
          visitSet(set, inner);
          inner = [...inner, name];
        }
      }
      for (const child of childrenOf(leaf)) if (child) visit(child, inner);
    }
  };
  if ('op' in syntax) visit(syntax, []);
  else visitSet(syntax, []);
  known.set(syntax, free);
  return free;
}

function childrenOf(leaf: SyntaxLeaf): (Syntax | undefined)[] {
  if (leaf.kind === 'sum') return [];
  if (leaf.kind === 'name') return [...(leaf.owner?.indices ?? []), ...(leaf.indices ?? [])];
  if (leaf.kind === 'reduction') return [leaf.body, leaf.over.condition];
  if (leaf.kind === 'if') return [leaf.condition, leaf.then, leaf.otherwise];
  if (leaf.kind === 'compare') return [leaf.left, leaf.right];
  return leaf.kind === 'in' ? [leaf.member] : leaf.parts;
}
