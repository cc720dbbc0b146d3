import { didYouMean, type NameSyntax } from '@kyfan/formula';
import { quoted } from '../../text/excerpt';
import type { Declaration } from '../names/declaration';
import type { Scope } from '../names/scope';
import type { Group } from '../players/group';
import type { SetDeclaration, Sets } from './sets';

/** The further columns of sets' tables, each of which is a parameter on its set. */
export class Attributes {
  private readonly declared = new Map<SetDeclaration, Declaration[]>();
  private readonly byName = [false, true].map(() => new Map<Group | undefined, Map<string, Declaration | undefined>>());

  constructor(private readonly sets: Sets) {}

  /** The column with this very header, for a name with an index. */
  exact(name: NameSyntax, scope: Scope): Declaration | undefined {
    return name.indices && this.bare(name, scope, false);
  }

  /** The column whose header differs only in case, spaces or a unit. */
  loose(name: NameSyntax, scope: Scope): Declaration | undefined {
    return this.bare(name, scope, true);
  }

  /** The column in `links.capacity`. */
  of(set: SetDeclaration, { name, offset }: NameSyntax, scope: Scope): Declaration {
    const column = set.table?.find(name);
    if (!column) {
      const hint = didYouMean(name, set.table?.headers.slice(1) ?? []);
      throw scope.fault(`the set ${quoted(set.name)} has no column ${quoted(name)}${hint}`, offset);
    }
    if (!this.declared.has(set)) this.declared.set(set, []);
    return (this.declared.get(set)![column] ??= {
      kind: 'attribute',
      name,
      value: column,
      path: set.path,
      group: set.group,
      set,
    });
  }

  setsWith(name: string, scope: Scope, lenient = true): SetDeclaration[] {
    return this.visible(scope.rows?.group).filter(({ table }) => table?.find(name, lenient));
  }

  everyName(group?: Group): string[] {
    return this.visible(group).flatMap(({ table }) => table?.headers.slice(1) ?? []);
  }

  private visible(group?: Group): SetDeclaration[] {
    return [...(group ? this.sets.declaredBy(group) : []), ...this.sets.declaredBy()];
  }

  private bare(name: NameSyntax, scope: Scope, lenient: boolean): Declaration | undefined {
    const byGroup = this.byName[Number(lenient)];
    let known = byGroup.get(scope.rows?.group);
    if (!known) byGroup.set(scope.rows?.group, (known = new Map()));
    const declaration = known.get(name.name);
    if (declaration || known.has(name.name)) return declaration;
    const [first, second] = this.setsWith(name.name, scope, lenient);
    if (second) {
      const choice = `write ${first.name}.${name.name} or ${second.name}.${name.name}`;
      throw scope.fault(
        `${quoted(name.name)} is a column of both ${quoted(first.name)} and ${quoted(second.name)}; ${choice}`,
        name.offset,
      );
    }
    return known.set(name.name, first && this.of(first, name, scope)).get(name.name);
  }
}
