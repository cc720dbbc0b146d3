import type { ProfileFunction, Term } from '@kyfan/game';

/** Where `finish` adds up the coefficients of equal coordinates. It is all zero between calls. */
let scratch = new Float64Array(1024);

/** A `ProfileFunction` while it is being added up. */
export class Total {
  constant = 0;
  readonly terms: Term[] = [];
  isFinite = true;
  private readonly index: number[] = [];
  private readonly coefficient: number[] = [];
  private ascends = true;

  add(index: number, coefficient: number): void {
    if (coefficient === 0) return;
    if (this.index.length > 0 && index <= this.index[this.index.length - 1]) this.ascends = false;
    if (!Number.isFinite(coefficient)) this.isFinite = false;
    this.index.push(index);
    this.coefficient.push(coefficient);
  }

  /** Adds a multiple of a linear function. */
  addScaled({ constant, index, coefficient }: ProfileFunction, factor: number): void {
    this.constant += factor * constant;
    for (let k = 0; k < index.length; k++) this.add(index[k], factor * coefficient[k]);
  }

  /** The function, without its zeros. It shares each array that equals that of `like`. */
  finish(like?: ProfileFunction): ProfileFunction {
    const [index, coefficient] = this.ascends ? [this.index, this.coefficient] : this.merged();
    // A copy has no spare room.
    const shared = (own: number[], other?: number[]): number[] =>
      other?.length === own.length && own.every((value, k) => value === other[k]) ? other : own.slice();
    return {
      constant: this.constant,
      index: shared(index, like?.index),
      coefficient: shared(coefficient, like?.coefficient),
      terms: this.terms,
    };
  }

  private merged(): [number[], number[]] {
    const sorted = new Int32Array(this.index).sort();
    if (sorted[sorted.length - 1] >= scratch.length) scratch = new Float64Array(2 * sorted[sorted.length - 1]);
    for (let k = 0; k < sorted.length; k++) scratch[this.index[k]] += this.coefficient[k];
    const [index, coefficient]: number[][] = [[], []];
    for (let k = 0; k < sorted.length; k++) {
      if (scratch[sorted[k]] === 0) continue;
      index.push(sorted[k]);
      coefficient.push(scratch[sorted[k]]);
      scratch[sorted[k]] = 0;
    }
    return [index, coefficient];
  }
}
