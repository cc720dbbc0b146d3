import type { DenseBlock, MatrixCost } from '@kyfan/game';
import {
  axpy,
  copyRun,
  dot,
  linearMap,
  shiftedEntries,
  type LinearMap,
  type Precision,
  type Simplex,
} from '@kyfan/numerics';
import { centred } from './centring';
import type { Cost } from './cost';

/** The blocks side by side, so that a round costs one product each way however many there are. */
function joined({ linear, blocks }: MatrixCost, columns: number): DenseBlock {
  if (blocks.length === 1 && blocks[0].matrix.columns === columns) return blocks[0].matrix;
  const rows = linear.length;
  const entries = new Float64Array(rows * columns);
  for (const { input, matrix } of blocks) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < matrix.columns; j++)
        entries[i * columns + input + j] += matrix.entries[i * matrix.columns + j];
    }
  }
  return { rows, columns, entries };
}

/** B + Bᵀ. */
function symmetrized(rows: number, entries: Float64Array): DenseBlock {
  return {
    rows,
    columns: rows,
    entries: entries.map((entry, k) => entry + entries[(k % rows) * rows + Math.floor(k / rows)]),
  };
}

/** f(u) = u·(linear + B·inputs) + ½ uᵀHu, all centred over the player's simplices. */
export class CostByMatrix implements Cost {
  readonly degree: number;
  readonly steady = true;
  readonly gradient: Float64Array;
  readonly mixed: LinearMap;
  private readonly linear: Float64Array;
  private readonly constant: number;
  /** What centring took out of each column of B. */
  private readonly shift: Float64Array;
  private readonly own?: LinearMap;
  /** linear + B·inputs. */
  private readonly base: Float64Array;
  private readonly point: Float64Array;
  private readonly inputs: Float64Array;
  private readonly result: Float64Array;
  private readonly ownResult: Float64Array;
  private readonly inputResult: Float64Array;
  private precision: Precision = 'exact';

  constructor(cost: MatrixCost, inputs: number, simplices: Simplex[]) {
    const size = cost.linear.length;
    const { matrix, shift } = centred(joined(cost, inputs), simplices);
    [this.mixed, this.shift] = [linearMap(matrix), shift];
    const asColumn = (entries: Float64Array): DenseBlock => ({ rows: size, columns: 1, entries });
    const linear = centred(asColumn(Float64Array.from(cost.linear)), simplices);
    this.linear = shiftedEntries(linear.matrix);
    this.constant = linear.shift[0];
    if (cost.own?.entries.some((entry) => entry !== 0)) {
      // On a simplex uᵀ(1·mᵀ)u = m·u, so what leaves the own block joins the linear term.
      const own = centred(cost.own, simplices);
      const moved = centred(asColumn(own.shift), simplices);
      axpy(1, shiftedEntries(moved.matrix), this.linear);
      this.constant += moved.shift[0];
      this.own = linearMap(symmetrized(size, shiftedEntries(own.matrix)));
    }
    this.degree = this.own ? 2 : 1;
    this.base = new Float64Array(size);
    this.gradient = this.own ? new Float64Array(size) : this.base;
    this.point = new Float64Array(size);
    this.inputs = new Float64Array(inputs);
    this.result = new Float64Array(size + inputs);
    this.ownResult = this.result.subarray(0, size);
    this.inputResult = this.result.subarray(size);
  }

  face(_x: Float64Array, reads: Float64Array, _cusps?: boolean, isRough = false): void {
    const { inputs, base } = this;
    this.precision = isRough ? 'single' : 'exact';
    copyRun(reads, 0, inputs, 0, inputs.length);
    this.mixed.times(inputs, base, this.precision);
    axpy(1, this.linear, base);
  }

  evaluate(u: Float64Array): number {
    const { base, gradient, own } = this;
    this.point.set(u);
    if (!own) return dot(u, base);
    own.times(u, gradient);
    const value = dot(u, base) + dot(u, gradient) / 2;
    axpy(1, base, gradient);
    return value;
  }

  offset(): number {
    return this.constant + dot(this.inputs, this.shift);
  }

  terms(): number {
    const { point, base, gradient } = this;
    return point.reduce((sum, u, j) => sum + Math.abs(u) * (Math.abs(base[j]) + Math.abs(gradient[j])), 0);
  }

  wholeGradient(): Float64Array {
    this.ownResult.set(this.gradient);
    this.mixed.transposeTimes(this.point, this.inputResult);
    return this.result;
  }

  row(j: number, whole: boolean): Float64Array {
    const { own, mixed, ownResult, inputResult } = this;
    if (own) own.row(j, ownResult);
    else ownResult.fill(0);
    if (whole) mixed.row(j, inputResult);
    return this.result;
  }

  along(direction: Float64Array, whole: boolean): Float64Array {
    if (this.own) this.own.times(direction, this.ownResult);
    else this.ownResult.fill(0);
    if (whole) this.mixed.transposeTimes(direction, this.inputResult, this.precision);
    return this.result;
  }
}
