import type { Box, Scope } from '../sets/box';
import type { Guess, Simplex } from '../sets/convex-set';
import { EmptySet } from '../sets/empty-set';
import { allOf, type Row, type Rows } from '../sets/row';
import { engineFor, isOutOfMemory, PLAIN_ENGINE } from './engine';
import { LoadedProgram } from './loaded-program';
import { SolverFailure } from './solver-failure';
import { Outcome } from './solver/dual-newton';

/** Projects onto any box cut by rows that have one pattern. Keeps its workspace, and no results. */
export class Polyhedron {
  /** See `ConvexSet.wasHard`. */
  wasHard = false;
  /** What no row reads, and the simplices that some row does. */
  private readonly rest: Scope;
  private readonly simplices: Simplex[];
  private engine;
  private program?: LoadedProgram;
  /** The last projection's own, unless that gave NaN. */
  private last?: { box: Box; metric: Float64Array; rows: Rows };

  constructor({ whole: { plain, simplices }, lower }: Box, rows: Row[]) {
    const isRead = new Uint8Array(lower.length);
    let size = lower.length;
    for (const { index } of rows) {
      for (let k = 0; k < index.length; k++) isRead[index[k]] = 1;
      size += index.length;
    }
    const isMixed = ({ start, size }: Simplex): boolean => isRead.subarray(start, start + size).includes(1);
    this.rest = { plain: plain.filter((j) => !isRead[j]), simplices: simplices.filter((one) => !isMixed(one)) };
    this.simplices = simplices.filter(isMixed);
    this.engine = engineFor(size);
  }

  /**
   * Reads and writes the rows' multipliers. Overwrites `v` as `Box.project` does, and `out` must be another array. Gives
   * NaN where the data are not finite. Throws `EmptySet` and `SolverFailure`.
   */
  project(box: Box, rows: Rows, v: Float64Array, metric: Float64Array, out: Float64Array, guess: Guess = {}): void {
    this.last = undefined;
    this.wasHard = false;
    const outcome = this.solve(box, rows, v, metric, guess);
    const program = this.program!;
    if (outcome === Outcome.failed) throw new SolverFailure(allOf(rows).length);
    if (outcome === Outcome.empty) {
      const all = allOf(rows);
      throw new EmptySet(program.conflict().flatMap((i) => (all[i]?.source >= 0 ? all[i].source : [])));
    }
    const { multipliers } = program;
    const { pulls, fixed, cuts } = rows;
    if (outcome === Outcome.overflow) multipliers.fill(NaN);
    for (let i = 0; i < pulls.length; i++) pulls[i].multiplier = multipliers[i];
    for (let i = 0; i < fixed.length; i++) rows.multipliers[i] = multipliers[pulls.length + i];
    for (let i = 0; i < cuts.length; i++) cuts[i].multiplier = multipliers[pulls.length + fixed.length + i];
    if (outcome === Outcome.overflow) return void out.fill(NaN);
    out.set(program.result);
    for (const { start, size } of this.simplices) {
      for (let j = start; j < start + size && box.total === 1; j++) out[j] = Math.min(1, out[j]);
    }
    box.project(this.rest, v, out, metric);
    this.wasHard = program.wasHard;
    this.last = { box, metric, rows };
  }

  /** The derivative of the last projection. `dTargets` go by `pulls`, and `sources` are those of the `fixed` rows. */
  derive(
    motion: Float64Array,
    dTargets: ArrayLike<number> | undefined,
    dMultipliers: Float64Array | undefined,
    sources: number[],
  ): void {
    const { last, program } = this;
    if (!last || !program) {
      motion.fill(NaN);
      return void dMultipliers?.fill(NaN);
    }
    program.derive(motion, dTargets);
    motion.set(program.motion);
    last.box.derive(this.rest, motion, last.metric);
    if (!dMultipliers) return;
    const { pulls, cuts } = last.rows;
    const changes = program.dMultipliers.subarray(pulls.length);
    for (let i = 0; i < sources.length; i++) dMultipliers[sources[i]] += changes[i];
    cuts.forEach(({ source }, i) => source >= 0 && (dMultipliers[source] += changes[sources.length + i]));
  }

  private solve(box: Box, rows: Rows, v: Float64Array, metric: Float64Array, guess: Guess): Outcome {
    try {
      this.program ??= new LoadedProgram(this.engine, v.length, allOf(rows), this.simplices);
      return this.program.project(box, rows, v, metric, guess);
    } catch (fault) {
      if (!isOutOfMemory(fault)) throw fault;
      [this.engine, this.program] = [PLAIN_ENGINE, undefined];
      return this.solve(box, rows, v, metric, guess);
    }
  }
}
