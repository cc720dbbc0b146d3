import { axpy, dot, norm } from '@kyfan/numerics';

/** A column is left out when less than this part of it is new. */
const DEPENDENT = 1e-9;

/**
 * The weights γ that minimize ‖target + Σ γₖ columnₖ‖, by modified Gram–Schmidt in place. A column that depends on
 * earlier ones gets weight 0, so with the newest first, old evidence yields to new. It runs every round, and
 * ml-matrix's QR is slower (the `dense` benchmark), and can neither drop columns in order nor reuse their memory.
 */
export function leastSquares(columns: Float64Array[], target: Float64Array): Float64Array {
  const count = columns.length;
  const vectors = [...columns, target];
  const before = columns.map(norm);
  // Row k of the triangular factor, with the target as its last column. A column that is left out has none.
  const rows = columns.map((column, k) => {
    const after = norm(column);
    if (!(after > DEPENDENT * before[k])) return undefined;
    for (let j = 0; j < column.length; j++) column[j] /= after;
    const row = new Float64Array(count + 1);
    row[k] = after;
    let next = k + 1;
    for (; next + 4 <= vectors.length; next += 4) removeFromFour(column, vectors, next, row);
    for (; next <= count; next++) axpy(-(row[next] = dot(column, vectors[next])), column, vectors[next]);
    return row;
  });
  const weights = new Float64Array(count);
  for (let k = count - 1; k >= 0; k--) {
    const row = rows[k];
    if (!row) continue;
    let sum = -row[count];
    for (let later = count - 1; later > k; later--) if (rows[later]) sum -= row[later] * weights[later];
    weights[k] = sum / row[k];
  }
  return weights;
}

/** Takes their parts along the unit vector q out of four vectors. One sum waits on each addition, and four overlap. */
function removeFromFour(q: Float64Array, vectors: Float64Array[], first: number, parts: Float64Array): void {
  const a = vectors[first];
  const b = vectors[first + 1];
  const c = vectors[first + 2];
  const d = vectors[first + 3];
  let [ofA, ofB, ofC, ofD] = [0, 0, 0, 0];
  for (let j = 0; j < q.length; j++) {
    const entry = q[j];
    ofA += entry * a[j];
    ofB += entry * b[j];
    ofC += entry * c[j];
    ofD += entry * d[j];
  }
  for (let j = 0; j < q.length; j++) {
    const entry = q[j];
    a[j] -= ofA * entry;
    b[j] -= ofB * entry;
    c[j] -= ofC * entry;
    d[j] -= ofD * entry;
  }
  parts[first] = ofA;
  parts[first + 1] = ofB;
  parts[first + 2] = ofC;
  parts[first + 3] = ofD;
}
