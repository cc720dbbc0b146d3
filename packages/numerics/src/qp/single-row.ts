import { moved } from './direction';
import type { DualState } from './dual-state';
import { ROUNDING } from './working-set';

const MOST_STEPS = 8;
/** A step that moves a held coordinate's u this much further than the free ones' might round it away. */
const LONGEST = 1e3;

/**
 * Newton's method for a block of one row, with nothing to factor and no line search. Games have such blocks by the
 * thousand: a budget for each player, or a cap on each market. If `isNear`, the first step stays on the face of the point
 * in x. False if that does not settle it, and then the multiplier and u are a start for the general method.
 */
export function solveSingleRow(state: DualState, row: number, isNear: boolean): boolean {
  const { column, value, give, lower, upper, u, x, free, multiplier, residual } = state;
  const [first, end] = [state.start[row], state.start[row + 1]];
  let change = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    let [curvature, greatest] = [0, 0];
    for (let p = first; p < end; p++) {
      const j = column[p];
      if (change !== 0) u[j] = moved(u[j], -change * value[p] * give[j]);
      if (step > 0 || !isNear) state.clip(j);
      else if ((free[j] = +(x[j] > lower[j]) & +(x[j] < upper[j]))) x[j] = u[j];
      const share = value[p] * value[p] * give[j];
      curvature += share * free[j];
      if (share > greatest) greatest = share;
    }
    if (state.bound[row] === Infinity) {
      if (isNear && step === 0) continue;
      return true;
    }
    state.measure(row);
    const excess = state.binds(row) ? Math.abs(residual[row]) : residual[row];
    const holds = excess <= ROUNDING * state.scale[row];
    const isSafe = LONGEST * curvature > greatest;
    if ((step > 0 || !isNear) && (holds || !isSafe)) return holds;
    change = holds || !isSafe ? 0 : residual[row] / curvature;
    if (!state.equality[row]) change = Math.max(change, -multiplier[row]);
    if (step === MOST_STEPS - 1) break;
    multiplier[row] += change;
  }
  return false;
}
