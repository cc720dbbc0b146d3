import { constant, freeNames, leavesOf, type NameSyntax, type SumSyntax } from '@kyfan/formula';
import { seatSum } from '../../open/seat-name';
import type { Group } from '../players/group';
import { forClasses, type Rows, RowsDiffer } from '../players/rows';
import { type Declaration, isData } from './declaration';
import { expand } from './expand';
import { Absent, plainValue } from './lookup';
import type { Names } from './names';
import type { Resolved } from './resolved';
import type { Scope, View } from './scope';

/** Expands `sum(term)`, which adds over the players who have the term's names and entries. */
export class PlayerSums {
  /** A sum means the same wherever it stands, so thousands of costs that repeat one expand it once. */
  private readonly known = new Map<View['takes'], Map<string, Resolved>>();
  private readonly holders = new Map<Declaration, Map<string, Rows[]>>();

  constructor(private readonly names: Names) {}

  of(sum: SumSyntax, scope: Scope): Resolved {
    if (this.names.seatSums) return seatSum(sum, this.names.seatSums, scope);
    const { takes } = scope.view;
    if (!this.known.has(takes)) this.known.set(takes, new Map());
    const known = this.known.get(takes)!;
    const indices = scope.outer ? [...freeNames(sum.body).all].map((name) => scope.index(name)) : [];
    const isIndexed = indices.some((label) => label !== undefined);
    const key = isIndexed ? sum.text + JSON.stringify(indices) : sum.text;
    if (!known.has(key)) {
      if (isIndexed) this.names.budget.aggregates.spend(1, scope.path);
      const of = { name: isIndexed ? sum.text + scope.at : sum.text, path: scope.path };
      const work = (): Resolved => {
        const terms = this.terms(sum, scope);
        return terms.size === 0 ? constant(0) : this.names.sums.over(terms, of.name, scope.path, isIndexed);
      };
      known.set(key, this.names.definitions.waitFor({ of, entry: 0 }, work));
    }
    return known.get(key)!;
  }

  private terms(sum: SumSyntax, scope: Scope): Map<Rows, Resolved> {
    const absences: Absent[] = [];
    const termOf = (rows: Rows): Resolved | undefined => {
      try {
        return expand(sum.body, scope.with({ rows, takes: scope.view.takes, summedIn: scope }));
      } catch (error) {
        if (error instanceof RowsDiffer) throw new RowsDiffer((row) => keyUnlessAbsent(error, row));
        if (!(error instanceof Absent)) throw error;
        // One row lacks the entry, which says nothing of the others.
        if (error.holder !== rows) throw new RowsDiffer((row) => row);
        absences.push(error);
        return undefined;
      }
    };
    const terms = new Map<Rows, Resolved>();
    for (const group of this.groupsIn(sum, scope)) {
      for (const [rows, term] of forClasses(this.candidates(sum, group, scope), termOf))
        if (term) terms.set(rows, term);
    }
    if (terms.size === 0 && absences.length > 0 && absences.every(({ fault }) => fault)) throw absences[0].fault;
    return terms;
  }

  /** The groups that have all of the term's names that are players' own. */
  private groupsIn({ body, offset }: SumSyntax, scope: Scope): Group[] {
    const { roster, declared, sets, attributes } = this.names;
    const { values, owners, sets: setNames } = freeNames(body);
    const isPersonal = ({ name, indices }: NameSyntax): boolean => {
      const holders = roster.holders(name, 'any');
      if (holders.length === 0 || declared.has(name) || scope.index(name) !== undefined) return false;
      const isAttribute = indices && attributes.setsWith(name, scope.with({})).length > 0;
      return !isAttribute || holders.some((group) => group.declared.get(name)!.kind !== 'column');
    };
    const personal = [...values, ...owners.filter(({ name }) => !roster.player(name))].filter(isPersonal);
    const names = [...new Set(personal.map(({ name }) => name))];
    const ownSets = setNames.filter(
      (name) => !sets.find(name) && roster.groups.some((group) => sets.find(name, group)),
    );
    const groups = roster.holdersOfAll(names).filter((group) => ownSets.every((name) => sets.find(name, group)));
    if (groups.length > 0) return groups;
    const all = [...names, ...ownSets].slice(0, 8).join(', ');
    throw scope.fault(`no player has all of ${all}, so this sum is empty; write player.name for one player's`, offset);
  }

  /** The classes that may have the term's entries. Where each has few of many, trying them all would take their product. */
  private candidates({ body }: SumSyntax, group: Group, scope: Scope): Rows[] {
    if (group.classes.length === 1) return group.classes;
    for (const leaf of leavesOf(body)) {
      if (leaf.kind !== 'name' || leaf.owner || !leaf.indices) continue;
      const declaration = group.declared.get(leaf.name);
      const labels = leaf.indices.map((index) => plainValue(index, scope));
      if (!declaration || isData(declaration) || declaration.over?.indices.length !== labels.length) continue;
      if (!labels.includes(undefined)) return this.holdersOf(declaration).get(JSON.stringify(labels)) ?? [];
    }
    return group.classes;
  }

  private holdersOf(declaration: Declaration): Map<string, Rows[]> {
    if (this.holders.has(declaration)) return this.holders.get(declaration)!;
    const holders = new Map<string, Rows[]>();
    const domains = forClasses(declaration.group!.classes, (rows) =>
      this.names.definitions.domainOf(declaration, rows),
    );
    for (const [rows, domain] of domains) {
      this.names.budget.members.check(domain.size, declaration.path, 'key');
      this.names.budget.evaluations.spend(domain.size, declaration.path);
      for (let entry = 0; entry < domain.size; entry++) {
        const key = JSON.stringify(domain.labelsAt(entry));
        if (!holders.get(key)?.push(rows)) holders.set(key, [rows]);
      }
    }
    this.holders.set(declaration, holders);
    return holders;
  }
}

function keyUnlessAbsent(difference: RowsDiffer, row: number): unknown {
  try {
    return difference.keyOf(row);
  } catch (error) {
    if (error instanceof Absent) return Absent;
    throw error;
  }
}
