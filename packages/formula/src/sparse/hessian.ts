import type { Evaluator } from '../evaluator';
import { NARROW, secondDerivatives } from './gradients';
import { ONE, read, RowValues, ZERO, type Row, type Tape } from './tape';

/** slope·row·rowᵀ. */
interface OuterProduct {
  row: RowValues;
  slope: number;
}

/** Turns the rows a and b into two whose outer products add up to abᵀ + baᵀ. Of equal length, they cancel least. */
function polarize(plus: OuterProduct, minus: OuterProduct): void {
  const [a, b] = [plus.row.value, minus.row.value];
  let [first, second] = [0, 0];
  for (let k = 0; k < a.length; k++) {
    first = Math.max(first, Math.abs(a[k]));
    second = Math.max(second, Math.abs(b[k]));
  }
  for (let k = 0; k < a.length; k++) {
    const p = a[k] / (first || 1);
    const q = b[k] / (second || 1);
    a[k] = p + q;
    b[k] = p - q;
  }
  minus.slope = -(plus.slope = (first * second) / 2);
}

/**
 * The Hessian by an evaluator's own variables: a diagonal, entries off the diagonal with each pair listed once, and the
 * outer products of long rows, whose slopes may have either sign. Its pattern is found once, from the formula.
 */
export class SparseHessian {
  readonly diagonal: Float64Array;
  readonly offDiagonal?: { row: Int32Array; column: Int32Array; value: Float64Array };
  readonly lowRank?: OuterProduct[];
  private readonly tape: Tape;
  private readonly diagonalCells: Int32Array;
  private readonly entryCells: Int32Array;
  private readonly squares: { term: OuterProduct; cell: number }[] = [];
  private readonly pairs: OuterProduct[][] = [];

  constructor(evaluator: Evaluator) {
    const size = evaluator.program.from.inputs;
    const { gradients, rows } = secondDerivatives(evaluator, [evaluator.program.byOwn]);
    const tape = (this.tape = gradients.tape);
    const diagonal = (this.diagonalCells = new Int32Array(size).fill(ZERO));
    const entries = new Map<number, number>();
    const add = (i: number, j: number, a: number, b: number): void => {
      const key = Math.max(i, j) * size + Math.min(i, j);
      if (i !== j && !entries.has(key)) entries.set(key, tape.cell());
      tape.add(i === j ? (diagonal[i] ||= tape.cell()) : entries.get(key)!, a, b);
    };
    const outer = (row: Row): OuterProduct => ({ row: new RowValues(row), slope: 0 });
    for (const [i, sum] of rows) {
      const { index, cells } = tape.combine(sum, i);
      const a = gradients.lifted.get(i);
      if (!a) {
        index.forEach((j, k) => add(i, j, cells[k], ONE));
        continue;
      }
      const own = index.indexOf(i);
      if (own >= 0) this.squares.push({ term: outer(a), cell: cells[own] });
      const b = gradients.bySlots({ index: index.filter((j) => j !== i), cells: cells.filter((_, k) => k !== own) });
      if (b.index.length > NARROW) {
        // The zeros give both rows the same pattern.
        const padded = (factors: number[]): OuterProduct => outer(tape.combine({ factors, rows: [a, b] }));
        this.pairs.push([padded([ONE, ZERO]), padded([ZERO, ONE])]);
        continue;
      }
      b.index.forEach((j, l) =>
        a.index.forEach((h, k) => {
          add(h, j, a.cells[k], b.cells[l]);
          if (h === j) add(h, j, a.cells[k], b.cells[l]);
        }),
      );
    }
    tape.close();
    const keys = [...entries.keys()];
    const lowRank = this.squares.map(({ term }) => term).concat(this.pairs.flat());
    this.diagonal = new Float64Array(size);
    this.entryCells = new Int32Array(entries.values());
    this.offDiagonal =
      keys.length === 0
        ? undefined
        : {
            row: new Int32Array(keys.map((key) => Math.floor(key / size))),
            column: new Int32Array(keys.map((key) => key % size)),
            value: new Float64Array(keys.length),
          };
    this.lowRank = lowRank.length === 0 ? undefined : lowRank;
  }

  /** Fills in the numbers, at the point where the evaluator last differentiated. */
  update(): this {
    const values = this.tape.replay();
    read(values, this.diagonalCells, this.diagonal);
    if (this.offDiagonal) read(values, this.entryCells, this.offDiagonal.value);
    if (!this.lowRank) return this;
    for (const { row } of this.lowRank) row.read(values);
    for (const { term, cell } of this.squares) term.slope = values[cell];
    for (const [plus, minus] of this.pairs) polarize(plus, minus);
    return this;
  }
}
