import { Fault, type Path } from '../../document/fault';
import { LIMITS } from '../../limits';
import { quoted } from '../../text/excerpt';
import { shown } from '../../text/label';
import type { Rows } from '../players/rows';
import { type Domain, SCALAR } from '../sets/domain';
import { enumerate } from '../sets/enumerate';
import { uniform } from './by-row';
import type { Declaration } from './declaration';
import type { Names } from './names';
import { Scope, type View } from './scope';

interface Named {
  name: string;
  path: Path;
}

/** A declaration as one view sees it: its entries, and their values as far as they have been asked for. */
export interface Instance<T> extends Named {
  domain: Domain;
  values: T[];
  valueAt(entry: number): T;
  /** Whether its entries are being worked out in order. */
  filling?: boolean;
}

/** How many of its own entries a definition may wait for, before they are all worked out in order. */
const RECURSION = 8;

/** Works out each definition once, when it is first used, and finds those that are defined by themselves. */
export class Definitions {
  private readonly pending: { of: Named; rows?: Rows; entry: number; domain?: Domain }[] = [];
  private readonly byRow = new Map<object, Map<Rows | undefined, unknown>>();

  constructor(private readonly names: Names) {}

  /** Data of one row. If it turns out to read nothing of the row, it serves them all. */
  forRow<T>(of: Named, rows: Rows | undefined, work: () => T): T {
    let known = this.byRow.get(of) as Map<Rows | undefined, T> | undefined;
    if (!known) this.byRow.set(of, (known = new Map()));
    const common = known.get(undefined);
    if (common !== undefined) return common;
    if (known.has(rows)) {
      this.names.rowReads++;
      return known.get(rows)!;
    }
    const before = this.names.rowReads;
    const value = this.waitFor({ of, rows, entry: -1 }, work);
    known.set(this.names.rowReads === before ? undefined : rows, value);
    return value;
  }

  /** The entries of a declaration, which the rows must agree on. */
  domainOf(declaration: Declaration, rows: Rows | undefined): Domain {
    const { over, key, path, value, given } = declaration;
    if (!over) return given?.domain ?? SCALAR;
    const common = this.byRow.get(declaration)?.get(undefined);
    if (common) return common as Domain;
    const scope = new Scope(this.names, { text: key!, path, inKey: key !== value }, { rows });
    const work = (single: Scope): Domain => this.forRow(declaration, single.rows, () => enumerate(over, single));
    return uniform(scope, work, (domain) => domain.key);
  }

  /** The value of one of an instance's entries. */
  entry<T>(instance: Instance<T>, entry: number): T {
    return instance.values[entry] ?? this.workOut(instance, entry);
  }

  private workOut<T>(instance: Instance<T>, entry: number): T {
    const { values, domain } = instance;
    // A stock that is defined by the day before's would otherwise wait for every earlier day at once.
    const waiting = instance.filling ? [] : this.pending.filter(({ of }) => of === instance).map((wait) => wait.entry);
    const step = Math.sign(waiting[0] - entry);
    if (waiting.length >= RECURSION && waiting.every((other) => Math.sign(other - entry) === step) && step !== 0) {
      instance.filling = true;
      try {
        for (let k = step > 0 ? 0 : domain.size - 1; k !== entry; k += step) this.entry(instance, k);
      } finally {
        instance.filling = false;
      }
    }
    return (values[entry] = this.waitFor({ of: instance, entry, domain }, () => instance.valueAt(entry)));
  }

  waitFor<T>(wait: Definitions['pending'][number], work: () => T): T {
    const { pending } = this;
    const circle = pending.findIndex(
      ({ of, rows, entry }) => of === wait.of && rows === wait.rows && entry === wait.entry,
    );
    if (circle >= 0) {
      const chain = [...pending.slice(circle), wait].map(({ of, domain, entry }) => entryName(of.name, domain, entry));
      throw new Fault(`${quoted(wait.of.name)} is defined by itself: ${chain.join(' → ')}`, wait.of.path);
    }
    if (pending.length >= LIMITS.definitionDepth.most) {
      const limit = `the limit of ${LIMITS.definitionDepth.most}`;
      throw new Fault(
        `a chain of definitions and sums passes ${limit}; define each name before those that use it`,
        wait.of.path,
      );
    }
    pending.push(wait);
    try {
      return work();
    } finally {
      pending.pop();
    }
  }
}

/** The instances of declarations, by the view that sees them. */
export class Instances<T> {
  private readonly known = new Map<View['takes'], Map<Declaration, Map<Rows | undefined, Instance<T>>>>();
  private readonly recent = new Map<Declaration, Pick<View, 'rows' | 'takes'> & { instance: Instance<T> }>();

  /** `definition` gives the function that works out an entry. */
  constructor(
    private readonly names: Names,
    private readonly definition: (declaration: Declaration, scope: Scope, domain: Domain) => (entry: number) => T,
  ) {}

  of(declaration: Declaration, rows: Rows | undefined, takes?: View['takes']): Instance<T> {
    const recent = this.recent.get(declaration);
    if (recent && recent.rows === rows && recent.takes === takes) return recent.instance;
    const instance = this.find(declaration, rows, takes);
    this.recent.set(declaration, { rows, takes, instance });
    return instance;
  }

  has(declaration: Declaration): boolean {
    return this.recent.has(declaration);
  }

  private find(declaration: Declaration, rows: Rows | undefined, takes?: View['takes']): Instance<T> {
    if (!this.known.has(takes)) this.known.set(takes, new Map());
    const declarations = this.known.get(takes)!;
    let byRows = declarations.get(declaration);
    if (!byRows) declarations.set(declaration, (byRows = new Map()));
    let instance = byRows.get(rows);
    if (!instance) {
      const { name, path, value, given } = declaration;
      const domain = this.names.definitions.domainOf(declaration, rows);
      const scope = this.names.scope(value, path, { rows, takes, isPrivate: rows !== undefined });
      byRows.set(
        rows,
        (instance = {
          name,
          path,
          domain,
          values: (given?.values ?? []) as T[],
          valueAt: this.definition(declaration, scope, domain),
        }),
      );
    }
    return instance;
  }
}

/** `load[3]`, or a name without indices. */
export function entryName(name: string, domain: Domain | undefined, entry: number): string {
  return domain && domain !== SCALAR ? `${name}[${domain.labelsAt(entry).map(shown).join(', ')}]` : name;
}
