import type { ProfileFunction, Term } from '@kyfan/game';

/** Coefficients by coordinate, with the list of the coordinates that have one. */
class Accumulator {
  private values = new Float64Array(1024);
  private isListed = new Uint8Array(1024);
  private listed = new Int32Array(1024);
  private count = 0;
  /** A result is written here and then copied, so that it has no spare room. */
  private readonly index: number[] = [];
  private readonly coefficient: number[] = [];

  add(index: number, coefficient: number): void {
    if (index >= this.values.length) this.grow(2 * index);
    if (!this.isListed[index]) this.listed[this.count++] = index;
    this.isListed[index] = 1;
    this.values[index] += coefficient;
  }

  /** Gives the coefficients that are not 0, and is then empty. It shares each array that equals that of `like`. */
  take(like?: ProfileFunction): Pick<ProfileFunction, 'index' | 'coefficient'> {
    const { values, isListed, listed } = this;
    let count = 0;
    for (let k = 0; k < this.count; k++) {
      isListed[listed[k]] = 0;
      if (values[listed[k]] !== 0) listed[count++] = listed[k];
    }
    this.count = 0;
    const isAlike = like?.index.length === count && like.index.every((j) => j < values.length && values[j] !== 0);
    const index = isAlike ? like.index : this.sorted(count);
    let isEqual = like?.coefficient.length === count;
    for (let k = 0; k < count; k++) {
      this.coefficient[k] = values[index[k]];
      isEqual &&= like!.coefficient[k] === values[index[k]];
      values[index[k]] = 0;
    }
    return { index, coefficient: isEqual ? like!.coefficient : this.coefficient.slice(0, count) };
  }

  private sorted(count: number): number[] {
    const sorted = this.listed.subarray(0, count).sort();
    for (let k = 0; k < count; k++) this.index[k] = sorted[k];
    return this.index.slice(0, count);
  }

  private grow(size: number): void {
    const { values, isListed, listed } = this;
    (this.values = new Float64Array(size)).set(values);
    (this.isListed = new Uint8Array(size)).set(isListed);
    (this.listed = new Int32Array(size)).set(listed);
  }
}

/** Empty ones. Each is as long as the profile, so the next total uses it again. */
const spare: Accumulator[] = [];

/** A `ProfileFunction` while it is being added up. */
export class Total {
  constant = 0;
  readonly terms: Term[] = [];
  isFinite = true;
  private readonly linear = spare.pop() ?? new Accumulator();

  add(index: number, coefficient: number): void {
    if (!Number.isFinite(coefficient)) this.isFinite = false;
    this.linear.add(index, coefficient);
  }

  /** Adds a multiple of a linear function. */
  addScaled({ constant, index, coefficient }: ProfileFunction, factor: number): void {
    this.constant += factor * constant;
    for (let k = 0; k < index.length; k++) this.add(index[k], factor * coefficient[k]);
  }

  /** The function, without its zeros. It shares each array that equals that of `like`. Nothing more can be added. */
  finish(like?: ProfileFunction): ProfileFunction {
    const { index, coefficient } = this.linear.take(like);
    spare.push(this.linear);
    return { constant: this.constant, index, coefficient, terms: this.terms };
  }
}
