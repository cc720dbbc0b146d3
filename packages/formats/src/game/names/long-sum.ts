import { binary, constant } from '@kyfan/formula';
import type { Reference, Resolved } from './resolved';

const ONE = constant(1);

/**
 * Σ weights[k]·leaves[k], held as two lists. It stands for a chain of additions, which is made only if something looks
 * inside. `decompose` reads the lists, so the flows of a large network never take a tree of millions of parts.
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
    const isProduct = term.op === 'multiply';
    const leaf = isProduct ? (term.a.op === 'leaf' ? term.a : term.b) : term;
    const weight = isProduct ? (leaf === term.a ? term.b : term.a) : ONE;
    if (leaf.op !== 'leaf' || leaf.kind === 'column' || weight.op !== 'constant') return false;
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
