import { type int, poll } from '../../portable';
import type { Pattern } from '../../sparse/pattern';
import { DualNewton, Outcome } from './dual-newton';
import { DualState } from './dual-state';
import { Layout } from './layout';
import { Restarts } from './restarts';

/** The vectors that go by the caller's coordinates, which stand one after another in `Program.points`. */
export enum Part {
  lower,
  upper,
  metric,
  /** The point to project. In a derivative, how it moves and then how the result does. */
  point,
  /** A point near the result, and then the result. */
  near,
  count,
}

/**
 * The projections onto boxes cut by rows of one pattern. The caller writes the numbers to `points`, and the rows to
 * `state`. Coordinates that no row reads are left to the caller.
 */
export class Program {
  readonly points: Float64Array;
  readonly state: DualState;
  readonly dMultiplier: Float64Array;
  readonly newton: DualNewton;
  private readonly layout: Layout;
  private readonly restarts: Restarts;
  /** Whether the face of the last projection is factored. */
  private isFactored: boolean = false;
  private readonly dv: Float64Array;
  private readonly du: Float64Array;
  private readonly excess: Float64Array;

  /** The arguments are those of `Layout`. */
  constructor(
    rows: Pattern,
    private readonly size: int,
    coupling: Uint8Array,
  ) {
    const layout = new Layout(rows, size, coupling);
    const state = new DualState(layout.matrix, layout.source.length);
    const newton = new DualNewton(state);
    for (let tie = rows.lists; tie < state.m; tie++) {
      state.value[state.start[tie]] = -1;
      state.value[state.start[tie] + 1] = 1;
      state.equality[tie] = 1;
    }
    this.layout = layout;
    this.state = state;
    this.newton = newton;
    this.restarts = new Restarts(state, newton);
    this.points = new Float64Array(Part.count * size);
    this.dv = new Float64Array(state.n);
    this.du = new Float64Array(state.n);
    this.excess = new Float64Array(state.m);
    this.dMultiplier = new Float64Array(state.m);
  }

  project(isNear: boolean, accuracy: number, anyPoint: boolean, mayGiveUp: boolean): Outcome {
    const layout = this.layout;
    this.newton.wasHard = false;
    this.isFactored = false;
    this.state.accuracy = accuracy;
    this.state.anyPoint = anyPoint;
    this.state.mayGiveUp = mayGiveUp;
    if (!this.load(isNear)) return Outcome.overflow;
    for (let k = 0; k < layout.blocks.length; k++) {
      if ((k & 63) === 63) poll();
      const outcome = this.restarts.solve(layout.blocks[k], isNear);
      if (outcome !== Outcome.solved) return outcome;
    }
    for (let j = 0; j < this.state.n; j++) {
      if (layout.primary[j]) this.points[this.at(Part.near, j)] = this.state.x[j];
    }
    return Outcome.solved;
  }

  /** The derivative of the last projection, on its face. */
  derive(): void {
    const state = this.state;
    const face = this.newton.face;
    const dv = this.dv;
    if (!this.isFactored && this.newton.factorBinding(this.layout.whole)) face.verify();
    this.isFactored = true;
    for (let j = 0; j < state.n; j++) dv[j] = this.points[this.at(Part.point, j)];
    for (let k = 0; k < face.count; k++) this.excess[face.rows[k]] = state.rate(face.rows[k], dv);
    face.solve(this.excess, null, this.dMultiplier.fill(0), this.du.fill(0));
    for (let j = 0; j < state.n; j++) {
      if (this.layout.primary[j]) this.points[this.at(Part.point, j)] = (dv[j] + this.du[j]) * state.free[j];
    }
  }

  /** Where the solver's coordinate j stands in `points`. */
  private at(part: Part, j: int): int {
    return part * this.size + this.layout.source[j];
  }

  /** False unless all is finite. */
  private load(isNear: boolean): boolean {
    const state = this.state;
    const points = this.points;
    let check: number = 0;
    for (let j = 0; j < state.n; j++) {
      const isPrimary = this.layout.primary[j] === 1;
      const weight = points[this.at(Part.metric, j)] * this.layout.share[j];
      state.lower[j] = isPrimary ? points[this.at(Part.lower, j)] : -Infinity;
      state.upper[j] = isPrimary ? points[this.at(Part.upper, j)] : Infinity;
      state.v[j] = points[this.at(Part.point, j)];
      state.x[j] = isNear ? points[this.at(Part.near, j)] : 0;
      state.near[j] = state.x[j];
      if (state.metric[j] !== weight) {
        state.metric[j] = weight;
        state.give[j] = 1 / weight;
        state.revision++;
      }
      check += 0 * state.v[j] + 0 * (weight + state.give[j]);
    }
    for (let i = 0; i < state.m; i++) {
      const bound = state.bound[i];
      const guess = state.multiplier[i];
      if (state.equality[i] || bound !== Infinity) check += 0 * bound;
      const isUsable = Number.isFinite(guess + bound) && (state.equality[i] === 1 || guess > 0);
      if (!isUsable) state.multiplier[i] = 0;
    }
    return check === 0;
  }
}
