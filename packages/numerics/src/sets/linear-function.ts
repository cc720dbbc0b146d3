import type { SmoothFunction, SparseVector } from './convex-set';

/** row·x + constant. It keeps a typed array of the row as it is. */
export function linearFunction(row: SparseVector, constant: number): SmoothFunction {
  const index = row.index instanceof Int32Array ? row.index : new Int32Array(row.index);
  const gradient = row.value instanceof Float64Array ? row.value : new Float64Array(row.value);
  return {
    index,
    linear: true,
    value: (x) => typedDot(index, gradient, x) + constant,
    gradient: () => gradient,
    hessian: () => ({ diagonal: new Float64Array(index.length) }),
  };
}

/** A loop over arguments is twice as fast as one over a closure's variables, and this one meets typed arrays alone. */
function typedDot(index: Int32Array, value: Float64Array, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * x[index[k]];
  return sum;
}
