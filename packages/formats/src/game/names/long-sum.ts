import { binary, constant, flatten, type Flattened } from '@kyfan/formula';
import type { Reference, Resolved } from './resolved';

const ONE = constant(1);

/**
 * Σ weights[k]·leaves[k], held as two lists. It stands for a chain of additions, which is made only if something looks
 * inside. So the flows of a large network, or the costs of a table whose rows all read one another, never take trees of
 * millions of parts.
 */
export class LongSum {
  readonly op = 'add';
  mark = 0;
  readonly weights: number[] = [];
  readonly leaves: Reference[] = [];
  private chain?: Resolved;
  private last?: Resolved;

  /** Takes the term, if it is a multiple of a leaf. */
  absorb(term: Resolved): boolean {
    return term.op === 'multiply' ? this.absorbProduct(term.a, term.b) : this.absorbProduct(term, ONE);
  }

  /** Takes a·b, if one is a leaf and the other a finite number. */
  absorbProduct(a: Resolved, b: Resolved): boolean {
    const leaf = a.op === 'leaf' ? a : b;
    const weight = leaf === a ? b : a;
    if (leaf.op !== 'leaf' || leaf.kind === 'column' || weight.op !== 'constant' || !Number.isFinite(weight.value))
      return false;
    if (weight.value === 0) return true;
    this.weights.push(weight.value);
    this.leaves.push(leaf);
    return true;
  }

  /** The sum as a formula, once all its terms are in. */
  get formula(): Resolved {
    return this.leaves.length > 1 ? this : this.leaves.length === 1 ? this.b : constant(0);
  }

  get a(): Resolved {
    return (this.chain ??= this.leaves
      .slice(0, -1)
      .reduce<Resolved>((total, _, k) => binary('add', total, this.term(k)), constant(0)));
  }

  get b(): Resolved {
    return (this.last ??= this.term(this.leaves.length - 1));
  }

  private term(k: number): Resolved {
    return binary('multiply', constant(this.weights[k]), this.leaves[k]);
  }
}

/** The formula's parts, with each long sum as one part. Its leaves are among `leaves`, where they may repeat. */
export function flattenAround(formula: Resolved): Flattened<Reference> {
  const flat = flatten<Reference>(formula, (part) => part instanceof LongSum);
  const sums = flat.parts.filter((part) => part instanceof LongSum);
  let filled = flat.leaves.length;
  flat.leaves.length = sums.reduce((count, { leaves }) => count + leaves.length, filled);
  for (const { leaves } of sums) for (let k = 0; k < leaves.length; k++) flat.leaves[filled++] = leaves[k];
  return flat;
}
