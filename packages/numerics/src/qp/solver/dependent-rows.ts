import { CANCELLED, Scatter } from '../../sparse/scatter';
import type { Combination } from './combination';
import { type Direction, moved } from './direction';
import type { DualState } from './dual-state';
import type { LineSearch } from './line-search';
import { FORGIVEN, type WorkingSet } from './working-set';

/** A proof of emptiness is checked against the rows themselves, to this accuracy. */
const PROOF = 1e-9;

/** Along a combination of rows that is constant on the face, the dual is linear. */
export enum Slide {
  /** The rows agree. */
  level,
  /** It rose until a bound let go or a multiplier came to 0, and the point is now at its top. */
  moved,
  /** No point meets those rows (Farkas). */
  unbounded,
  /** It seems so, but rounding has spoilt the combination. */
  doubtful,
}

export class DependentRows {
  private readonly sum: Scatter;

  constructor(
    private readonly state: DualState,
    private readonly working: WorkingSet,
    private readonly direction: Direction,
    private readonly search: LineSearch,
  ) {
    this.sum = new Scatter(state.n);
  }

  slide(dependence: Combination): Slide {
    const state = this.state;
    const direction = this.direction;
    const search = this.search;
    const rows = dependence.weights.index;
    const weights = dependence.weights.value;
    const index = dependence.entries.index;
    const value = dependence.entries.value;
    let contradiction: number = 0;
    let noise: number = 0;
    let terms: number = 0;
    for (let k = 0; k < rows.length; k++) {
      this.working.measureRow(rows[k]);
      contradiction += weights[k] * state.residual[rows[k]];
      noise += CANCELLED * dependence.weights.magnitude[k] * Math.abs(state.residual[rows[k]]);
      terms += Math.abs(weights[k]) * state.scale[rows[k]];
    }
    const rising = Math.abs(contradiction);
    const level = noise + 2 * this.working.tolerance * terms;
    if (!(rising > level)) return Slide.level;
    const sign = Math.sign(contradiction);
    let limit: number = Infinity;
    for (let k = 0; k < rows.length; k++) {
      direction.dMultiplier[rows[k]] = sign * weights[k];
      limit = Math.min(limit, direction.reach(rows[k]));
    }
    search.begin();
    for (let k = 0; k < index.length; k++) search.add(index[k], -sign * value[k] * state.give[index[k]], limit);
    const step = search.top(rising, level, limit);
    if (limit === Infinity && search.slope > 0) {
      const forgiven = noise + FORGIVEN * (terms + rising) + this.boundsRounding(dependence);
      if (search.slope > forgiven) return this.isGenuine(dependence) ? Slide.unbounded : Slide.doubtful;
      if (step === 0) return Slide.level;
    }
    for (let k = 0; k < rows.length; k++) direction.moveMultiplier(rows[k], step);
    for (let k = 0; k < index.length; k++) {
      state.u[index[k]] = moved(state.u[index[k]], -step * sign * value[k] * state.give[index[k]]);
    }
    search.land(step);
    for (let k = 0; k < index.length; k++) state.clip(index[k]);
    return Slide.moved;
  }

  private boundsRounding(dependence: Combination): number {
    const weights = dependence.weights;
    let sum: number = 0;
    for (let k = 0; k < weights.index.length; k++) {
      sum += Math.abs(weights.value[k]) * this.state.boundRounding(weights.index[k]);
    }
    return sum;
  }

  /** Whether the weighted rows do add up to the entries. */
  private isGenuine(dependence: Combination): boolean {
    const weights = dependence.weights;
    const entries = dependence.entries;
    this.sum.clear();
    for (let k = 0; k < weights.index.length; k++) this.state.addRow(weights.index[k], weights.value[k], this.sum);
    for (let k = 0; k < entries.index.length; k++) this.sum.add(entries.index[k], -entries.value[k]);
    return this.sum.isWithin(PROOF);
  }
}
