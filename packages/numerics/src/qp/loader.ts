import type { Box } from '../sets/box';
import { EmptySet } from '../sets/empty-set';
import type { Row } from '../sets/row';
import type { DualState } from './dual-state';
import type { Layout } from './layout';

/** Copies the numbers of a projection into the solver's coordinates and rows. */
export class Loader {
  /** The coefficients that each restriction's row was last copied from. */
  private readonly loaded: (ArrayLike<number> | undefined)[] = [];

  /** `given` is the number of the caller's rows. Those of the simplices and the ties never change. */
  constructor(
    private readonly layout: Layout,
    private readonly state: DualState,
    given: number,
  ) {
    const { start, value, equality } = state;
    value.fill(1, start[given]);
    equality.fill(1, given);
    for (let i = layout.firstTie; i < equality.length; i++) value[start[i]] = -1;
  }

  /** Leaves `near` in x. False unless all is finite. */
  load(box: Box, rows: Row[], v: Float64Array, metric: Float64Array, near?: Float64Array): boolean {
    this.state.bound.fill(box.total, rows.length, this.layout.firstTie);
    return this.loadPoint(box, v, metric, near) && this.loadRows(rows);
  }

  private loadPoint(box: Box, point: Float64Array, weights: Float64Array, near?: Float64Array): boolean {
    const { source, share, primary } = this.layout;
    const { state } = this;
    const { lower, upper, v, x } = state;
    let check = 0;
    for (let j = 0; j < v.length; j++) {
      const at = source[j];
      lower[j] = primary[j] ? box.lower[at] : -Infinity;
      upper[j] = primary[j] ? box.upper[at] : Infinity;
      v[j] = at < 0 ? 0 : point[at];
      x[j] = at < 0 || !near ? 0 : near[at];
      if (at >= 0) check += 0 * v[j] + this.weigh(j, weights[at] * share[j]);
    }
    return check === 0;
  }

  /** A rank-one term is the equality a·x − s = target, whose slack s has the slope as its weight. */
  private loadRows(rows: Row[]): boolean {
    const { state, loaded } = this;
    const { start, column, value, bound, equality, multiplier } = state;
    let check = 0;
    multiplier.fill(0, rows.length);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const isIdle = row.slope === 0;
      if (row.bound === -Infinity && row.source >= 0) throw new EmptySet([row.source]);
      bound[i] = isIdle ? Infinity : row.bound;
      equality[i] = +(row.equality && !isIdle);
      if (equality[i] || bound[i] !== Infinity) check += 0 * bound[i];
      const isUsable = Number.isFinite(row.multiplier + bound[i]) && (row.equality || row.multiplier > 0);
      multiplier[i] = isUsable ? row.multiplier : 0;
      if (loaded[i] === row.value) continue;
      const first = start[i];
      for (let k = 0; k < row.value.length; k++) {
        const entry = isIdle ? 0 : row.value[k];
        if (value[first + k] !== entry) state.revision++;
        check += 0 * (value[first + k] = entry);
      }
      loaded[i] = row.source >= 0 && check === 0 ? row.value : undefined;
      if (row.source >= 0) continue;
      value[start[i + 1] - 1] = -1;
      check += this.weigh(column[start[i + 1] - 1], isIdle ? 1 : row.slope);
    }
    return check === 0;
  }

  /** Gives NaN unless the weight and its inverse are finite, and else 0. */
  private weigh(j: number, weight: number): number {
    const { state } = this;
    if (state.metric[j] !== weight) {
      state.metric[j] = weight;
      state.give[j] = 1 / weight;
      state.revision++;
    }
    return 0 * (weight + state.give[j]);
  }
}
