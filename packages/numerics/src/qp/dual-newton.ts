import type { Scope } from '../sets/box';
import { CANCELLED, type Combination } from './combination';
import type { DualState, Level } from './dual-state';
import { EmptySet } from '../sets/empty-set';
import { Face } from './face';
import { climb, type Ray } from './line-search';
import { boundRounding } from '../sets/row';

/** A residual this small beside its terms is rounding. */
const ROUNDING = 2 * Number.EPSILON;
/** Rows that contradict each other by this little are taken to agree: their data were rounded too. */
const FORGIVEN = 1e-12;

/**
 * Maximizes the dual over the multipliers of some rows, while inner solvers keep it maximal over theirs.
 *
 * The dual is concave and piecewise quadratic. As in Goldfarb and Idnani's method, violated rows join a working set
 * once it is solved, and leave when their multiplier reaches 0. Newton steps may cross any number of the box's faces.
 * Where the working rows are dependent the dual has a linear direction: that ends at a kink, or proves the set empty.
 */
export class DualNewton implements Ray {
  readonly face: Face;
  private tolerance = ROUNDING;
  /** Rows that the working ones imply at the present point. */
  private readonly implied: number[] = [];
  /** The multiplier that the step under way takes to 0, and the step length at which it does. */
  private leaving = -1;
  private limit = Infinity;

  constructor(
    private readonly state: DualState,
    private readonly level: Level,
    scope: Scope,
    rows: number[],
    private readonly inner: DualNewton[] = [],
  ) {
    const faces = inner.map((solver) => solver.face);
    this.face = new Face(state, level, scope, rows, faces);
  }

  /** Needs x = P(u), and keeps it so. Throws `EmptySet` with the rows in conflict. */
  solve(): void {
    const { state, face } = this;
    let negative = false;
    for (const row of face.ownRows) {
      if (!(state.z[row] < 0) || state.row(row).equality) continue;
      state.setMultiplier(row, 0);
      negative = true;
    }
    if (negative) state.box.project(face.scope, state.z, state.x, state.metric, state.blur);
    for (const solver of this.inner) solver.solve();
    face.followMultipliers();
    for (const row of face.rows) state.measure(row);
    this.tolerance = ROUNDING;
    this.implied.length = 0;

    for (let steps = 500 + 100 * face.ownRows.length; steps > 0 && !state.failed;) {
      const implied = this.implied.length;
      let worst = 0;
      for (const row of face.rows) worst = Math.max(worst, Math.abs(state.residual[row]) / state.scale[row]);
      if (!(worst > this.tolerance) && !this.admitViolated()) return;
      const dependence = face.factor();
      if (dependence) this.resolve(dependence);
      else this.newtonStep();
      if (this.implied.length > implied) continue;
      steps--;
      // Steps that only chase rounding must come to an end.
      if (worst > this.tolerance && worst < 16 * this.tolerance)
        this.tolerance = Math.min(1.5 * this.tolerance, FORGIVEN);
    }
    state.failed = true;
  }

  slopeAt(step: number): number {
    this.move(step);
    this.settle();
    return this.slope();
  }

  advance(): void {
    const { columns } = this.face;
    const { z } = this.state;
    const { saved } = this.level;
    for (let k = 0; k < columns.length; k++) saved[columns[k]] = z[columns[k]];
  }

  /** Adds the most violated row, and with it those that have no coordinate in common. */
  private admitViolated(): boolean {
    const { state, face } = this;
    const violation = (row: number): number =>
      (state.binds(row) ? Math.abs(state.residual[row]) : state.residual[row]) / state.scale[row];
    let violated: number[] | undefined;
    for (const row of face.ownRows) {
      if (state.working[row]) continue;
      state.measure(row);
      if (violation(row) > this.tolerance && !this.implied.includes(row)) (violated ??= []).push(row);
    }
    if (!violated) return false;
    violated.sort((a, b) => violation(b) - violation(a));
    const taken = this.level.motion;
    for (const column of face.columns) taken[column] = 0;
    for (const row of violated) {
      const { index } = state.row(row);
      let k = 0;
      while (k < index.length && !taken[index[k]]) k++;
      if (k < index.length) continue;
      for (k = 0; k < index.length; k++) taken[index[k]] = 1;
      face.add(row);
    }
    return true;
  }

  private newtonStep(): void {
    const { face } = this;
    const { direction } = this.level;
    face.solve((combination) => this.excess(combination), direction);
    this.limit = 1;
    this.leaving = -1;
    for (const row of face.rows) this.keepSign(row);
    if (this.limit > 0) {
      this.advance();
      const { limit } = this;
      const rising = this.slope();
      const slope = this.slopeAt(limit);
      if (rising > 0 && slope < -1e-6 * rising) {
        this.leaving = -1;
        climb(this, limit, rising, slope);
      }
      this.recallImplied();
    }
    if (this.leaving >= 0) face.remove(this.leaving);
  }

  /**
   * The dual's slope along the direction, raised by twice its rounding. A search for its zero thus ends just beyond
   * the top, and gets past a kink even where the rise before it is too small to see.
   */
  private slope(): number {
    const { residual, scale } = this.state;
    const { direction } = this.level;
    let slope = 0;
    let noise = 0;
    for (const row of this.face.rows) {
      slope += direction[row] * residual[row];
      noise += Math.abs(direction[row]) * scale[row] * this.tolerance;
    }
    slope += 2 * noise;
    return Math.abs(slope) > noise ? slope : 0;
  }

  /** The residual of a combination of rows, without the parts that are rounding. */
  private excess({ index, value, split, length }: Combination): number {
    const { residual, scale } = this.state;
    let sum = 0;
    let noise = 0;
    for (let k = split; k < length; k++) {
      const rounding = this.tolerance * scale[index[k]];
      if (!(Math.abs(residual[index[k]]) > rounding)) continue;
      sum += value[k] * residual[index[k]];
      noise += Math.abs(value[k]) * rounding;
    }
    return Math.abs(sum) > noise ? sum : 0;
  }

  /** Deals with a combination of the working rows that is constant on the face. */
  private resolve(dependence: Combination): void {
    const { state, face } = this;
    const { index, value, magnitude, split, length } = dependence;
    let contradiction = 0;
    let scale = 0;
    let noise = 0;
    let loosest = face.rows[face.rank];
    let loosestScale = 16 * state.scale[loosest];
    for (let k = split; k < length; k++) {
      const term = Math.abs(value[k]) * state.scale[index[k]];
      contradiction += value[k] * state.residual[index[k]];
      scale += term;
      noise += CANCELLED * magnitude[k] * Math.abs(state.residual[index[k]]);
      if (term > loosestScale && face.rows.includes(index[k])) [loosest, loosestScale] = [index[k], term];
    }
    if (Math.abs(contradiction) > noise + 2 * this.tolerance * scale) {
      if (this.slide(dependence, Math.sign(contradiction))) return;
      for (let k = split; k < length; k++) noise += Math.abs(value[k]) * boundRounding(state.row(index[k]), state.box);
      if (Math.abs(contradiction) > noise + FORGIVEN * scale) {
        throw new EmptySet(index.slice(split, length).map((row) => state.row(row).source));
      }
    }
    // The row that the others determine most accurately can go.
    face.remove(loosest);
    this.implied.push(loosest);
  }

  /** Follows a dependence, which leaves x in place, until a bound lets go or a multiplier is 0. False if neither happens. */
  private slide(dependence: Combination, sign: number): boolean {
    const { state, face } = this;
    const { z, x, give, box } = state;
    const { direction } = this.level;
    const { index, split, length } = dependence;
    for (const column of face.columns) direction[column] = 0;
    dependence.addTo(direction, sign);
    this.limit = Infinity;
    this.leaving = -1;
    for (let k = split; k < length; k++) this.keepSign(index[k]);
    let released = -1;
    for (let k = 0; k < split; k++) {
      const j = index[k];
      const step = (z[j] - x[j]) / (direction[j] * give[j]);
      const inward = z[j] > x[j] === direction[j] > 0;
      if (inward && step < this.limit && box.lower[j] < box.upper[j])
        [released, this.limit, this.leaving] = [j, step, -1];
    }
    if (this.limit === Infinity) return false;
    this.advance();
    this.move(this.limit);
    if (released >= 0) z[released] = x[released];
    this.settle();
    if (this.limit > 0) this.recallImplied();
    if (face.rows.includes(this.leaving)) face.remove(this.leaving);
    return true;
  }

  /** On a new face they may be independent. Left out, they and the others would be solved in turn, without end. */
  private recallImplied(): void {
    for (const row of this.implied) {
      if (!this.state.binds(row)) continue;
      this.face.add(row);
      this.state.measure(row);
    }
    this.implied.length = 0;
  }

  /** Shortens the step so that an inequality's multiplier stays non-negative. */
  private keepSign(row: number): void {
    const rate = this.level.direction[row];
    if (!(rate < 0) || this.state.row(row).equality) return;
    const step = this.state.z[row] / -rate;
    if (step <= this.limit) [this.leaving, this.limit] = [row, step];
  }

  private move(step: number): void {
    const { z, give, peak, n } = this.state;
    const { saved, direction } = this.level;
    const { columns } = this.face;
    for (let k = 0; k < columns.length; k++) {
      const j = columns[k];
      const moved = saved[j] + step * direction[j] * (j < n ? -give[j] : 1);
      z[j] = Math.abs(moved) < 2 * ROUNDING * Math.abs(saved[j]) ? 0 : moved;
      const extent = Math.abs(saved[j]) + Math.abs(moved);
      if (extent > peak[j]) peak[j] = extent;
    }
    // A multiplier that ties with the leaving one may be rounded to just below 0.
    for (const row of this.face.rows) if (z[row] < 0 && !this.state.row(row).equality) z[row] = 0;
    if (this.leaving >= 0) z[this.leaving] = 0;
  }

  /** Brings x, the inner multipliers and the working residuals up to date with u. */
  private settle(): void {
    const { state, face } = this;
    state.box.project(face.scope, state.z, state.x, state.metric, state.blur);
    for (const solver of this.inner) solver.solve();
    for (const row of face.rows) state.measure(row);
  }
}
