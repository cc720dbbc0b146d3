import { Cholesky } from '../dense/cholesky';
import { Combination } from './combination';
import type { SparseVector } from '../sets/convex-set';
import type { Polyhedron } from './polyhedron';
import { sparseDot } from '../sets/row';

/**
 * A quadratic on the face where a polyhedron's last projection landed. The columns of Z span the face, and
 * ZᵀHZ = L·Lᵀ; the motion Z·L⁻ᵀ·q has the energy ½‖q‖², so in the coordinates q a Newton step is a gradient step.
 */
export class FaceQuadratic {
  private readonly basis: { index: number[]; value: number[] }[];
  private readonly cholesky = new Cholesky();

  constructor(polyhedron: Polyhedron, hessian: Float64Array) {
    const face = polyhedron.face();
    const { n, box, entries, magnitudes } = polyhedron.state;
    // Reducing the unit row eⱼ expresses coordinate j in the free ones that are no pivot: that is row j of Z.
    const columns = new Map<number, { index: number[]; value: number[] }>();
    const reduced = new Combination();
    for (let j = 0; j < n; j++) {
      if (!box.free[j]) continue;
      entries[j] = magnitudes[j] = 1;
      face.reduce(reduced);
      for (let k = 0; k < reduced.split; k++) {
        const at = reduced.index[k];
        if (!box.free[at]) continue;
        const column = columns.get(at) ?? { index: [], value: [] };
        columns.set(at, column);
        column.index.push(j);
        column.value.push(reduced.value[k]);
      }
    }
    this.basis = [...columns.values()];

    const bent = new Float64Array(n);
    this.basis.forEach(({ index, value }, k) => {
      bent.fill(0);
      index.forEach((i, at) => {
        for (let j = 0; j < n; j++) bent[j] += value[at] * hessian[i * n + j];
      });
      this.cholesky.append(this.basis.slice(0, k + 1).map((column) => sparseDot(column, bent)));
    });
  }

  /** L⁻¹·Zᵀ·force */
  whiten(force: Float64Array): number[] {
    const q = this.basis.map((column: SparseVector) => sparseDot(column, force));
    this.cholesky.forward(q);
    return q;
  }

  /** out = Z·L⁻ᵀ·q */
  motion(q: number[], out: Float64Array): void {
    const weights = q.slice();
    this.cholesky.backward(weights);
    out.fill(0);
    this.basis.forEach(({ index, value }, k) => {
      for (let at = 0; at < index.length; at++) out[index[at]] += weights[k] * value[at];
    });
  }
}
