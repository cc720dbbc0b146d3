import { LANES } from '../portable';
import { engineFor } from '../qp/engine';
import { norm } from './vectors';

/** A column is left out when less than this part of it is new. */
const DEPENDENT = 1e-9;

/** A few vectors side by side in the engine's memory, where one pass serves them all. */
class Panel {
  private readonly entries: Float64Array;
  private readonly unit: Float64Array;
  private readonly parts: Float64Array;
  private readonly orthogonalize: (length: number) => void;

  constructor(readonly capacity: number) {
    const { solver, view } = engineFor(LANES * capacity);
    const arrays = [LANES * capacity, capacity, LANES].map((length) => solver.newNumbers(length));
    [this.entries, this.unit, this.parts] = arrays.map((array) => view(Float64Array, array));
    this.orthogonalize = (length) => solver.orthogonalize(arrays[0], arrays[1], length, arrays[2]);
  }

  put(lane: number, vector: Float64Array): void {
    const { entries } = this;
    for (let j = 0, at = lane; j < vector.length; j++, at += LANES) entries[at] = vector[j];
  }

  get(lane: number, vector: Float64Array): void {
    const { entries } = this;
    for (let j = 0, at = lane; j < vector.length; j++, at += LANES) vector[j] = entries[at];
  }

  /** Takes from each vector its part along a unit vector, and gives the sizes of those parts. */
  remove(unit: Float64Array): Float64Array {
    this.unit.set(unit);
    this.orthogonalize(unit.length);
    return this.parts;
  }
}

let panel: Panel | undefined;

/**
 * The weights γ that minimize ‖target + Σ γₖ columnₖ‖, by modified Gram–Schmidt in place: `target` becomes that sum. A
 * column that depends on earlier ones gets weight 0, so with the newest first, old evidence yields to new. It runs every
 * round, and ml-matrix's QR is slower (the `dense` benchmark), and can neither drop columns in order nor reuse their memory.
 */
export function leastSquares(columns: Float64Array[], target: Float64Array): Float64Array {
  const count = columns.length;
  const vectors = [...columns, target];
  const above = vectors.map((_, k) => new Float64Array(k));
  const diagonal = new Float64Array(count);
  if (!panel || panel.capacity < target.length) panel = new Panel(target.length);
  for (let first = 0; first <= count; first += LANES) {
    const end = Math.min(first + LANES, count + 1);
    for (let k = first; k < end; k++) panel.put(k - first, vectors[k]);
    for (let i = 0; i < Math.min(end, count); i++) {
      if (i >= first) diagonal[i] = normalize(panel, i - first, columns[i]);
      if (!diagonal[i] || i === end - 1) continue;
      const parts = panel.remove(columns[i]);
      for (let k = Math.max(first, i + 1); k < end; k++) above[k][i] = parts[k - first];
    }
  }
  panel.get(count % LANES, target);
  const weights = above[count].map((part, k) => (diagonal[k] ? -part : 0));
  for (let k = count - 1; k >= 0; k--) {
    if (!diagonal[k]) continue;
    weights[k] /= diagonal[k];
    for (let i = 0; i < k; i++) weights[i] -= above[k][i] * weights[k];
  }
  return weights;
}

/** Replaces a column by what is left of it in the panel, scaled to length 1. Gives the length, or 0 if too little is left. */
function normalize(panel: Panel, lane: number, column: Float64Array): number {
  const before = norm(column);
  panel.get(lane, column);
  const after = norm(column);
  if (!(after > DEPENDENT * before)) return 0;
  for (let j = 0; j < column.length; j++) column[j] /= after;
  return after;
}
