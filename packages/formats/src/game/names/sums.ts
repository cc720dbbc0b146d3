import { binary, constant, leavesOf, partsOf, substitute, toFormula } from '@kyfan/formula';
import type { Path } from '../../document/fault';
import type { Budget } from '../budget';
import { decompose } from '../constraints/linear';
import { layoutOf } from '../players/group';
import type { Roster } from '../players/roster';
import { agreed, type Rows } from '../players/rows';
import { factor, ONE } from './factor';
import {
  asOwn,
  coordinate,
  inProfile,
  readsVariables,
  type Reference,
  type Resolved,
  type Sum,
  type Taken,
} from './resolved';

/** Turns `sum(…)` into sums that the coordinator can add up, and keeps one of each. */
export class Sums {
  private readonly known = new Map<string, Sum>();
  private readonly ids = new Map<object, number>();
  private readonly takens = new Map<Sum, Taken>();
  private readonly byPlayer = new Map<Sum, Map<number, Resolved>>();

  constructor(
    private readonly budget: Budget,
    private readonly roster: Roster,
  ) {}

  get count(): number {
    return this.known.size;
  }

  /** The total of `terms` over their rows. `sum(q*Q)` is factored as `sum(q)*Q`. */
  over(terms: Map<Rows, Resolved>, name: string, path: Path, isIndexed: boolean): Resolved {
    const byCommon = new Map<string, { common: Resolved; terms: Map<Rows, Resolved> }>();
    for (const [rows, term] of terms) {
      const products = factor(term);
      if (!products) return this.writtenOut(terms, path);
      for (const { own, common } of products) {
        const key = this.keyOf(common);
        const entry = byCommon.get(key) ?? { common, terms: new Map<Rows, Resolved>() };
        entry.terms.set(rows, binary('add', entry.terms.get(rows) ?? constant(0), own));
        byCommon.set(key, entry);
      }
    }
    return [...byCommon.values()].reduce<Resolved>((total, { common, terms }, k) => {
      const part = common === ONE && byCommon.size === 1 ? name : `part ${k + 1} of ${name}`;
      const sum = [...terms.values()].some(readsVariables)
        ? this.separable(terms, part, isIndexed)
        : this.writtenOut(terms, path);
      return binary('add', total, binary('multiply', sum, common));
    }, constant(0));
  }

  /**
   * A total such as `sum(j.x for j in players)`, with the parts that read one player each made into one sum over
   * players. A cost that reads it is then sent one number.
   */
  gathered(total: Resolved, name: string): Resolved {
    const { rest, parts } = decompose(total);
    const byPlayer = new Map<Rows, Resolved>();
    let others = rest;
    for (const { weight, part } of parts) {
      const holders = new Set(
        leavesOf(part).map((leaf) => (leaf.kind === 'profile' ? this.roster.holderOf(leaf.index) : undefined)),
      );
      const [holder] = holders;
      const term = binary('multiply', weight, part);
      if (!holder || holders.size > 1) others = binary('add', others, term);
      else byPlayer.set(holder, binary('add', byPlayer.get(holder) ?? constant(0), asOwn(term, holder)));
    }
    if (byPlayer.size < 2) return total;
    // Where a whole class has one term, its rows keep one formula.
    const terms = new Map<Rows, Resolved>();
    const keys = new Map([...byPlayer].map(([holder, term]) => [holder, this.keyOf(term)]));
    const isWhole = new Map<Rows, boolean>();
    for (const [holder, term] of byPlayer) {
      const { rows } = layoutOf(holder);
      if (!isWhole.has(rows))
        isWhole.set(
          rows,
          rows.list.every((row) => keys.get(rows.group.single(row)) === keys.get(holder)),
        );
      terms.set(isWhole.get(rows) ? rows : holder, term);
    }
    return binary('add', this.separable(terms, name, true), others);
  }

  /** A sum or a coordinate in an aggregate, for a player who takes that aggregate. A coordinate is a sum of one term. */
  taken(leaf: Reference): Taken {
    let sum = leaf as Sum;
    if (leaf.kind === 'profile') {
      const rows = this.roster.holderOf(leaf.index);
      const own = leaf.index - rows.group.offsets[rows.list[0]];
      sum = this.separable(
        new Map([[rows, coordinate('own', own)]]),
        `coordinate ${own + 1} of ${rows.group.names[rows.list[0]]}`,
        true,
      );
    }
    if (!this.takens.has(sum)) this.takens.set(sum, { op: 'leaf', kind: 'taken', sum });
    return this.takens.get(sum)!;
  }

  /** The term that these rows have in a sum, if they have one. They must agree on it. */
  termOf(sum: Sum, rows: Rows): Resolved | undefined {
    const { group, list } = rows;
    const direct = sum.terms.get(rows) ?? sum.terms.get(group.layouts[list[0]].rows);
    if (direct) return direct;
    let terms = this.byPlayer.get(sum);
    if (!terms) {
      this.byPlayer.set(sum, (terms = new Map()));
      for (const [members, term] of sum.terms)
        for (const row of members.list) terms.set(members.group.first + row, term);
    }
    return agreed(rows, (row) => terms.get(group.first + row));
  }

  /** The formula with each sum written out term by term. */
  expanded(formula: Resolved, path: Path): Resolved {
    return substitute<Reference, Reference>(formula, (leaf) =>
      leaf.kind === 'sum' ? this.writtenOut(leaf.terms, path) : leaf,
    );
  }

  private writtenOut(terms: Map<Rows, Resolved>, path: Path): Resolved {
    let total: Resolved = constant(0);
    for (const [{ group, list }, term] of terms) {
      const allowance = readsVariables(term) ? this.budget.operations : this.budget.evaluations;
      allowance.spend(list.length * partsOf(term).length, path);
      for (const row of list) total = binary('add', total, inProfile(term, group, row));
    }
    return total;
  }

  private separable(terms: Map<Rows, Resolved>, name: string, isIndexed: boolean): Sum {
    const key = [...terms].map(([rows, term]) => `${rows.id}:${this.keyOf(term)}`).join();
    if (!this.known.has(key)) {
      const isScalable = isIndexed || [...terms.values()].every((term) => term.op === 'leaf' && term.kind === 'own');
      // With all its fields from the start, every sum has one layout in V8.
      this.known.set(key, {
        op: 'leaf',
        kind: 'sum',
        name,
        id: this.known.size,
        terms,
        isScalable,
        mark: 0,
        isNamed: false,
        isKinked: undefined,
        total: undefined,
      });
    }
    return this.known.get(key)!;
  }

  /** Equal for formulas that read alike. */
  private keyOf(formula: Resolved): string {
    if (formula.op === 'constant') return `${formula.value}`;
    if (formula.op === 'leaf') return `#${this.idOf(formula)}`;
    return toFormula(formula, 0, (leaf) => this.idOf(leaf))
      .steps.map((step) => Object.values(step).join(' '))
      .join();
  }

  private idOf(leaf: Reference): number {
    if (leaf.kind === 'own' || leaf.kind === 'profile') return 2 * leaf.index + (leaf.kind === 'own' ? 0 : 1);
    if (!this.ids.has(leaf)) this.ids.set(leaf, -1 - this.ids.size);
    return this.ids.get(leaf)!;
  }
}
