import type { Index, Label } from '@kyfan/game';
import { Members } from './members';

/** The entries of a declaration: tuples of index values, in order, with the last index fastest. */
export class Domain {
  readonly size: number;
  /** What each index's value is looked up in. */
  private readonly axes: Members[];
  /** Each entry's position by its position in the product of the axes, unless the entries are the whole product. */
  private positions?: Map<number, number>;
  private described?: Index[];

  /**
   * `sets` lacks a set that depends on an earlier index. `tuples` has the entries' values one after another, and is left
   * out for the whole product of the sets.
   */
  constructor(
    readonly names: string[],
    readonly sets: (Members | undefined)[],
    private readonly tuples?: Label[],
  ) {
    const width = names.length;
    this.axes = sets.map((set, k) => set ?? new Members([...new Set(tuples!.filter((_, at) => at % width === k))]));
    this.size = tuples ? tuples.length / width : this.axes.reduce((size, axis) => size * axis.size, 1);
  }

  get isProduct(): boolean {
    return !this.tuples;
  }

  /** Equal for domains with the same entries. */
  get key(): string {
    return this.tuples ? JSON.stringify(this.tuples) : this.axes.map((axis) => axis.key).join();
  }

  /** For results. */
  get indices(): Index[] {
    if (this.described) return this.described;
    return (this.described = this.names.map((name, k) => {
      const set = this.sets[k]?.name;
      return {
        name,
        ...(set !== undefined && { set }),
        labels: Array.from({ length: this.size }, (_, entry) => this.labelAt(entry, k)),
      };
    }));
  }

  /** The position of an entry, or −1. */
  find(labels: Label[]): number {
    return this.entryAt(this.code(labels));
  }

  /** `find` for labels that differ from these in index k alone. */
  along(labels: Label[], k: number): (label: Label) => number {
    const axis = this.axes[k];
    const first = axis.size ? this.code(labels.with(k, axis.at(0))) : -1;
    const stride = this.axes.reduce((stride, { size }, later) => (later > k ? stride * size : stride), 1);
    return (label) => {
      const position = first < 0 ? -1 : axis.positionOf(label);
      return position < 0 ? -1 : this.entryAt(first + position * stride);
    };
  }

  /** `find` for many rows of labels. `positionsOf` gives the position of each row's label k among some members. */
  findAll(count: number, positionsOf: (k: number, members: Members) => Int32Array): Float64Array {
    const codes = new Float64Array(count);
    this.axes.forEach((axis, k) => appendDigits(codes, positionsOf(k, axis), axis.size));
    return this.tuples ? codes.map((code) => this.entryAt(code)) : codes;
  }

  private entryAt(code: number): number {
    if (!this.tuples) return code;
    if (!this.positions) {
      this.positions = new Map();
      for (let entry = 0; entry < this.size; entry++) this.positions.set(this.code(this.labelsAt(entry)), entry);
    }
    return this.positions.get(code) ?? -1;
  }

  /** The value of index k at an entry. */
  labelAt(entry: number, k: number): Label {
    const { axes, tuples } = this;
    if (tuples) return tuples[entry * axes.length + k];
    let position = entry;
    for (let later = axes.length - 1; later > k; later--) position = Math.floor(position / axes[later].size);
    return axes[k].at(position % axes[k].size);
  }

  labelsAt(entry: number): Label[] {
    return this.names.map((_, k) => this.labelAt(entry, k));
  }

  /** The first index whose value is outside its set, or −1. */
  strayIndex(labels: Label[]): number {
    return this.sets.findIndex((set, k) => set !== undefined && set.positionOf(labels[k]) < 0);
  }

  private code(labels: Label[]): number {
    let code = 0;
    for (let k = 0; k < labels.length; k++) {
      const position = this.axes[k].positionOf(labels[k]);
      if (position < 0) return -1;
      code = code * this.axes[k].size + position;
    }
    return code;
  }
}

/** −1 stands for no code, and for no digit. */
function appendDigits(codes: Float64Array, digits: Int32Array, base: number): void {
  for (let k = 0; k < codes.length; k++) codes[k] = codes[k] < 0 || digits[k] < 0 ? -1 : codes[k] * base + digits[k];
}

/** That of a declaration without indices, which has one entry. */
export const SCALAR = new Domain([], []);
