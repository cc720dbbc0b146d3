/** A sum this small beside the numbers that it was computed from is 0. */
export const CANCELLED = 1e-13;

/** The entries of a vector that have not cancelled, each with the largest number that went into it. */
export interface Gathered {
  index: number[];
  value: number[];
  magnitude: number[];
}

/** A vector with few entries, held in a dense one while they are added up. */
export class Scatter {
  readonly value: Float64Array;
  readonly magnitude: Float64Array;
  private readonly used: Int32Array;
  private count = 0;

  constructor(size: number) {
    [this.value, this.magnitude, this.used] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
  }

  add(at: number, term: number, magnitude = Math.abs(term)): void {
    if (!(magnitude > 0)) return;
    if (this.magnitude[at] === 0) this.used[this.count++] = at;
    this.value[at] += term;
    if (magnitude > this.magnitude[at]) this.magnitude[at] = magnitude;
  }

  has(at: number): boolean {
    return Math.abs(this.value[at]) > CANCELLED * this.magnitude[at];
  }

  /** Whether it has an entry at any of the places that are marked with 1. */
  hasAny(marks: Uint8Array): boolean {
    for (let k = 0; k < this.count; k++) if (marks[this.used[k]] && this.has(this.used[k])) return true;
    return false;
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) this.value[this.used[k]] = this.magnitude[this.used[k]] = 0;
    this.count = 0;
  }

  /** Hands over the entries, and starts again from 0. */
  gather(): Gathered {
    const gathered: Gathered = { index: [], value: [], magnitude: [] };
    for (let k = 0; k < this.count; k++) {
      const at = this.used[k];
      if (this.has(at)) {
        gathered.index.push(at);
        gathered.value.push(this.value[at]);
        gathered.magnitude.push(this.magnitude[at]);
      }
    }
    this.clear();
    return gathered;
  }
}
