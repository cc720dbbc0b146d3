import type { int } from '../portable';

/** A sum this small beside the numbers that it was computed from is 0. */
export const CANCELLED = 1e-13;

/** The entries of a vector that have not cancelled, each with the largest number that went into it. */
export class Gathered {
  readonly index: int[] = [];
  readonly value: number[] = [];
  readonly magnitude: number[] = [];
}

/** A vector with few entries, held in a dense one while they are added up. */
export class Scatter {
  readonly value: Float64Array;
  readonly magnitude: Float64Array;
  private readonly used: Int32Array;
  private count: int = 0;

  constructor(size: int) {
    this.value = new Float64Array(size);
    this.magnitude = new Float64Array(size);
    this.used = new Int32Array(size);
  }

  add(at: int, term: number): void {
    this.addRounded(at, term, Math.abs(term));
  }

  /** Adds a term that was computed from numbers of this magnitude. */
  addRounded(at: int, term: number, magnitude: number): void {
    if (!(magnitude > 0)) return;
    if (this.magnitude[at] === 0) this.used[this.count++] = at;
    this.value[at] += term;
    if (magnitude > this.magnitude[at]) this.magnitude[at] = magnitude;
  }

  has(at: int): boolean {
    return Math.abs(this.value[at]) > CANCELLED * this.magnitude[at];
  }

  /** Whether it has an entry at any of the places that are marked with 1. */
  hasAny(marks: Uint8Array): boolean {
    for (let k = 0; k < this.count; k++) if (marks[this.used[k]] && this.has(this.used[k])) return true;
    return false;
  }

  /** Whether every entry is at most this part of the numbers that went into it. */
  isWithin(part: number): boolean {
    for (let k = 0; k < this.count; k++) {
      if (Math.abs(this.value[this.used[k]]) > part * this.magnitude[this.used[k]]) return false;
    }
    return true;
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) {
      this.value[this.used[k]] = 0;
      this.magnitude[this.used[k]] = 0;
    }
    this.count = 0;
  }

  /** Hands over the entries, and starts again from 0. */
  gather(into: Gathered): void {
    into.index.length = 0;
    into.value.length = 0;
    into.magnitude.length = 0;
    for (let k = 0; k < this.count; k++) {
      const at = this.used[k];
      if (!this.has(at)) continue;
      into.index.push(at);
      into.value.push(this.value[at]);
      into.magnitude.push(this.magnitude[at]);
    }
    this.clear();
  }
}
