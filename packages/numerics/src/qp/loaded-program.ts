import { pollRarely } from '../poll';
import type { Box } from '../sets/box';
import type { Guess, Simplex } from '../sets/convex-set';
import { EmptySet } from '../sets/empty-set';
import type { Row, Rows } from '../sets/row';
import type { Engine } from './engine';
import { mayGiveUp } from './solver-failure';
import { Outcome } from './solver/dual-newton';
import { Part, type Program } from './solver/program';

/**
 * The solver's program for some rows, and the host's views of its numbers. Its rows are the given ones, and then the sums
 * of the simplices. A rank-one term is the equality a·x − s = target, whose slack s has the slope as its weight. The
 * slacks follow the box's coordinates.
 */
export class LoadedProgram {
  /** By row, and by the box's coordinates. They hold the last results. */
  readonly multipliers: Float64Array;
  readonly dMultipliers: Float64Array;
  readonly result: Float64Array;
  readonly motion: Float64Array;
  private readonly solver: Engine['solver'];
  private readonly program: Program;
  private readonly start: Int32Array;
  private readonly coefficients: Float64Array;
  private readonly bounds: Float64Array;
  private readonly equalities: Uint8Array;
  private readonly points: Float64Array;
  /** The coordinates with the slacks. */
  private readonly size: number;
  /** The `fixed` rows that it holds, and where they begin. */
  private fixed?: Row[];
  private firstFixed = 0;
  /** The coefficients that each restriction's row was last copied from. */
  private readonly loaded: (ArrayLike<number> | undefined)[];

  constructor(
    { solver, view }: Engine,
    private readonly n: number,
    rows: Row[],
    private readonly simplices: Simplex[],
  ) {
    const lengths = rows
      .map(({ index, source }) => index.length + +(source < 0))
      .concat(simplices.map(({ size }) => size));
    const starts = solver.newIntegers(lengths.length + 1);
    const start = (this.start = view(Int32Array, starts));
    for (let i = 0; i < lengths.length; i++) start[i + 1] = start[i] + lengths[i];
    const [columns, flags] = [solver.newIntegers(start[lengths.length]), solver.newFlags(rows.length)];
    const [column, coupling] = [view(Int32Array, columns), view(Uint8Array, flags)];
    let size = n;
    rows.forEach((row, i) => {
      pollRarely(i);
      column.set(row.index, start[i]);
      coupling[i] = +row.coupling;
      if (row.source < 0) column[start[i + 1] - 1] = size++;
    });
    simplices.forEach((simplex, k) => {
      for (let p = 0; p < simplex.size; p++) column[start[rows.length + k] + p] = simplex.start + p;
    });

    const program = (this.program = solver.newProgram(starts, columns, size, flags));
    this.solver = solver;
    this.size = size;
    this.loaded = rows.map(() => undefined);
    this.coefficients = view(Float64Array, solver.coefficients(program));
    this.coefficients.fill(1, start[rows.length], start[lengths.length]);
    this.equalities = view(Uint8Array, solver.equalities(program)).fill(1, rows.length);
    this.bounds = view(Float64Array, solver.bounds(program));
    this.multipliers = view(Float64Array, solver.multipliers(program));
    this.dMultipliers = view(Float64Array, solver.dMultipliers(program));
    this.points = view(Float64Array, solver.points(program));
    this.points.fill(-Infinity, Part.lower * size, (Part.lower + 1) * size);
    this.points.fill(Infinity, Part.upper * size, (Part.upper + 1) * size);
    this.result = this.points.subarray(Part.near * size, Part.near * size + n);
    this.motion = this.points.subarray(Part.point * size, Part.point * size + n);
  }

  get wasHard(): boolean {
    return Boolean(this.solver.wasHard(this.program));
  }

  /** The rows that no point meets, after a projection that found the set `empty`. */
  conflict(): number[] {
    const rows: number[] = [];
    for (let row; (row = this.solver.conflictRow(this.program, rows.length)) >= 0;) rows.push(row);
    return rows;
  }

  project(box: Box, rows: Rows, v: Float64Array, metric: Float64Array, guess: Guess): Outcome {
    const { near, accuracy = 0, anyPoint = false } = guess;
    const { points, size } = this;
    points.set(box.lower, Part.lower * size);
    points.set(box.upper, Part.upper * size);
    points.set(metric, Part.metric * size);
    this.setPoint(v);
    if (near) this.result.set(near.length === this.n ? near : near.subarray(0, this.n));
    return this.loadRows(rows, box.total)
      ? this.solver.project(this.program, near !== undefined, accuracy, anyPoint, mayGiveUp())
      : Outcome.overflow;
  }

  /** `dTargets` are the changes of the first rank-one terms' targets. */
  derive(motion: Float64Array, dTargets?: ArrayLike<number>): void {
    this.setPoint(motion);
    if (dTargets) this.points.set(dTargets, Part.point * this.size + this.n);
    this.solver.derive(this.program);
  }

  private setPoint(v: Float64Array): void {
    this.motion.set(v);
    if (this.size > this.n) this.points.fill(0, Part.point * this.size + this.n, (Part.point + 1) * this.size);
  }

  /** False unless all coefficients are finite. */
  private loadRows({ pulls, fixed, multipliers: guesses, cuts }: Rows, total: number): boolean {
    const { multipliers } = this;
    const [firstFixed, firstCut] = [pulls.length, pulls.length + fixed.length];
    const end = firstCut + cuts.length;
    const isHeld = this.fixed === fixed && this.firstFixed === firstFixed;
    this.fixed = undefined;
    if (!(isHeld || this.load(fixed, firstFixed, 0))) return false;
    [this.fixed, this.firstFixed] = [fixed, firstFixed];
    multipliers.set(guesses, firstFixed);
    for (let i = end; i < multipliers.length; i++) multipliers[i] = 0;
    for (let k = 0; k < this.simplices.length; k++) this.bounds[end + k] = total;
    return this.load(pulls, 0, 0) && this.load(cuts, firstCut, pulls.length);
  }

  /** Loads rows from position `first` on, and their slacks from number `slack` on. */
  private load(rows: Row[], first: number, slack: number): boolean {
    const { loaded, bounds, equalities, multipliers } = this;
    for (let i = first; i < first + rows.length; i++) {
      const row = rows[i - first];
      const isIdle = row.slope === 0;
      if (row.bound === -Infinity && row.source >= 0) throw new EmptySet([row.source]);
      bounds[i] = isIdle ? Infinity : row.bound;
      equalities[i] = row.equality && !isIdle ? 1 : 0;
      multipliers[i] = row.multiplier;
      if (row.source < 0) this.points[Part.metric * this.size + this.n + slack++] = isIdle ? 1 : row.slope;
      if (loaded[i] !== row.value && !this.loadCoefficients(row, i)) return false;
    }
    return true;
  }

  /** False unless they are finite. A rank-one term comes anew each time, and mostly leaves the factor as it is. */
  private loadCoefficients({ value, slope, source }: Row, i: number): boolean {
    const { coefficients } = this;
    const first = this.start[i];
    let same = 0;
    if (source < 0) {
      coefficients[first + value.length] = -1;
      while (same < value.length && coefficients[first + same] === (slope === 0 ? 0 : value[same])) same++;
    }
    if (slope === 0) coefficients.fill(0, first, first + value.length);
    else if (same < value.length) coefficients.set(value, first);
    const isFinite = Boolean(this.solver.revise(this.program, i, same < value.length));
    this.loaded[i] = source >= 0 && isFinite ? value : undefined;
    return isFinite;
  }
}
