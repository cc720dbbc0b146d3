import type { SmoothFunction, SparseVector } from './convex-set';

/** row·x + constant */
export function linearFunction(row: SparseVector, constant: number): SmoothFunction {
  const index = new Int32Array(row.index);
  const gradient = new Float64Array(row.value);
  return {
    index,
    linear: true,
    value(x) {
      let sum = 0;
      for (let k = 0; k < index.length; k++) sum += gradient[k] * x[index[k]];
      return sum + constant;
    },
    gradient: () => gradient,
    hessian() {},
  };
}
