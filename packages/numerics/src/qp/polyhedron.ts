import { poll } from '../poll';
import type { Box } from '../sets/box';
import { EmptySet } from '../sets/empty-set';
import type { Row } from '../sets/row';
import { CANCELLED } from '../sparse/scatter';
import { DualNewton, GREEDY_STEPS, LARGE, type Outcome } from './dual-newton';
import { DualState } from './dual-state';
import { type Block, Layout } from './layout';
import { Loader } from './loader';
import { SolverFailure } from './solver-failure';

/** Multipliers that move u this many times further than v and x reach would round them away, if they need not be so large. */
const OUTSIZED = 1e4;
const MOST_RESTARTS = 6;
const MOST_DRIFT = 1e-8;

/** Projects onto any box cut by rows that have one pattern. Keeps its workspace, and no results. */
export class Polyhedron {
  /** See `ConvexSet.wasHard`. */
  wasHard = false;
  private readonly layout: Layout;
  private readonly state: DualState;
  private readonly solver: DualNewton;
  private readonly loader: Loader;
  private readonly scratch: Record<'force' | 'terms' | 'excess' | 'dMultiplier', Float64Array>;
  /** The last projection's own, unless that gave NaN. */
  private last?: { box: Box; metric: Float64Array; rows: Row[]; isFactored: boolean };

  constructor(box: Box, rows: Row[]) {
    const layout = (this.layout = new Layout(box.whole, box.lower.length, rows));
    const state = (this.state = new DualState(layout));
    const { bound } = state;
    this.loader = new Loader(layout, state, rows.length);
    this.solver = new DualNewton(state);
    this.scratch = {
      force: state.x.slice(),
      terms: state.x.slice(),
      excess: bound.slice(),
      dMultiplier: bound.slice(),
    };
  }

  /**
   * Reads and writes the rows' multipliers. Overwrites `v` as `Box.project` does, and `out` must be another array. Gives
   * NaN where the data are not finite. Throws `EmptySet` and `SolverFailure`.
   */
  project(box: Box, rows: Row[], v: Float64Array, metric: Float64Array, out: Float64Array, near?: Float64Array): void {
    const { source, primary, blocks, rest } = this.layout;
    const { x, multiplier } = this.state;
    this.last = undefined;
    this.wasHard = false;
    let outcome: Outcome = this.loader.load(box, rows, v, metric, near) ? 'solved' : 'overflow';
    for (let k = 0; k < blocks.length && outcome === 'solved'; k++) {
      if ((k & 63) === 63) poll();
      const before = this.solver.face.calls;
      outcome = this.solve(blocks[k], near !== undefined);
      const isHeavy = blocks[k].rows.length > LARGE && blocks[k].children.length > 0;
      this.wasHard ||= isHeavy && this.solver.face.calls - before > GREEDY_STEPS;
    }
    if (outcome === 'failed') throw new SolverFailure(rows.length);
    if (typeof outcome === 'object')
      throw new EmptySet(outcome.flatMap((i) => (rows[i]?.source >= 0 ? rows[i].source : [])));
    for (let i = 0; i < rows.length; i++) rows[i].multiplier = outcome === 'solved' ? multiplier[i] : NaN;
    if (outcome === 'overflow') return void out.fill(NaN);
    for (let j = 0; j < x.length; j++) if (primary[j]) out[source[j]] = x[j];
    for (const { start, size } of this.layout.simplices) {
      for (let j = start; j < start + size && box.total === 1; j++) out[j] = Math.min(1, out[j]);
    }
    box.project(rest, v, out, metric);
    this.last = { box, metric, rows, isFactored: false };
  }

  /** The derivative of the last projection. `dTargets` are the changes of the first rows' bounds. */
  derive(motion: Float64Array, dTargets?: ArrayLike<number>, dMultipliers?: Float64Array): void {
    const { state, last } = this;
    if (!last) {
      motion.fill(NaN);
      return void dMultipliers?.fill(NaN);
    }
    const { source, primary, blocks, whole, rest } = this.layout;
    const { force: dv, terms: du, excess, dMultiplier } = this.scratch;
    const { face } = this.solver;
    if (!last.isFactored && this.factorBinding(blocks.length === 1 ? blocks[0] : whole)) face.verify();
    last.isFactored = true;
    for (let j = 0; j < dv.length; j++) dv[j] = source[j] < 0 ? 0 : motion[source[j]];
    du.fill(0);
    dMultiplier.fill(0);
    for (let k = 0; k < face.count; k++) {
      const row = face.rows[k];
      excess[row] = state.rate(row, dv) - (dTargets && row < dTargets.length ? dTargets[row] : 0);
    }
    face.solve(excess, undefined, dMultiplier, du);
    for (let j = 0; j < du.length; j++) if (primary[j]) motion[source[j]] = (dv[j] + du[j]) * state.free[j];
    last.box.derive(rest, motion, last.metric);
    if (dMultipliers) last.rows.forEach(({ source }, i) => source >= 0 && (dMultipliers[source] += dMultiplier[i]));
  }

  /**
   * Starts again without a guess if one may have done harm: dependent rows can keep huge multipliers that cancel. A small
   * block then does without the interior-point method's guesses too.
   */
  private solve(block: Block, isNear: boolean): Outcome {
    const { multiplier } = this.state;
    const { rows } = block;
    const isLarge = rows.length > LARGE;
    const isFinal = isLarge && !isNear && rows.every((row) => multiplier[row] === 0);
    const outcome = this.solveAccurately(block, isNear);
    if (isFinal || (outcome === 'solved' && !(this.isOutsized(block) && this.factorBinding(block)))) return outcome;
    const found = Float64Array.from(rows, (row) => multiplier[row]);
    for (let r = 0; r < rows.length; r++) multiplier[rows[r]] = 0;
    const second = this.solveAccurately(block, false, isLarge ? 1 : 0);
    if (second !== 'failed' || outcome !== 'solved') return second;
    // An answer with huge multipliers is better than none.
    for (let r = 0; r < rows.length; r++) multiplier[rows[r]] = found[r];
    return this.solveAccurately(block, false);
  }

  /** u keeps the rounding of the largest multipliers on the way. Where that matters, it is formed anew from the last. */
  private solveAccurately(block: Block, isNear: boolean, guesses?: number): Outcome {
    for (let restarts = 0; ; restarts++) {
      this.state.restart(block);
      if (isNear && restarts === 0) this.solver.assumeFace(block);
      const outcome = this.solver.solve(block, guesses);
      if (outcome !== 'solved') return outcome;
      const drift = this.drift(block);
      if (Number.isNaN(drift)) return 'overflow';
      if (drift <= 2 * CANCELLED) return outcome;
      if (restarts === MOST_RESTARTS) return drift <= MOST_DRIFT ? outcome : 'failed';
    }
  }

  /** How far u is from v − C⁻¹Aᵀλ, beside that sum's terms. Leaves their size in scratch. */
  private drift({ from, to, rows }: Block): number {
    const { start, column, value, multiplier, give, u, v, x } = this.state;
    const { force, terms } = this.scratch;
    for (let j = from; j < to; j++) force[j] = terms[j] = 0;
    for (let r = 0; r < rows.length; r++) {
      const amount = multiplier[rows[r]];
      if (amount === 0) continue;
      for (let p = start[rows[r]], end = start[rows[r] + 1]; p < end; p++) {
        force[column[p]] += amount * value[p];
        terms[column[p]] += Math.abs(amount * value[p]);
      }
    }
    let drift = 0;
    for (let j = from; j < to; j++) {
      const error = Math.abs(v[j] - force[j] * give[j] - u[j]);
      const size = Math.abs(v[j]) + Math.abs(x[j]) + terms[j] * give[j];
      if (!(error <= drift * size)) drift = Math.max(drift, error / size);
    }
    return drift;
  }

  private isOutsized({ from, to }: Block): boolean {
    const { give, metric, v, x } = this.state;
    const { terms } = this.scratch;
    let [force, size] = [0, 0];
    for (let j = from; j < to; j++) {
      force = Math.max(force, terms[j] * terms[j] * give[j]);
      size = Math.max(size, (v[j] * v[j] + x[j] * x[j]) * metric[j]);
    }
    return force > OUTSIZED ** 2 * size;
  }

  /** Says whether the binding rows are dependent. */
  private factorBinding(block: Block): boolean {
    const { face } = this.solver;
    face.begin(block.rows.length <= LARGE);
    face.count = 0;
    for (const row of block.rows) if (this.state.binds(row)) face.rows[face.count++] = row;
    face.factor(block);
    return face.isDeficient;
  }
}
