import { boundRounding } from '../sets/row';
import { CANCELLED, Scatter } from '../sparse/scatter';
import type { Combination } from './combination';
import { type Direction, moved } from './direction';
import type { DualState } from './dual-state';
import type { LineSearch } from './line-search';
import { FORGIVEN, type WorkingSet } from './working-set';

/** A proof of emptiness is checked against the rows themselves, to this accuracy. */
const PROOF = 1e-9;

/**
 * Along a combination of rows that is constant on the face, the dual is linear. It is `level` if the rows agree. Else it
 * rises until a bound lets go or a multiplier comes to 0, and the point is `moved` to its top. If it is `unbounded`, no
 * point meets those rows (Farkas). It is `doubtful` if it seems so, but rounding has spoilt the combination.
 */
export type Slide = 'level' | 'moved' | 'unbounded' | 'doubtful';

export class DependentRows {
  constructor(
    private readonly state: DualState,
    private readonly working: WorkingSet,
    private readonly direction: Direction,
    private readonly search: LineSearch,
  ) {}

  slide(dependence: Combination): Slide {
    const { state, working, direction, search } = this;
    const { index: rows, value: weights, magnitude } = dependence.weights;
    const { index, value } = dependence.entries;
    const { u, give, residual, scale } = state;
    let [contradiction, noise, terms] = [0, 0, 0];
    for (let k = 0; k < rows.length; k++) {
      working.measureRow(rows[k]);
      contradiction += weights[k] * residual[rows[k]];
      noise += CANCELLED * magnitude[k] * Math.abs(residual[rows[k]]);
      terms += Math.abs(weights[k]) * scale[rows[k]];
    }
    const rising = Math.abs(contradiction);
    const level = noise + 2 * working.tolerance * terms;
    if (!(rising > level)) return 'level';
    const sign = Math.sign(contradiction);
    for (let k = 0; k < rows.length; k++) direction.dMultiplier[rows[k]] = sign * weights[k];
    const limit = direction.limit(rows);
    search.begin();
    for (let k = 0; k < index.length; k++) search.add(index[k], -sign * value[k] * give[index[k]], limit);
    const step = search.top(rising, level, limit);
    if (limit === Infinity && search.slope > 0) {
      const forgiven = noise + FORGIVEN * (terms + rising) + this.boundsRounding(dependence);
      if (search.slope > forgiven) return this.isGenuine(dependence) ? 'unbounded' : 'doubtful';
      if (step === 0) return 'level';
    }
    direction.moveMultipliers(rows, step);
    for (let k = 0; k < index.length; k++) u[index[k]] = moved(u[index[k]], -step * sign * value[k] * give[index[k]]);
    search.land(step);
    for (const j of index) state.clip(j);
    return 'moved';
  }

  private boundsRounding({ weights }: Combination): number {
    const { start, column, value } = this.state;
    return weights.index.reduce((sum, row, k) => {
      const [from, to] = [start[row], start[row + 1]];
      const entries = { index: column.subarray(from, to), value: value.subarray(from, to) };
      return sum + Math.abs(weights.value[k]) * boundRounding(entries, this.state);
    }, 0);
  }

  /** Whether the weighted rows do add up to the entries. */
  private isGenuine({ weights, entries }: Combination): boolean {
    const { start, column, value, x } = this.state;
    const sum = new Scatter(x.length);
    weights.index.forEach((row, k) => {
      for (let p = start[row]; p < start[row + 1]; p++) sum.add(column[p], weights.value[k] * value[p]);
    });
    entries.index.forEach((j, k) => sum.add(j, -entries.value[k]));
    const left = sum.gather();
    return left.value.every((entry, k) => Math.abs(entry) <= PROOF * left.magnitude[k]);
  }
}
