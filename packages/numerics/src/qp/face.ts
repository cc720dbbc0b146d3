import type { Scope } from '../sets/box';
import { Cholesky } from '../dense/cholesky';
import { Combination } from './combination';
import type { DualState, Level } from './dual-state';

/**
 * The working rows A, factored on the face of the box and of the inner faces, whose derivative is D.
 *
 * A·D·Aᵀ is as ill-conditioned as the weights are spread. So Gaussian elimination, pivoting in the metric, first
 * turns A into an echelon form U, which decides the rank whatever the weights are and leaves U·D·Uᵀ well-conditioned
 * (the method of Peters and Wilkinson for weighted least squares).
 */
export class Face {
  /** The working rows, by column. The first `rank` of them are factored. */
  readonly rows: number[] = [];
  readonly echelon: Combination[] = [];
  /** The scope's coordinates, then the columns of its rows and of the inner faces' rows. */
  readonly columns: number[];
  private readonly gram = new Cholesky();
  private readonly weights: number[] = [];

  constructor(
    private readonly state: DualState,
    private readonly level: Level,
    readonly scope: Scope,
    readonly ownRows: number[],
    private readonly inner: Face[],
  ) {
    const coordinates = scope.simplices.flatMap(({ start, size }) => Array.from({ length: size }, (_, k) => start + k));
    const innerRows = inner.flatMap((face) => face.ownRows);
    this.columns = scope.plain.concat(coordinates, innerRows, ownRows);
  }

  get rank(): number {
    return this.gram.size;
  }

  clear(): void {
    this.rows.length = this.gram.size = 0;
    for (const face of this.inner) face.clear();
  }

  add(row: number): void {
    this.state.working[row] = 1;
    this.rows.push(row);
  }

  remove(row: number): void {
    const position = this.rows.indexOf(row);
    this.state.working[row] = 0;
    this.rows.splice(position, 1);
    this.gram.size = Math.min(this.gram.size, position);
  }

  /** Makes the rows that bind the working ones. */
  followMultipliers(): void {
    const { state } = this;
    for (const row of this.ownRows) {
      if (state.binds(row) === (state.working[row] === 1)) continue;
      if (state.working[row]) this.remove(row);
      else this.add(row);
    }
  }

  /** Factors the working rows, up to the first that depends on those before it, and returns that dependence. */
  factor(): Combination | undefined {
    const { rows, gram, state } = this;
    if (rows.length > 0 && this.boxMoved()) gram.size = 0;
    if (this.inner.length > 0) gram.size = 0;
    for (const face of this.inner) face.factorBinding();
    while (gram.size < rows.length) {
      const row = rows[gram.size];
      const { index, value } = state.row(row);
      for (let k = 0; k < index.length; k++) {
        state.entries[index[k]] = value[k];
        state.magnitudes[index[k]] = Math.abs(value[k]);
      }
      state.entries[row] = state.magnitudes[row] = 1;
      const reduced = (this.echelon[gram.size] ??= new Combination());
      this.reduce(reduced);
      if (reduced.pivot < 0) return reduced;
      reduced.normalize(state.give);
      this.extendGram(reduced);
    }
    return undefined;
  }

  /** Factors an independent choice of the rows that bind. Returns whether it left out any with a multiplier. */
  factorBinding(): boolean {
    let redundant = false;
    this.followMultipliers();
    while (this.factor()) {
      redundant ||= this.state.z[this.rows[this.rank]] !== 0;
      this.remove(this.rows[this.rank]);
    }
    return redundant;
  }

  /** Clears every pivot column of the state's `entries` with the face's equations, and moves what is left to `out`. */
  reduce(out: Combination): void {
    const { box, metric, give, entries, magnitudes } = this.state;
    for (const simplex of this.scope.simplices) {
      const level = entries[box.pivot(simplex, metric)];
      for (let j = simplex.start; j < simplex.start + simplex.size && level !== 0; j++) {
        entries[j] -= level;
        magnitudes[j] = Math.max(magnitudes[j], Math.abs(level));
      }
    }
    for (const face of this.inner) face.eliminate();
    this.eliminate();
    out.gather(this.columns, entries, magnitudes, give, box.free);
  }

  /** Writes Uᵀ(U·D·Uᵀ)⁻¹r to `out`, where r has `excess(row)` for each row of U. */
  solve(excess: (row: Combination) => number, out: Float64Array): void {
    const { echelon, weights, rank, columns } = this;
    for (let k = 0; k < rank; k++) weights[k] = excess(echelon[k]);
    this.gram.forward(weights);
    this.gram.backward(weights);
    for (let k = 0; k < columns.length; k++) out[columns[k]] = 0;
    for (let k = 0; k < rank; k++) echelon[k].addTo(out, weights[k]);
  }

  /**
   * Replaces a motion of the point by the motion of its projection. `shifts` are the changes of the rows' bounds, and
   * those of their multipliers are added to `forces`.
   */
  derive(motion: Float64Array, shifts?: Float64Array, forces?: Float64Array): void {
    this.deriveInner(motion, shifts, forces);
    this.restore(motion, shifts, forces);
  }

  private deriveInner(motion: Float64Array, shifts?: Float64Array, forces?: Float64Array): void {
    this.state.box.derive(this.scope, motion, this.state.metric);
    for (const face of this.inner) face.restore(motion, shifts, forces);
  }

  /** Takes out of a motion along the inner face the part that leaves the working rows. */
  private restore(motion: Float64Array, shifts?: Float64Array, forces?: Float64Array): void {
    if (this.rank === 0) return;
    const { columns } = this;
    const { give, n } = this.state;
    const correction = this.level.motion;
    this.solve((row) => row.dot(motion) - (shifts ? row.dot(shifts) : 0), correction);
    for (let k = 0; k < columns.length; k++) {
      const j = columns[k];
      if (forces && j >= n) forces[j] += correction[j];
      correction[j] *= -give[j];
    }
    this.deriveInner(correction, undefined, forces);
    for (let k = 0; k < columns.length; k++) motion[columns[k]] += correction[columns[k]];
  }

  private eliminate(): void {
    for (let k = 0; k < this.rank; k++) this.echelon[k].eliminateFrom(this.state.entries, this.state.magnitudes);
  }

  private extendGram({ index, value, length }: Combination): void {
    const { columns, weights, echelon, rank } = this;
    const { give } = this.state;
    const { motion } = this.level;
    for (let k = 0; k < columns.length; k++) motion[columns[k]] = 0;
    for (let k = 0; k < length; k++) motion[index[k]] = value[k] * give[index[k]];
    this.deriveInner(motion);
    for (let k = 0; k <= rank; k++) weights[k] = echelon[k].dot(motion);
    this.gram.append(weights);
  }

  /** Whether the box's face has changed since this was last asked. */
  private boxMoved(): boolean {
    const { columns } = this;
    const { free } = this.state.box;
    const { factoredOn } = this.level;
    let moved = 0;
    for (let k = 0; k < columns.length && columns[k] < free.length; k++) {
      moved |= factoredOn[columns[k]] ^ free[columns[k]];
      factoredOn[columns[k]] = free[columns[k]];
    }
    return moved !== 0;
  }
}
