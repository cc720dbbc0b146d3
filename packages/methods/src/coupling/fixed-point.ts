import { axpy, leastSquares, norm } from '@kyfan/numerics';
import { Singular } from '../stopping/stop';

const MEMORY = 12;
const MOST_EVALUATIONS = 300;
/** An inner solve ends when its error is this small a part of the prediction's distance from x. */
const INNER_ACCURACY = 1e-5;

/** Writes T(s) − s to `move`, and gives the distances that say when to stop, all in one norm. */
export type InnerMap = (
  s: Float64Array,
  move: Float64Array,
) => Promise<{ error: number; distance: number; size: number }>;

interface Evaluation {
  s: Float64Array;
  move: Float64Array;
  error: number;
}

/**
 * Iterates an averaged map to its fixed point, for the inner rounds of `exact` coupling and of (3.2). An Anderson
 * trial is kept when it lowers the error; otherwise the plain step is taken, which never raises it. `scale` weighs
 * the entries. The map's last call was at the answer. False if that is not accurate.
 */
export async function fixedPoint(map: InnerMap, start: Float64Array, scale: Float64Array): Promise<boolean> {
  // The point to go on from stands first.
  const kept: Evaluation[] = [];
  let [s, isTrial, idle] = [start, false, 0];
  for (let evaluations = 0; evaluations < MOST_EVALUATIONS; evaluations++) {
    const move = new Float64Array(s.length);
    const { error, distance, size } = await map(s, move).catch((fault: unknown) => {
      if (isTrial && fault instanceof Singular) return { error: Infinity, distance: 0, size: 0 };
      throw fault;
    });
    if (error <= INNER_ACCURACY * distance + 8 * Number.EPSILON * size) return true;
    const improved = !kept.length || error < kept[0].error;
    if (!improved && !isTrial && ++idle > 3) return error <= 1e-2 * distance + 1e-13 * size;
    const failed: boolean = isTrial && !improved;
    if (error < Infinity) kept.splice(failed ? 1 : 0, 0, { s, move, error });
    kept.length = Math.min(kept.length, MEMORY + 1, s.length + 1);
    isTrial = !failed && kept.length > 1;
    s = extrapolated(isTrial ? kept : [kept[0]], scale);
  }
  return false;
}

function extrapolated(kept: Evaluation[], scale: Float64Array): Float64Array {
  const [newest, ...older] = kept;
  const target = newest.move.map((v, j) => v * scale[j]);
  const columns = older.map(({ move }) => move.map((v, j) => v * scale[j] - target[j]));
  const flat = 1e-10 * norm(target);
  for (const column of columns) if (norm(column) < flat) column.fill(0);
  const plain = newest.s.map((v, j) => v + newest.move[j]);
  const next = plain.slice();
  leastSquares(columns, target).forEach((weight, k) => {
    axpy(
      weight,
      older[k].s.map((v, j) => v + older[k].move[j] - plain[j]),
      next,
    );
  });
  return next;
}
