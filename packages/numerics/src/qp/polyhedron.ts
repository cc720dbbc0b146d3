import type { Box } from '../sets/box';
import { DualNewton } from './dual-newton';
import { DualState } from './dual-state';
import { EmptySet } from '../sets/empty-set';
import type { Face } from './face';
import { partition } from './partition';
import type { Row } from '../sets/row';
import { maxNorm } from '../dense/vectors';

/** Projects onto a box cut by rows, which may change from call to call. Keeps its workspace, and no results. */
export class Polyhedron {
  state: DualState;
  private solver?: DualNewton;
  /** The coordinates of each row that `solver` was laid out for. */
  private pattern: ArrayLike<number>[] = [];
  private factored = false;

  /** @param nested Whether independent blocks of rows are solved apart. */
  constructor(
    private readonly box: Box,
    private readonly nested = true,
  ) {
    this.state = new DualState(box, 4);
  }

  /** Reads and writes the rows' multipliers. Gives NaN where the data are not finite. Throws `EmptySet`. */
  project(v: Float64Array, out: Float64Array, metric: Float64Array, rows: Row[]): void {
    const solver = this.layOut(rows);
    const { state } = this;
    const { n, z, give } = state;
    state.metric.set(metric);
    for (let j = 0; j < n; j++) give[j] = 1 / metric[j];
    let guessed = false;
    rows.forEach((row, i) => {
      const usable = Number.isFinite(row.multiplier) && (row.equality || row.multiplier > 0);
      if (!usable || !Number.isFinite(row.bound)) row.multiplier = 0;
      if (row.bound === -Infinity && row.source >= 0) throw new EmptySet([row.source]);
      guessed ||= row.multiplier !== 0;
      give[n + i] = row.softness;
    });

    if (!guessed || !this.solveFromGuess(solver, v)) {
      for (const row of rows) row.multiplier = 0;
      this.solve(solver, v);
    }
    if (!this.succeeded()) {
      state.failed = true;
      state.x.fill(NaN);
      z.fill(NaN);
    }
    rows.forEach((row, i) => (row.multiplier = z[n + i]));
    out.set(state.x);
  }

  /** The factored face of the last projection. */
  face(): Face {
    const { face } = this.solver!;
    if (!this.factored) face.factorBinding();
    this.factored = true;
    return face;
  }

  /** The derivative of the last projection. `dBounds` are the changes of the first rows' bounds. */
  derive(motion: Float64Array, dBounds?: number[], dMultipliers?: Float64Array): void {
    const { n, rows, levels, failed, forces, shifts } = this.state;
    if (failed) {
      motion.fill(NaN);
      dMultipliers?.fill(NaN);
      return;
    }
    const face = this.face();
    const extended = levels[0].direction;
    extended.fill(0, n).set(motion);
    if (dBounds) shifts.fill(0, n).set(dBounds, n);
    face.derive(extended, dBounds && shifts, dMultipliers && forces.fill(0, n));
    motion.set(extended.subarray(0, n));
    if (!dMultipliers) return;
    rows.forEach(({ source }, i) => {
      if (source >= 0) dMultipliers[source] += forces[n + i];
    });
  }

  private layOut(rows: Row[]): DualNewton {
    const { box, pattern } = this;
    if (rows.length > this.state.capacity) this.state = new DualState(box, 2 * rows.length);
    const { state } = this;
    state.rows = rows;
    if (this.solver && rows.length === pattern.length && rows.every((row, i) => row.index === pattern[i])) {
      return this.solver;
    }
    this.pattern = rows.map((row) => row.index);
    const { blocks, across } = this.nested ? partition(box, rows) : { blocks: [], across: rows.map((_, i) => i) };
    const columns = (some: number[]): number[] => some.map((i) => state.n + i);
    const inner = blocks.map((block) => new DualNewton(state, state.levels[1], block.scope, columns(block.rows)));
    return (this.solver = new DualNewton(state, state.levels[0], box.whole, columns(across), inner));
  }

  /** False if the guess did harm. Dependent rows can keep huge multipliers that cancel, and these round v away. */
  private solveFromGuess(solver: DualNewton, v: Float64Array): boolean {
    try {
      this.solve(solver, v);
    } catch (error) {
      if (error instanceof EmptySet) return false;
      throw error;
    }
    if (!this.succeeded()) return false;
    return (
      !this.outweighs(
        (column) => Math.abs(this.state.z[column]),
        () => 0,
        v,
      ) || !solver.face.factorBinding()
    );
  }

  /** u keeps the rounding of the largest multipliers on the way. Where that matters, it is formed anew from the last. */
  private solve(solver: DualNewton, v: Float64Array): void {
    const { state, box } = this;
    const { n, z, peak, rows } = state;
    for (let attempt = 0; attempt < 8; attempt++) {
      z.fill(0, n).set(v);
      peak.fill(0);
      state.working.fill(0, n);
      state.failed = this.factored = false;
      for (let j = 0; j < n; j++) state.blur[j] = Math.min(Number.EPSILON * Math.abs(v[j]), 1e300);
      rows.forEach((row, i) => state.setMultiplier(n + i, row.multiplier));
      box.project(box.whole, z, state.x, state.metric, state.blur);
      solver.face.clear();
      solver.solve();
      rows.forEach((row, i) => (row.multiplier = z[n + i]));
      const present = (column: number): number => Math.abs(z[column]);
      if (state.failed || !this.outweighs((column) => peak[column], present, v)) return;
    }
  }

  /** Whether multipliers of size `large` move some coordinate much further than v, x and those of size `usual` do. */
  private outweighs(large: (column: number) => number, usual: (column: number) => number, v: Float64Array): boolean {
    const { n, rows, x, metric, levels } = this.state;
    const margin = 64;
    const force = levels[0].motion;
    for (let j = 0; j < n; j++) force[j] = metric[j] * Math.max(0, large(j) / margin - Math.abs(this.state.z[j]));
    rows.forEach(({ index, value }, i) => {
      const weight = large(n + i) / margin - usual(n + i);
      if (weight !== 0) for (let k = 0; k < index.length; k++) force[index[k]] += weight * Math.abs(value[k]);
    });
    for (let j = 0; j < n; j++) if (force[j] > metric[j] * (Math.abs(v[j]) + Math.abs(x[j]))) return true;
    return false;
  }

  private succeeded(): boolean {
    const { n, rows, x, residual, failed } = this.state;
    return !failed && maxNorm(x) < Infinity && rows.every((_, i) => residual[n + i] < Infinity);
  }
}
