import { pollRarely } from '@kyfan/numerics';
import type { Evaluator } from '../evaluator';
import type { Derivatives } from '../program';
import { ONE, Tape, type Combination, type Row } from './tape';

/** The most entries of a gradient whose outer product is still worth writing out. */
export const NARROW = 8;

const EMPTY: Row = { index: [], cells: [] };

/**
 * Records the sparse gradients of a program's registers. A register whose gradient would be long, such as the total in
 * (Σx)², is _lifted_: it counts as a variable of its own in all later gradients. Those then stay short, and so do the
 * second derivatives by the slots and the lifted registers. Both kinds of variable are numbered as registers.
 */
export class Gradients {
  readonly tape: Tape;
  /** The gradient of each lifted register by the slots. */
  readonly lifted = new Map<number, Row>();
  private readonly rows: (Row | undefined)[];
  private readonly slots: number;

  /** Differentiates the `wanted` registers along the given derivatives. */
  constructor(evaluator: Evaluator, derivatives: Derivatives[], wanted: Iterable<number>) {
    const { from } = evaluator.program;
    const tape = (this.tape = new Tape(evaluator));
    this.slots = from.constants;
    this.rows = new Array<undefined>(from.partials).fill(undefined);
    const needed = new Uint8Array(from.partials);
    for (const register of wanted) needed[register] = 1;
    for (const { first } of derivatives)
      for (let e = first.length - 3; e >= 0; e -= 3) needed[first[e + 1]] |= needed[first[e]];
    const next = derivatives.map(() => 0);
    for (let r = from.results; r < from.partials; r++) {
      pollRarely(r);
      const sum: Combination = { factors: [], rows: [] };
      for (let d = 0; d < derivatives.length; d++) {
        const { first } = derivatives[d];
        for (; next[d] < first.length && first[next[d]] === r; next[d] += 3) {
          if (!needed[r]) continue;
          sum.factors.push(tape.register(first[next[d] + 2]));
          sum.rows.push(this.of(first[next[d] + 1]));
        }
      }
      const row = sum.rows.length > 0 ? tape.combine(sum) : EMPTY;
      if (row.index.length <= NARROW) this.rows[r] = row;
      else this.lifted.set(r, this.bySlots(row));
    }
  }

  /** The gradient of a wanted register that varies, by the slots and the lifted registers. */
  of(register: number): Row {
    return (this.rows[register] ??= { index: [register], cells: [ONE] });
  }

  /** The same vector in terms of the slots alone. */
  bySlots(row: Row): Row {
    if (row.index.every((j) => j < this.slots)) return row;
    return this.tape.combine({ factors: row.cells, rows: row.index.map((j) => this.lifted.get(j) ?? this.of(j)) });
  }
}

/**
 * Records the second derivatives Σ adjoint(v)·∂²v/∂a∂b·∇b·∇aᵀ over all instructions v, where ∇ is by the slots and the
 * lifted registers. Returns them by rows, each still to be combined.
 */
export function secondDerivatives(
  evaluator: Evaluator,
  derivatives: Derivatives[],
): { gradients: Gradients; rows: Map<number, Combination> } {
  const wanted: number[] = [];
  for (const { second } of derivatives)
    for (let e = 0; e < second.length; e += 4) wanted.push(second[e + 1], second[e + 2]);
  const gradients = new Gradients(evaluator, derivatives, wanted);
  const { tape } = gradients;
  const rows = new Map<number, Combination>();
  for (const { second } of derivatives) {
    for (let e = 0; e < second.length; e += 4) {
      const weight = tape.times(tape.adjoint(second[e]), tape.register(second[e + 3]));
      const { index, cells } = gradients.of(second[e + 2]);
      for (let k = 0; k < index.length; k++) {
        let row = rows.get(index[k]);
        if (!row) rows.set(index[k], (row = { factors: [], rows: [] }));
        row.factors.push(tape.times(weight, cells[k]));
        row.rows.push(gradients.of(second[e + 1]));
      }
    }
  }
  return { gradients, rows };
}
