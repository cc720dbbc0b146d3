import type { Evaluator } from '../evaluator';
import { secondDerivatives } from './gradients';
import type { Row, Tape } from './tape';

/** Rows one after another. Row r belongs to the register `owners[r]`, and ends before entry `ends[r]`. */
class Rows {
  readonly owners: Int32Array;
  readonly ends: Int32Array;
  readonly index: Int32Array;
  readonly cells: Int32Array;

  constructor(rows: [number, Row][]) {
    let end = 0;
    this.owners = new Int32Array(rows.map(([owner]) => owner));
    this.ends = new Int32Array(rows.map(([, row]) => (end += row.index.length)));
    [this.index, this.cells] = [new Int32Array(end), new Int32Array(end)];
    rows.forEach(([, { index, cells }], r) => {
      this.index.set(index, this.ends[r] - index.length);
      this.cells.set(cells, this.ends[r] - index.length);
    });
  }

  /** out[owner] = ‖(entryₖ·weightₖ)ₖ‖₂. */
  norms(values: Float64Array, weights: Float64Array, out: Float64Array): void {
    const { owners, ends, index, cells } = this;
    for (let r = 0, k = 0; r < owners.length; r++) {
      let sum = 0;
      for (const end = ends[r]; k < end; k++) sum += (values[cells[k]] * weights[index[k]]) ** 2;
      out[owners[r]] = Math.sqrt(sum);
    }
  }
}

/**
 * The weighted norms of the own variables' rows in the Hessian by all variables, at the cost of a few evaluations.
 * What passes through a lifted register counts as one entry, which is exact unless such registers share variables.
 */
export class RowNorms {
  private readonly tape: Tape;
  private readonly rows: Rows;
  private readonly lifted: Rows;
  private readonly weights: Float64Array;
  private readonly norms: Float64Array;

  constructor(private readonly evaluator: Evaluator) {
    const { byOwn, byInputs, from } = evaluator.program;
    const { gradients, rows } = secondDerivatives(evaluator, [byOwn, byInputs]);
    const own = [...rows].filter(([register]) => register < from.inputs || register >= from.ownResults);
    this.tape = gradients.tape;
    this.rows = new Rows(own.map(([register, sum]) => [register, this.tape.combine(sum)]));
    this.lifted = new Rows([...gradients.lifted]);
    this.tape.close();
    [this.weights, this.norms] = [new Float64Array(from.partials), new Float64Array(from.partials)];
  }

  /** Moves to the point where the evaluator last differentiated. */
  update(): this {
    this.tape.replay();
    return this;
  }

  /** Writes Σₖ (∂²f/∂uⱼ∂zₖ · weightₖ)² for each own variable uⱼ, over the variables z from slot `first` on. */
  squares(weight: Float64Array, first: number, out: Float64Array): void {
    const { weights, norms, lifted } = this;
    const { values } = this.tape;
    const { inputs, parameters, ownResults } = this.evaluator.program.from;
    for (let k = 0; k < parameters; k++) weights[k] = k < first ? 0 : weight[k];
    lifted.norms(values, weights, weights);
    this.rows.norms(values, weights, norms);
    for (let j = 0; j < inputs; j++) out[j] = norms[j] ** 2;
    const { owners, ends, index, cells } = lifted;
    for (let r = 0; r < owners.length; r++) {
      if (owners[r] < ownResults) continue;
      for (let k = r && ends[r - 1]; k < ends[r]; k++)
        if (index[k] < inputs) out[index[k]] += (values[cells[k]] * norms[owners[r]]) ** 2;
    }
  }
}
