import { pollRarely } from '@kyfan/numerics';
import type { Evaluator } from '../evaluator';
import { chain } from '../forward';

/** A sparse vector whose entries are cells of a tape. */
export interface Row {
  index: number[];
  cells: number[];
}

/** A sum of rows, each times a cell. */
export interface Combination {
  factors: number[];
  rows: Row[];
}

export const [ZERO, ONE, MINUS_ONE] = [0, 1, 2];

/**
 * Arithmetic on an evaluator's derivatives, recorded once and replayed at every point. All sparse algebra is spelled out
 * as lines `cell += cell·cell`, so that a replay searches for nothing.
 */
export class Tape {
  /** The cells, after `replay`. */
  values = new Float64Array(0);
  private count = 3;
  /** Pairs (cell, place in the evaluator's memory), and triples of cells. */
  private readonly recorded = { loads: [] as number[], lines: [] as number[] };
  private loads = new Int32Array(0);
  private lines = new Int32Array(0);
  /** Where each index stands in the row being combined, plus 1. */
  private readonly places: Int32Array;

  constructor(private readonly evaluator: Evaluator) {
    this.places = new Int32Array(evaluator.gradient.length);
  }

  /** A cell that starts at 0. */
  cell(): number {
    pollRarely(this.count);
    return this.count++;
  }

  register(register: number): number {
    if (register === this.evaluator.program.one) return ONE;
    this.recorded.loads.push(this.count, register);
    return this.cell();
  }

  adjoint(register: number): number {
    return this.register(this.evaluator.slots.length + register);
  }

  add(cell: number, a: number, b: number): number {
    this.recorded.lines.push(cell, a, b);
    return cell;
  }

  times(a: number, b: number): number {
    return a === ONE ? b : b === ONE ? a : this.add(this.cell(), a, b);
  }

  /** Leaves out the indices above `last`. */
  combine({ factors, rows }: Combination, last = Infinity): Row {
    if (rows.length === 1 && factors[0] === ONE && last === Infinity) return rows[0];
    const { places } = this;
    const firstNew = this.count;
    const index: number[] = [];
    const cells: number[] = [];
    for (let r = 0; r < rows.length; r++) {
      const row = rows[r];
      for (let k = 0; k < row.index.length; k++) {
        const j = row.index[k];
        const place = places[j] - 1;
        if (j > last) continue;
        if (place < 0) {
          places[j] = index.push(j);
          cells.push(this.times(factors[r], row.cells[k]));
          continue;
        }
        // A cell from before belongs to another row, and must keep its value.
        if (cells[place] < firstNew) cells[place] = this.add(this.cell(), cells[place], ONE);
        this.add(cells[place], factors[r], row.cells[k]);
      }
    }
    for (let k = 0; k < index.length; k++) places[index[k]] = 0;
    return { index, cells };
  }

  /** Ends the recording. */
  close(): void {
    this.values = new Float64Array(this.count);
    this.loads = new Int32Array(this.recorded.loads.splice(0));
    this.lines = new Int32Array(this.recorded.lines.splice(0));
  }

  /** Works out every cell, at the point where the evaluator last differentiated. */
  replay(): Float64Array {
    const { values, loads, lines } = this;
    const { memory } = this.evaluator;
    values.fill(0);
    values[ONE] = 1;
    values[MINUS_ONE] = -1;
    for (let k = 0; k < loads.length; k += 2) values[loads[k]] = memory[loads[k + 1]];
    for (let k = 0; k < lines.length; k += 3) values[lines[k]] += chain(values[lines[k + 1]], values[lines[k + 2]]);
    return values;
  }
}

/** A row as numbers, with ascending indices. */
export class RowValues {
  readonly index: Int32Array;
  readonly value: Float64Array;
  private readonly cells: Int32Array;

  constructor({ index, cells }: Row) {
    const order = index.map((_, k) => k).sort((p, q) => index[p] - index[q]);
    this.index = new Int32Array(order.map((k) => index[k]));
    this.cells = new Int32Array(order.map((k) => cells[k]));
    this.value = new Float64Array(index.length);
  }

  read(values: Float64Array): void {
    read(values, this.cells, this.value);
  }
}

export function read(values: Float64Array, cells: Int32Array, out: Float64Array): void {
  for (let k = 0; k < cells.length; k++) out[k] = values[cells[k]];
}
