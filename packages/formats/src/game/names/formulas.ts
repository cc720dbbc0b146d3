import { type NameSyntax, substitute } from '@kyfan/formula';
import type { Rows } from '../players/rows';
import type { Domain } from '../sets/domain';
import type { Declaration } from './declaration';
import { entryName, type Instance, Instances } from './definitions';
import { expand } from './expand';
import { checkWork } from './least-work';
import { entryOf, type Found } from './lookup';
import type { Names } from './names';
import { type Reference, type Resolved, valueInRow } from './resolved';
import type { Scope } from './scope';

/** The entries of aggregates and of players' expressions, each expanded once for all that see it alike. */
export class Formulas {
  private readonly instances: Instances<Resolved>;
  private readonly columns = new Map<Declaration, Resolved>();

  constructor(private readonly names: Names) {
    this.instances = new Instances(names, (declaration, scope, domain) => this.definition(declaration, scope, domain));
  }

  value(name: NameSyntax, found: Found, scope: Scope): Resolved {
    const instance = this.instances.of(found.declaration, found.holder, scope.view.takes);
    return this.names.definitions.entry(instance, entryOf(name, instance.domain, found, scope));
  }

  /** All the entries, as someone who takes nothing sees them. */
  whole(declaration: Declaration, rows?: Rows): Instance<Resolved> {
    const instance = this.instances.of(declaration, rows);
    for (let entry = 0; entry < instance.domain.size; entry++) this.names.definitions.entry(instance, entry);
    return instance;
  }

  isUsed(declaration: Declaration): boolean {
    return this.instances.has(declaration);
  }

  /** A whole table's column, or a parameter that is worked out from its columns. Each takes one slot of a formula. */
  column(declaration: Declaration): Resolved {
    const { kind, name, value, path } = declaration;
    const group = declaration.group!;
    if (kind === 'column') return group.table!.column(name);
    const work = (): Resolved => {
      const scope = this.names.scope(value, path, { rows: group.all, isPrivate: true });
      const formula = this.names.quantity(this.names.syntaxOf(declaration), scope);
      if (formula.op === 'constant') return formula;
      this.names.budget.numbers.spend(group.names.length, path);
      const values = Float64Array.from(group.names, (_, row) => valueInRow(formula, row));
      return { op: 'leaf', kind: 'column', name, at: (row) => values[row] };
    };
    if (!this.columns.has(declaration))
      this.columns.set(declaration, this.names.definitions.waitFor({ of: declaration, entry: 0 }, work));
    return this.columns.get(declaration)!;
  }

  private definition(declaration: Declaration, scope: Scope, domain: Domain): (entry: number) => Resolved {
    const { kind, name } = declaration;
    const { definitions, sums } = this.names;
    if (kind === 'aggregate' && scope.view.takes?.has(name)) {
      return (entry) =>
        substitute<Reference, Reference>(definitions.entry(this.instances.of(declaration, undefined), entry), (leaf) =>
          sums.taken(leaf),
        );
    }
    const syntax = this.names.syntaxOf(declaration);
    if (declaration.over && kind === 'aggregate' && !scope.view.takes)
      this.names.budget.aggregates.spend(domain.size, scope.path);
    if (declaration.over) checkWork([syntax], domain.size, domain.names, scope);
    return (entry) => {
      const formula = expand(syntax, scope.bindEntry(domain, entry));
      if (kind === 'aggregate' && formula.op === 'leaf' && formula.kind === 'sum' && !formula.isNamed) {
        Object.assign(formula, { name: entryName(name, domain, entry), isNamed: true });
      }
      return formula;
    };
  }
}
