import type { ProfileFunction, Term } from '@kyfan/game';
import type { Twins } from './twins';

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

  /** Gives the coefficients that are not 0, and is then empty. */
  take(twins: Twins): Pick<ProfileFunction, 'index' | 'coefficient'> {
    const { values, isListed, listed, index, coefficient } = this;
    let count = 0;
    let ascends = true;
    for (let k = 0; k < this.count; k++) {
      const j = listed[k];
      isListed[j] = 0;
      if (values[j] === 0) continue;
      if (count > 0 && j < listed[count - 1]) ascends = false;
      listed[count++] = j;
    }
    this.count = 0;
    if (!ascends) this.sort(count);
    for (let k = 0; k < count; k++) {
      coefficient[k] = values[(index[k] = listed[k])];
      values[listed[k]] = 0;
    }
    return { index: twins.of(index, count), coefficient: twins.of(coefficient, count) };
  }

  /** Sorts the first `count` of the listed coordinates. Rows that follow one another often have the same ones. */
  private sort(count: number): void {
    const { values, listed, index } = this;
    let same = 0;
    while (same < count && index[same] > (same > 0 ? index[same - 1] : -1) && values[index[same]] !== 0) same++;
    if (same < count) listed.subarray(0, count).sort();
    else for (let k = 0; k < count; k++) listed[k] = index[k];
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

  /** The function, without its zeros. Nothing more can be added. */
  finish(twins: Twins): ProfileFunction {
    const { index, coefficient } = this.linear.take(twins);
    spare.push(this.linear);
    return { constant: this.constant, index, coefficient, terms: this.terms };
  }
}
