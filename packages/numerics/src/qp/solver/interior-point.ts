import { type int, poll } from '../../portable';
import { NormalEquations, NormalMatrix, SmallPivot } from '../../sparse/normal-equations';
import { Pairs } from './complementary-pairs';
import type { DualState } from './dual-state';
import type { Block } from './layout';

const MOST_ITERATIONS = 60;
/** The search ends when the duality gap has fallen by this factor, which is enough to tell the face. */
const ACCURACY = 1e-11;
/** Where it was not, as when the weights are far apart, a later search goes on to this factor. */
const FULL_ACCURACY = 1e-17;
/** A longer inequality takes part only once it has been violated, since thousands of them may never bind. */
const SHORT_ROW = 16;

/**
 * Mehrotra's predictor-corrector method. It takes some twenty factorizations however far the start is from the solution,
 * so it finds the face where Newton's method on the dual would pass the kinks a few at a time.
 */
export class InteriorPoint {
  private readonly equations: NormalEquations;
  /** It has the rows that take part, and is `free` where a coordinate's bounds differ. */
  private readonly matrix: NormalMatrix;
  private readonly force: Float64Array;
  private readonly dx: Float64Array;
  /** By position among the rows that take part. */
  private readonly dy: Float64Array;
  /** By row: that position, and whether it has been violated in this projection. */
  private readonly position: Int32Array;
  private readonly wanted: Uint8Array;
  private readonly below: Pairs;
  private readonly above: Pairs;
  private readonly inequalities: Pairs;

  constructor(private readonly state: DualState) {
    const matrix = new NormalMatrix(state, new Int32Array(state.m), new Float64Array(state.n), new Uint8Array(state.n));
    matrix.softness = new Float64Array(state.m);
    this.matrix = matrix;
    this.equations = new NormalEquations(state.m, state.n);
    this.force = new Float64Array(state.n);
    this.dx = new Float64Array(state.n);
    this.dy = new Float64Array(state.m);
    this.position = new Int32Array(state.m);
    this.wanted = new Uint8Array(state.m);
    this.below = new Pairs(state.n);
    this.above = new Pairs(state.n);
    this.inequalities = new Pairs(state.m);
  }

  /**
   * Leaves a guess in the multipliers, in u, and in x, which lies on the bounds that seem to bind. A guess that is not the
   * first for its projection keeps the rows that the earlier ones had.
   */
  guess(block: Block, isFirst: boolean): void {
    this.chooseRows(block, isFirst);
    const scale = this.start(block);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      poll();
      const gap = this.gapAfter(0);
      if (!(gap > (isFirst ? ACCURACY : FULL_ACCURACY) * scale * Math.min(scale, this.extent(block)))) break;
      this.factor(block);
      this.findDirection(block, 0, false);
      const left = this.gapAfter(Math.min(1, this.longestStep())) / gap;
      this.findDirection(block, gap * (left * left * left), true);
      const step = Math.min(1, 0.99 * this.longestStep());
      if (!(step > 1e-8)) break;
      this.move(block, step);
      if (this.state.anyPoint && block.children.length > 0 && this.isInside()) return this.aimHere(block);
    }
    this.landOnFace();
  }

  /** The mean of s·z. */
  private gapAfter(step: number): number {
    const sum = this.below.gap(step) + this.above.gap(step) + this.inequalities.gap(step);
    return sum / (this.below.count + this.above.count + this.inequalities.count);
  }

  private longestStep(): number {
    return Math.min(Math.min(this.below.longestStep(), this.above.longestStep()), this.inequalities.longestStep());
  }

  private chooseRows(block: Block, isFirst: boolean): void {
    const state = this.state;
    const matrix = this.matrix;
    matrix.from = block.from;
    matrix.to = block.to;
    matrix.count = 0;
    // Coupling rows cause most of the fill, and a rough answer near a given point needs few of them.
    const isRough = block.children.length > 0 && isFirst && state.accuracy > 0;
    let next = isRough ? 0 : block.border.length;
    for (let j = block.from; j < block.to; j++) matrix.free[j] = state.lower[j] < state.upper[j] ? 1 : 0;
    for (let r = 0; r < block.rows.length; r++) {
      const row = block.rows[r];
      const isSpared = next < block.border.length && block.border[next] === row;
      if (isSpared) next++;
      if (state.bound[row] === Infinity) continue;
      state.measure(row);
      if (state.binds(row) || state.residual[row] > 0) this.wanted[row] = 1;
      else if (isFirst) this.wanted[row] = 0;
      const takesPart = this.wanted[row] === 1 || (!isSpared && state.start[row + 1] - state.start[row] <= SHORT_ROW);
      if (takesPart && this.lengthOf(row) > 0) matrix.rows[matrix.count++] = row;
      // From here on u is the point to project: v, less the effect of any rows outside the block.
      if (state.multiplier[row] !== 0) state.push(row, -state.multiplier[row], state.u);
      state.multiplier[row] = 0;
    }
  }

  /** In the metric. */
  private lengthOf(row: int): number {
    const state = this.state;
    let square: number = 0;
    for (let p = state.start[row]; p < state.start[row + 1]; p++) {
      const j = state.column[p];
      square += state.value[p] * state.value[p] * state.give[j] * this.matrix.free[j];
    }
    return Math.sqrt(square);
  }

  /** Starts where every slack is at least the problem's scale, in the metric, and returns that scale. */
  private start(block: Block): number {
    const state = this.state;
    const matrix = this.matrix;
    const x = state.x;
    let scale: number = 0;
    for (let j = block.from; j < block.to; j++) {
      state.clip(j);
      if (matrix.free[j]) scale = Math.max(scale, Math.sqrt(state.metric[j]) * Math.abs(x[j] - state.u[j]));
    }
    for (let k = 0; k < matrix.count; k++) {
      const row = matrix.rows[k];
      this.position[row] = k;
      state.measure(row);
      const residual = state.residual[row];
      scale = Math.max(scale, (state.equality[row] ? Math.abs(residual) : residual) / this.lengthOf(row));
    }
    const gap = scale * scale;
    this.below.count = this.above.count = this.inequalities.count = 0;
    for (let j = block.from; j < block.to; j++) {
      if (!matrix.free[j]) continue;
      const least = scale * Math.sqrt(state.give[j]);
      if (state.lower[j] > -Infinity) this.below.add(j, Math.max(x[j] - state.lower[j], least), gap);
      if (state.upper[j] < Infinity) this.above.add(j, Math.max(state.upper[j] - x[j], least), gap);
    }
    for (let k = 0; k < matrix.count; k++) {
      const row = matrix.rows[k];
      if (state.equality[row]) continue;
      const slack = Math.max(-state.residual[row], scale * this.lengthOf(row));
      this.inequalities.add(row, slack, gap);
      state.multiplier[row] = gap / slack;
    }
    return scale;
  }

  /** The largest coordinate, in the metric. */
  private extent(block: Block): number {
    const x = this.state.x;
    let square: number = 0;
    for (let j = block.from; j < block.to; j++) square = Math.max(square, this.state.metric[j] * x[j] * x[j]);
    return Math.sqrt(square);
  }

  /** Measures how far the point is from the optimality conditions, and factors their derivative. */
  private factor(block: Block): void {
    const state = this.state;
    const matrix = this.matrix;
    const force = this.force;
    const pairs = this.inequalities;
    const softness = matrix.softness!.fill(0, 0, matrix.count);
    for (let j = block.from; j < block.to; j++) force[j] = state.u[j] - state.x[j];
    for (let k = 0; k < matrix.count; k++) {
      state.push(matrix.rows[k], state.multiplier[matrix.rows[k]], force);
      state.measure(matrix.rows[k]);
    }
    for (let j = block.from; j < block.to; j++) {
      force[j] *= state.metric[j];
      matrix.give[j] = state.metric[j];
    }
    this.addBarrier(this.below, -1, state.lower);
    this.addBarrier(this.above, 1, state.upper);
    for (let j = block.from; j < block.to; j++) matrix.give[j] = matrix.free[j] / matrix.give[j];
    for (let k = 0; k < pairs.count; k++) softness[this.position[pairs.at[k]]] = pairs.s[k] / pairs.z[k];
    // A row whose pivot is only rounding sits this iteration out.
    this.equations.factor(matrix, 1e-14, SmallPivot.leftOut);
  }

  private addBarrier(bounds: Pairs, sign: number, limit: Float64Array): void {
    for (let k = 0; k < bounds.count; k++) {
      const j = bounds.at[k];
      this.force[j] -= sign * bounds.z[k];
      this.matrix.give[j] += bounds.z[k] / bounds.s[k];
      bounds.excess[k] = sign * (this.state.x[j] - limit[j]) + bounds.s[k];
    }
  }

  private findDirection(block: Block, gap: number, isCorrector: boolean): void {
    const state = this.state;
    const rows = this.matrix.rows;
    const give = this.matrix.give;
    const dx = this.dx;
    const dy = this.dy;
    const pairs = this.inequalities;
    this.below.aimAt(gap, isCorrector);
    this.above.aimAt(gap, isCorrector);
    pairs.aimAt(gap, isCorrector);
    for (let j = block.from; j < block.to; j++) dx[j] = this.force[j];
    this.pushOff(this.below, -1);
    this.pushOff(this.above, 1);
    for (let j = block.from; j < block.to; j++) dx[j] *= give[j];
    for (let k = 0; k < this.matrix.count; k++) {
      let sum = state.residual[rows[k]];
      for (let p = state.start[rows[k]], end = state.start[rows[k] + 1]; p < end; p++) {
        sum += state.value[p] * dx[state.column[p]];
      }
      dy[k] = sum;
    }
    for (let k = 0; k < pairs.count; k++) dy[this.position[pairs.at[k]]] += pairs.s[k] + pairs.aim[k] / pairs.z[k];
    this.equations.solve(dy);
    for (let k = 0; k < this.matrix.count; k++) {
      const amount = dy[k];
      for (let p = state.start[rows[k]], end = state.start[rows[k] + 1]; p < end; p++) {
        const j = state.column[p];
        dx[j] -= amount * state.value[p] * give[j];
      }
    }
    for (let k = 0; k < pairs.count; k++) {
      pairs.dz[k] = dy[this.position[pairs.at[k]]];
      pairs.ds[k] = (pairs.aim[k] - pairs.s[k] * pairs.dz[k]) / pairs.z[k];
    }
    this.follow(this.below, -1);
    this.follow(this.above, 1);
  }

  /** Adds the bounds' part of the right-hand side to `dx`. */
  private pushOff(bounds: Pairs, sign: number): void {
    for (let k = 0; k < bounds.count; k++) {
      this.dx[bounds.at[k]] -= (sign * (bounds.aim[k] + bounds.z[k] * bounds.excess[k])) / bounds.s[k];
    }
  }

  /** Works out the bounds' direction from `dx`. */
  private follow(bounds: Pairs, sign: number): void {
    for (let k = 0; k < bounds.count; k++) {
      bounds.ds[k] = -bounds.excess[k] - sign * this.dx[bounds.at[k]];
      bounds.dz[k] = (bounds.aim[k] - bounds.z[k] * bounds.ds[k]) / bounds.s[k];
    }
  }

  private move(block: Block, step: number): void {
    for (let j = block.from; j < block.to; j++) this.state.x[j] += step * this.dx[j];
    for (let k = 0; k < this.matrix.count; k++) this.state.multiplier[this.matrix.rows[k]] += step * this.dy[k];
    this.below.move(step);
    this.above.move(step);
    this.inequalities.move(step);
  }

  /** Whether x has more room in every inequality than the equalities are off by, in the metric. */
  private isInside(): boolean {
    const state = this.state;
    let room: number = Infinity;
    let error: number = 0;
    for (let k = 0; k < this.matrix.count; k++) {
      const row = this.matrix.rows[k];
      state.measure(row);
      const distance = state.residual[row] / this.lengthOf(row);
      if (state.equality[row]) error = Math.max(error, Math.abs(distance));
      else room = Math.min(room, -distance);
    }
    return error < room;
  }

  /** Makes x the point to project, which leaves Newton's method little to do. */
  private aimHere(block: Block): void {
    const state = this.state;
    for (let k = 0; k < this.matrix.count; k++) state.multiplier[this.matrix.rows[k]] = 0;
    for (let j = block.from; j < block.to; j++) state.v[j] = state.x[j];
    state.restart(block);
    state.clipAll(block.from, block.to);
  }

  private landOnFace(): void {
    const state = this.state;
    const multiplier = state.multiplier;
    const pairs = this.inequalities;
    this.landOn(this.below, state.lower);
    this.landOn(this.above, state.upper);
    for (let k = 0; k < pairs.count; k++) {
      multiplier[pairs.at[k]] = pairs.binds[k] ? Math.max(0, multiplier[pairs.at[k]]) : 0;
    }
    for (let k = 0; k < this.matrix.count; k++) {
      const row = this.matrix.rows[k];
      if (Number.isNaN(multiplier[row])) multiplier[row] = 0;
      state.push(row, multiplier[row], state.u);
    }
  }

  private landOn(bounds: Pairs, limit: Float64Array): void {
    for (let k = 0; k < bounds.count; k++) if (bounds.binds[k]) this.state.x[bounds.at[k]] = limit[bounds.at[k]];
  }
}
