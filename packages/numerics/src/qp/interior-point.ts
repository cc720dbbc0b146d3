import { poll } from '../poll';
import { NormalEquations } from '../sparse/normal-equations';
import { Pairs } from './complementary-pairs';
import type { DualState } from './dual-state';
import type { Block } from './layout';

const MOST_ITERATIONS = 60;
/** The search ends when the duality gap has fallen by this factor, which is enough to tell the face. */
const ACCURACY = 1e-11;
/** A longer inequality takes part only once it has been violated, since thousands of them may never bind. */
const SHORT_ROW = 16;

/**
 * Mehrotra's predictor-corrector method. It takes some twenty factorizations however far the start is from the solution,
 * so it finds the face where Newton's method on the dual would pass the kinks a few at a time.
 */
export class InteriorPoint {
  private readonly equations: NormalEquations;
  private readonly give: Float64Array;
  private readonly movable: Uint8Array;
  private readonly force: Float64Array;
  private readonly dx: Float64Array;
  /** By position in `rows`. */
  private readonly softness: Float64Array;
  private readonly dy: Float64Array;
  private readonly position: Int32Array;
  private rows = new Int32Array(0);
  private bounds: [Pairs, number, Float64Array][] = [];
  private inequalities = new Pairs();

  constructor(private readonly state: DualState) {
    const [n, m] = [state.x.length, state.bound.length];
    this.equations = new NormalEquations(m, n);
    [this.give, this.force, this.dx] = [0, 1, 2].map(() => new Float64Array(n));
    [this.softness, this.dy] = [new Float64Array(m), new Float64Array(m)];
    this.movable = new Uint8Array(n);
    this.position = new Int32Array(m);
  }

  /**
   * Leaves a guess in the multipliers, in u, and in x, which lies on the bounds that seem to bind. `wanted` gathers the long
   * inequalities that take part, over the calls for one projection.
   */
  guess(block: Block, wanted: Set<number>): void {
    this.chooseRows(block, wanted);
    const scale = this.start(block);
    const all = [...this.bounds.map(([pairs]) => pairs), this.inequalities];
    const count = all.reduce((sum, { at }) => sum + at.length, 0);
    const gapAfter = (step: number): number => all.reduce((sum, pairs) => sum + pairs.gap(step), 0) / count;
    const longestStep = (): number => Math.min(...all.map((pairs) => pairs.longestStep()));
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      poll();
      const gap = gapAfter(0);
      if (!(gap > ACCURACY * scale * Math.min(scale, this.extent(block)))) break;
      this.factor(block);
      for (const pairs of all) pairs.aimAt(0, false);
      this.findDirection(block);
      const aim = gap * (gapAfter(Math.min(1, longestStep())) / gap) ** 3;
      for (const pairs of all) pairs.aimAt(aim, true);
      this.findDirection(block);
      const step = Math.min(1, 0.99 * longestStep());
      if (!(step > 1e-8)) break;
      this.move(block, step);
      for (const pairs of all) pairs.move(step);
    }
    this.landOnFace();
  }

  private chooseRows(block: Block, wanted: Set<number>): void {
    const { state } = this;
    this.rows = block.rows.filter((row) => {
      if (state.bound[row] === Infinity) return false;
      state.measure(row);
      if (state.binds(row) || state.residual[row] > 0) wanted.add(row);
      return wanted.has(row) || state.start[row + 1] - state.start[row] <= SHORT_ROW;
    });
    // From here on u is the point to project: v, less the effect of any rows outside the block.
    for (const row of block.rows) {
      state.push(row, -state.multiplier[row], state.u);
      state.multiplier[row] = 0;
    }
  }

  /** Starts where every slack is at least the problem's scale, in the metric, and returns that scale. */
  private start({ from, to }: Block): number {
    const { state, movable } = this;
    const { x, u, lower, upper, metric, give, residual, start, column, value, multiplier } = state;
    const [below, above] = [new Pairs(), new Pairs()];
    let scale = 0;
    for (let j = from; j < to; j++) {
      state.clip(j);
      movable[j] = +(lower[j] < upper[j]);
      if (!movable[j]) continue;
      if (lower[j] > -Infinity) below.at.push(j);
      if (upper[j] < Infinity) above.at.push(j);
      scale = Math.max(scale, Math.sqrt(metric[j]) * Math.abs(x[j] - u[j]));
    }
    const length = (row: number): number => {
      let square = 0;
      for (let p = start[row]; p < start[row + 1]; p++) square += value[p] ** 2 * give[column[p]] * movable[column[p]];
      return Math.sqrt(square);
    };
    this.rows = this.rows.filter((row) => length(row) > 0);
    const inequalities = (this.inequalities = new Pairs());
    this.rows.forEach((row, k) => {
      this.position[row] = k;
      state.measure(row);
      if (!state.equality[row]) inequalities.at.push(row);
      scale = Math.max(scale, (state.equality[row] ? Math.abs(residual[row]) : residual[row]) / length(row));
    });
    this.bounds = [
      [below, -1, lower],
      [above, 1, upper],
    ];
    for (const [pairs, sign, limit] of this.bounds) {
      pairs.start(
        scale ** 2,
        (j) => sign * (limit[j] - x[j]),
        (j) => scale * Math.sqrt(give[j]),
      );
    }
    inequalities.start(
      scale ** 2,
      (row) => -residual[row],
      (row) => scale * length(row),
    );
    inequalities.at.forEach((row, k) => (multiplier[row] = inequalities.z[k]));
    return scale;
  }

  /** The largest coordinate, in the metric. */
  private extent({ from, to }: Block): number {
    const { x, metric } = this.state;
    let square = 0;
    for (let j = from; j < to; j++) square = Math.max(square, metric[j] * x[j] * x[j]);
    return Math.sqrt(square);
  }

  /** Measures how far the point is from the optimality conditions, and factors their derivative. */
  private factor({ from, to }: Block): void {
    const { state, give, force, rows, softness, inequalities, equations } = this;
    const { x, u, metric, multiplier, residual } = state;
    for (let j = from; j < to; j++) force[j] = u[j] - x[j];
    for (const row of rows) {
      state.push(row, multiplier[row], force);
      state.measure(row);
    }
    for (let j = from; j < to; j++) force[j] *= give[j] = metric[j];
    for (const [{ at, s, z, excess }, sign, limit] of this.bounds) {
      for (let k = 0; k < at.length; k++) {
        const j = at[k];
        force[j] -= sign * z[k];
        give[j] += z[k] / s[k];
        excess[k] = sign * (x[j] - limit[j]) + s[k];
      }
    }
    for (let j = from; j < to; j++) give[j] = this.movable[j] / give[j];
    softness.fill(0, 0, rows.length);
    const { at, s, z, excess } = inequalities;
    for (let k = 0; k < at.length; k++) {
      softness[this.position[at[k]]] = s[k] / z[k];
      excess[k] = residual[at[k]] + s[k];
    }
    // A row whose pivot is only rounding sits this iteration out.
    equations.factor(state, rows, rows.length, { give, free: this.movable, from, to }, (pivot, k) =>
      pivot + softness[k] > 1e-14 * equations.ldl.terms ? pivot + softness[k] : 0,
    );
  }

  private findDirection({ from, to }: Block): void {
    const { state, give, force, rows, dx, dy, position } = this;
    const { start, column, value, residual } = state;
    for (let j = from; j < to; j++) dx[j] = force[j];
    for (const [{ at, s, z, excess, aim }, sign] of this.bounds) {
      for (let k = 0; k < at.length; k++) dx[at[k]] -= (sign * (aim[k] + z[k] * excess[k])) / s[k];
    }
    for (let j = from; j < to; j++) dx[j] *= give[j];
    for (let k = 0; k < rows.length; k++) {
      let sum = residual[rows[k]];
      for (let p = start[rows[k]]; p < start[rows[k] + 1]; p++) sum += value[p] * dx[column[p]];
      dy[k] = sum;
    }
    const { at, s, z, ds, dz, aim } = this.inequalities;
    for (let k = 0; k < at.length; k++) dy[position[at[k]]] += s[k] + aim[k] / z[k];
    this.equations.solve(dy);
    for (let k = 0; k < rows.length; k++) {
      for (let p = start[rows[k]]; p < start[rows[k] + 1]; p++) dx[column[p]] -= dy[k] * value[p] * give[column[p]];
    }
    for (let k = 0; k < at.length; k++) {
      dz[k] = dy[position[at[k]]];
      ds[k] = (aim[k] - s[k] * dz[k]) / z[k];
    }
    for (const [{ at, s, z, ds, dz, excess, aim }, sign] of this.bounds) {
      for (let k = 0; k < at.length; k++) {
        ds[k] = -excess[k] - sign * dx[at[k]];
        dz[k] = (aim[k] - z[k] * ds[k]) / s[k];
      }
    }
  }

  private move({ from, to }: Block, step: number): void {
    const { x, multiplier } = this.state;
    for (let j = from; j < to; j++) x[j] += step * this.dx[j];
    this.rows.forEach((row, k) => (multiplier[row] += step * this.dy[k]));
  }

  private landOnFace(): void {
    const { x, u, multiplier } = this.state;
    for (const [{ at, binds }, , limit] of this.bounds) at.forEach((j, k) => binds[k] && (x[j] = limit[j]));
    const { at, binds } = this.inequalities;
    at.forEach((row, k) => (multiplier[row] = binds[k] ? Math.max(0, multiplier[row]) : 0));
    for (const row of this.rows) this.state.push(row, (multiplier[row] = multiplier[row] || 0), u);
  }
}
