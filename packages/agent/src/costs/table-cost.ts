import type { TableCost } from '@kyfan/game';
import type { Cost } from './cost';
import { CostByMatrix } from './matrix-cost';

/** A finite game's cost is a matrix cost against the others' joint distribution, which is the product of their mixes. */
export class CostByTable implements Cost {
  readonly degree = 1;
  readonly steady = true;
  readonly gradient: Float64Array;
  private readonly matrix: CostByMatrix;
  private readonly mixes: Float64Array[] = [];
  /** `joints[k]` is the joint distribution of the first k others. */
  private readonly joints = [Float64Array.of(1)];
  private readonly result: Float64Array;

  constructor({ shape, position, costs }: TableCost) {
    const rows = shape[position];
    const columns = costs.length / rows;
    const stride = shape.slice(0, position).reduce((product, count) => product * count, 1);
    const entries = new Float64Array(costs.length);
    for (let j = 0; j < columns; j++) {
      const first = (j % stride) + (j - (j % stride)) * rows;
      for (let i = 0; i < rows; i++) entries[i * columns + j] = costs[first + i * stride];
    }
    const blocks = [{ input: 0, matrix: { rows, columns, entries } }];
    const linear = new Array<number>(rows).fill(0);
    this.matrix = new CostByMatrix({ kind: 'matrix', linear, blocks }, columns, [{ start: 0, size: rows }]);
    this.gradient = this.matrix.gradient;
    for (const count of shape.toSpliced(position, 1)) {
      this.joints.push(new Float64Array(this.joints[this.mixes.length].length * count));
      this.mixes.push(new Float64Array(count));
    }
    this.result = new Float64Array(shape.reduce((sum, count) => sum + count));
  }

  face(x: Float64Array, reads: Float64Array): void {
    const { mixes, joints } = this;
    let read = 0;
    mixes.forEach((mix, k) => {
      const [before, after] = [joints[k], joints[k + 1]];
      for (let s = 0, at = 0; s < mix.length; s++) {
        mix[s] = reads[read++];
        for (let i = 0; i < before.length; i++) after[at++] = mix[s] * before[i];
      }
    });
    this.matrix.face(x, joints[mixes.length]);
  }

  evaluate(u: Float64Array): number {
    return this.matrix.evaluate(u);
  }

  offset(): number {
    return this.matrix.offset();
  }

  terms(): number {
    return this.matrix.terms();
  }

  wholeGradient(): Float64Array {
    return this.byMixes(this.matrix.wholeGradient());
  }

  row(j: number, whole: boolean): Float64Array {
    return whole ? this.byMixes(this.matrix.row(j, true)) : this.matrix.row(j, false);
  }

  along(direction: Float64Array, whole: boolean): Float64Array {
    return whole ? this.byMixes(this.matrix.along(direction, true)) : this.matrix.along(direction, false);
  }

  /** Turns derivatives by the joint distribution, which it overwrites, into those by each mix: `face` in reverse. */
  private byMixes(byJoint: Float64Array): Float64Array {
    const { mixes, joints, result } = this;
    const size = this.gradient.length;
    for (let j = 0; j < size; j++) result[j] = byJoint[j];
    for (let k = mixes.length - 1, end = result.length; k >= 0; k--) {
      const [mix, before] = [mixes[k], joints[k]];
      end -= mix.length;
      for (let s = 0; s < mix.length; s++) {
        let sum = 0;
        for (let i = 0; i < before.length; i++) {
          const entry = byJoint[size + s * before.length + i];
          sum += entry * before[i];
          byJoint[size + i] = (s > 0 ? byJoint[size + i] : 0) + entry * mix[s];
        }
        result[end + s] = sum;
      }
    }
    return result;
  }
}
