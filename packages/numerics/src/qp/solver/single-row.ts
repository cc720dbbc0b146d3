import type { int } from '../../portable';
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
export function solveSingleRow(state: DualState, row: int, isNear: boolean): boolean {
  const u = state.u;
  let change: number = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const isAssumed = isNear && step === 0;
    let curvature: number = 0;
    let greatest: number = 0;
    for (let p = state.start[row], end = state.start[row + 1]; p < end; p++) {
      const j = state.column[p];
      const value = state.value[p];
      if (change !== 0) u[j] = moved(u[j], -change * value * state.give[j]);
      if (!isAssumed) state.clip(j);
      else if (state.freeIfInside(j)) state.x[j] = u[j];
      const share = value * value * state.give[j];
      curvature += share * state.free[j];
      if (share > greatest) greatest = share;
    }
    if (state.bound[row] === Infinity) {
      if (isAssumed) continue;
      return true;
    }
    state.measure(row);
    const residual = state.residual[row];
    const holds = (state.binds(row) ? Math.abs(residual) : residual) <= ROUNDING * state.scale[row];
    const isSafe = LONGEST * curvature > greatest;
    if (!isAssumed && (holds || !isSafe)) return holds;
    change = holds || !isSafe ? 0 : residual / curvature;
    if (!state.equality[row]) change = Math.max(change, -state.multiplier[row]);
    if (step < MOST_STEPS - 1) state.multiplier[row] += change;
  }
  return false;
}
