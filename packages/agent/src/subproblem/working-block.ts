import { convexSet, type ConvexSet, type LinearMap, widenedSupport } from '@kyfan/numerics';

/** A new block takes this many spare rows for each that is needed, so that it lasts. */
const SPARE = 0.1;

/** Some rows and columns of a cost's matrix, and the simplex of those rows. A quarter of a large one fits in a cache. */
export interface WorkingBlock {
  rows: Int32Array;
  columns: Int32Array;
  map: LinearMap;
  simplex: ConvexSet;
}

const latest = new WeakMap<LinearMap, WorkingBlock>();

/**
 * A block with all the rows and columns whose entry in the lists is not 0. Its spare rows are those of the least `slope`.
 * What else it holds depends on earlier calls, so no result may depend on that.
 */
export function workingBlock(
  whole: LinearMap,
  rows: Float64Array,
  columns: Float64Array,
  slope: Float64Array,
): WorkingBlock {
  const kept = latest.get(whole);
  if (kept && holds(kept.rows, rows) && holds(kept.columns, columns)) return kept;
  const widened = widenedSupport(rows, slope, SPARE);
  const taken = Int32Array.from(rows.keys()).filter((j) => rows[j] !== 0 || widened[j] === 1);
  const read = Int32Array.from(columns.keys()).filter((k) => columns[k] !== 0);
  const size = taken.length;
  const [lower, upper] = [new Float64Array(size), new Float64Array(size).fill(1)];
  const simplex = convexSet({ lower, upper, simplices: [{ start: 0, size }], restrictions: [] });
  const block = { rows: taken, columns: read, map: whole.block(taken, read), simplex };
  latest.set(whole, block);
  return block;
}

function holds(positions: Int32Array, needed: Float64Array): boolean {
  for (let j = 0, k = 0; j < needed.length; j++) {
    const isHeld = k < positions.length && positions[k] === j;
    if (!isHeld && needed[j] !== 0) return false;
    k += +isHeld;
  }
  return true;
}
