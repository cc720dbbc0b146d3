import type { Box } from '../sets/box';
import { FaceQuadratic } from './face-quadratic';
import { Polyhedron } from './polyhedron';
import { type Row, dotMagnitude, sparseDot } from '../sets/row';
import { dot, maxNorm, norm } from '../dense/vectors';

/**
 * Minimizes a positive definite quadratic over a box cut by rows, in the manner of Moré and Toraldo. A projected
 * gradient step picks a face, which settles all degeneracy, and Newton steps then go to the least point of that face,
 * or of a smaller one if they are blocked. The objective falls throughout, so no face is finished twice.
 */
export class DenseQuadratic {
  private readonly n: number;
  private readonly polyhedron: Polyhedron;
  /** A diagonal that is at least the Hessian, so that a gradient step of length 1 descends. */
  private readonly metric: Float64Array;
  private readonly x: Float64Array;
  private readonly slope: Float64Array;
  private readonly work: Float64Array;
  private factored?: { rows: Row[]; face: string; quadratic: FaceQuadratic };

  constructor(
    private readonly box: Box,
    private readonly hessian: Float64Array,
  ) {
    const n = (this.n = box.lower.length);
    this.polyhedron = new Polyhedron(box, false);
    const roots = box.lower.map((_, j) => Math.sqrt(hessian[j * n + j]));
    this.metric = roots.map((root, i) =>
      roots.reduce((sum, other, j) => sum + Math.abs(hessian[i * n + j]) * (root / other), 0),
    );
    this.x = new Float64Array(n);
    this.slope = new Float64Array(n);
    this.work = new Float64Array(n);
  }

  /** `gradient` is the quadratic's at `center`. Reads and writes the rows' multipliers. */
  minimize(gradient: Float64Array, center: Float64Array, rows: Row[], out: Float64Array): void {
    const { n, x, slope, work, metric, polyhedron } = this;
    const finished = new Set<string>();
    x.set(center);
    slope.set(gradient);
    for (let steps = 100 + 20 * (n + rows.length); ; steps--) {
      for (let j = 0; j < n; j++) work[j] = x[j] - slope[j] / metric[j];
      polyhedron.project(work, work, metric, rows);
      if (steps === 0) work.fill(NaN);
      if (!(maxNorm(work) < Infinity)) return out.set(work);
      const face = this.nameFace(work);
      const still =
        finished.size > 0 && work.every((moved, j) => Math.abs(moved - x[j]) <= 4 * Number.EPSILON * Math.abs(x[j]));
      if (still || finished.has(face)) return out.set(work);

      x.set(work);
      this.updateSlope(gradient, center);
      if (this.factored?.rows !== rows || this.factored.face !== face) {
        this.factored = { rows, face, quadratic: new FaceQuadratic(polyhedron, this.hessian) };
      }
      const blockers = this.descend(this.factored.quadratic, rows);
      const reached = [face, ...blockers.sort((a, b) => a - b)].join(';');
      // Only rounding leads to the same face again, and then the next projection ends the search.
      if (finished.has(reached)) finished.add(face);
      finished.add(reached);
      this.updateSlope(gradient, center);
    }
  }

  /** Tells apart the faces on which a projection can land. */
  private nameFace(landed: Float64Array): string {
    const { free, upper } = this.box;
    const sides = free.map((off, j) => (off || landed[j] < upper[j] ? off : 2));
    return `${sides.join('')} ${this.polyhedron.face().rows.join()}`;
  }

  private updateSlope(gradient: Float64Array, center: Float64Array): void {
    const { n, x, slope, work, hessian } = this;
    for (let j = 0; j < n; j++) work[j] = x[j] - center[j];
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += hessian[i * n + j] * work[j];
      slope[i] = gradient[i] + sum;
    }
  }

  /** Takes Newton steps along the face, and along whatever blocks them. Returns the blockers, by column. */
  private descend(quadratic: FaceQuadratic, rows: Row[]): number[] {
    const { n, x, work: motion } = this;
    const blockers: number[] = [];
    const blocked = this.polyhedron.state.working.slice();
    const normals: number[][] = [];
    let q = quadratic.whiten(this.slope).map((entry) => -entry);
    for (;;) {
      quadratic.motion(q, motion);
      const { step, blocker } = this.firstBlocker(motion, rows, blocked);
      for (let j = 0; j < n; j++) x[j] += step * motion[j];
      if (blocker < 0) return blockers;
      blockers.push(blocker);
      blocked[blocker] = 1;

      const { index, value } = blocker < n ? { index: [blocker], value: [1] } : rows[blocker - n];
      motion.fill(0);
      for (let k = 0; k < index.length; k++) motion[index[k]] = value[k];
      const whole = quadratic.whiten(motion);
      const normal = orthogonalize(whole, normals);
      const length = norm(normal);
      if (length > 1e-12 * norm(whole)) normals.push(normal.map((entry) => entry / length));
      if (normals.length === q.length) return blockers;
      q = orthogonalize(q, normals).map((entry) => (1 - step) * entry);
    }
  }

  private firstBlocker(motion: Float64Array, rows: Row[], ignored: Uint8Array): { step: number; blocker: number } {
    const { n, x, box } = this;
    const first = { step: 1, blocker: -1 };
    const meet = (column: number, room: number, rate: number): void => {
      if (ignored[column] || !(rate > 0 && room < first.step * rate)) return;
      first.step = Math.max(0, room / rate);
      first.blocker = column;
    };
    for (let j = 0; j < n; j++) meet(j, motion[j] > 0 ? box.upper[j] - x[j] : x[j] - box.lower[j], Math.abs(motion[j]));
    rows.forEach((row, i) => {
      const rate = sparseDot(row, motion);
      if (rate > 1e-13 * dotMagnitude(row, motion)) meet(n + i, row.bound - sparseDot(row, x), rate);
    });
    return first;
  }
}

/** Gram-Schmidt, twice, which is enough for orthogonality to rounding. */
function orthogonalize(vector: number[], basis: number[][]): number[] {
  const rest = vector.slice();
  for (const unit of basis.concat(basis)) {
    const along = dot(rest, unit);
    for (let k = 0; k < rest.length; k++) rest[k] -= along * unit[k];
  }
  return rest;
}
