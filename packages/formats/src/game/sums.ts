import { binary, constant, leavesOf, partsOf, reduceParts, substitute, toFormula, unary } from '@kyfan/formula';
import type { Path } from '../document/fault';
import type { Group } from './group';
import type { Budget } from './budget';
import { inProfile, readsVariables, type Reference, type Resolved, type Sum } from './resolved';

/** own × common, where `own` reads only the summed player, and `common` is the same for all players. */
interface Product {
  own: Resolved;
  common: Resolved;
}

const ONE = constant(1);
const MOST_PRODUCTS = 64;

/** Turns `sum(…)` into sums that the coordinator can add up, and keeps one of each. */
export class Sums {
  private readonly known = new Map<string, Sum>();
  private readonly ids = new Map<object, number>();

  constructor(private readonly budget: Budget) {}

  /** The total of `terms` over the players of their groups. `sum(q*Q)` is factored as `sum(q)*Q`. */
  over(terms: Map<Group, Resolved>, name: string, path: Path): Resolved {
    const byCommon = new Map<string, { common: Resolved; terms: Map<Group, Resolved> }>();
    for (const [group, term] of terms) {
      const products = factor(term);
      if (!products) return this.writtenOut(terms, path);
      for (const { own, common } of products) {
        const key = this.keyOf(common);
        const entry = byCommon.get(key) ?? { common, terms: new Map<Group, Resolved>() };
        entry.terms.set(group, binary('add', entry.terms.get(group) ?? constant(0), own));
        byCommon.set(key, entry);
      }
    }
    return [...byCommon.values()].reduce<Resolved>((total, { common, terms }, k) => {
      const sum = this.separable(
        terms,
        common === ONE && byCommon.size === 1 ? name : `part ${k + 1} of ${name}`,
        path,
      );
      return binary('add', total, binary('multiply', sum, common));
    }, constant(0));
  }

  /** The formula with each sum written out term by term. */
  expanded(formula: Resolved, path: Path): Resolved {
    return substitute<Reference, Reference>(formula, (leaf) =>
      leaf.kind === 'sum' ? this.writtenOut(leaf.terms, path) : leaf,
    );
  }

  private writtenOut(terms: Map<Group, Resolved>, path: Path): Resolved {
    let total: Resolved = constant(0);
    for (const [group, term] of terms) {
      this.budget.spend('operations', group.names.length * partsOf(term).length, path);
      for (let row = 0; row < group.names.length; row++) total = binary('add', total, inProfile(term, group, row));
    }
    return total;
  }

  private separable(terms: Map<Group, Resolved>, name: string, path: Path): Resolved {
    if (![...terms.values()].some(readsVariables)) return this.writtenOut(terms, path);
    const key = [...terms].map(([group, term]) => `${group.first}:${this.keyOf(term)}`).join();
    if (!this.known.has(key)) this.known.set(key, { op: 'leaf', kind: 'sum', name, terms });
    return this.known.get(key)!;
  }

  /** Equal for formulas that read alike. */
  private keyOf(formula: Resolved): string {
    const { steps } = toFormula(formula, 0, (leaf) => {
      if (leaf.kind !== 'column' && leaf.kind !== 'sum') return 2 * leaf.index + (leaf.kind === 'own' ? 0 : 1);
      if (!this.ids.has(leaf)) this.ids.set(leaf, -1 - this.ids.size);
      return this.ids.get(leaf)!;
    });
    return steps.map((step) => Object.values(step).join(' ')).join();
  }
}

function isOwn(leaf: Reference): boolean {
  return leaf.kind === 'own' || leaf.kind === 'column';
}

/** The term as a short sum of products, if it is one. */
function factor(term: Resolved): Product[] | undefined {
  if (leavesOf(term).every(isOwn)) return [{ own: term, common: ONE }];
  type Part = { own: boolean; common: boolean; products?: Product[] };
  return reduceParts<Reference, Part>(term, (part, partOf) => {
    const operands = part.op === 'leaf' || part.op === 'constant' ? [] : [part.a, part.b ?? part.a].map(partOf);
    const own = part.op === 'leaf' ? isOwn(part) : operands.some((operand) => operand.own);
    const common = part.op === 'leaf' ? !own : operands.some((operand) => operand.common);
    if (!common) return { own, common, products: [{ own: part, common: ONE }] };
    if (!own) return { own, common, products: [{ own: ONE, common: part }] };
    const [a, b] = operands.map((operand) => operand.products);
    const products = a && b && combine(part, a, b);
    return { own, common, products: products && products.length <= MOST_PRODUCTS ? products : undefined };
  }).products;
}

function combine(part: Resolved, a: Product[], b: Product[]): Product[] | undefined {
  const negated = (products: Product[]): Product[] =>
    products.map(({ own, common }) => ({ own: unary('negate', own), common }));
  const pairs = (op: 'multiply' | 'divide', right: Product[]): Product[] =>
    a.flatMap((p) => right.map((q) => ({ own: binary(op, p.own, q.own), common: binary(op, p.common, q.common) })));
  if (part.op === 'negate') return negated(a);
  if (part.op === 'add') return [...a, ...b];
  if (part.op === 'subtract') return [...a, ...negated(b)];
  if (part.op === 'multiply' || (part.op === 'divide' && b.length === 1)) return pairs(part.op, b);
  if (part.op === 'power' && part.b.op === 'constant' && part.b.value === 2) return pairs('multiply', a);
  return undefined;
}
