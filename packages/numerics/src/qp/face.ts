import { type ColumnWeights, NormalEquations } from '../sparse/normal-equations';
import { type Combination, combined } from './combination';
import { DependenceFinder } from './dependence';
import type { DualState } from './dual-state';
import { echelonForm } from './echelon';
import type { Block } from './layout';

/** A pivot this small beside its terms has lost too many digits. */
const SUSPECT = 1e-8;

/**
 * Factors A·C⁻¹·Aᵀ for some rows, over the free coordinates. A pivot that cancels mostly belongs to a row that depends on
 * the others, which is then left out. But forming the product also loses a heavy coordinate beside a light one. If that
 * has happened, the rows are brought to echelon form first, which is slower.
 */
export class Face {
  /** The rows to factor, in their order of elimination. The caller fills this in. */
  readonly rows: Int32Array;
  count = 0;
  /** The combinations of rows that are constant on the face. Each one's `row` is left out of the factor. */
  dependences: Combination[] = [];
  /** How often `factor` has been called, as a measure of work. */
  calls = 0;
  private readonly equations: NormalEquations;
  private finder?: DependenceFinder;
  /** What was factored in place of the rows, if anything. */
  private echelon?: Combination[];
  private readonly right: Float64Array;
  private readonly weights: ColumnWeights;
  /** What the factor was computed from. */
  private readonly factored: { block?: Block; revision: number; count: number; rows: Int32Array; free: Uint8Array };

  constructor(private readonly state: DualState) {
    const [n, m] = [state.x.length, state.bound.length];
    this.rows = new Int32Array(m);
    this.equations = new NormalEquations(m, n);
    this.right = new Float64Array(m);
    this.weights = { give: state.give, free: state.free, from: 0, to: 0 };
    this.factored = { revision: -1, count: 0, rows: new Int32Array(m), free: new Uint8Array(n) };
  }

  /** Does nothing if the last factor was of the same matrix. */
  factor(block: Block): void {
    this.calls++;
    if (this.isFactored(block)) return;
    const { state, rows, count, weights, factored, equations } = this;
    factored.block = this.echelon = undefined;
    weights.from = block.from;
    weights.to = block.to;
    if (this.dependences.length > 0) this.dependences = [];
    if (!equations.factor(state, rows, count, weights, this.judge)) {
      const { independent, dependences, matrix } = echelonForm(state, rows, count);
      [this.echelon, this.dependences] = [independent, dependences];
      const order = Int32Array.from(independent.keys());
      equations.factor(matrix, order, order.length, weights, (pivot) => Math.max(pivot, 1e-16 * equations.ldl.terms));
    }
    for (let k = 0; k < count; k++) factored.rows[k] = rows[k];
    for (let j = block.from; j < block.to; j++) factored.free[j] = state.free[j];
    factored.block = block;
    factored.count = count;
    factored.revision = state.revision;
  }

  /**
   * Adds to `dMultiplier` the change that takes `excess` off the rows' values, and to `du` the change of u that goes with
   * it. A combination's excess counts as none if it is within the rows' `rounding`. All but `du` go by row.
   */
  solve(excess: Float64Array, rounding: Float64Array | undefined, dMultiplier: Float64Array, du: Float64Array): void {
    const { state, rows, count, right, echelon } = this;
    if (echelon) return this.solveInEchelon(echelon, excess, rounding, dMultiplier, du);
    for (let k = 0; k < count; k++) right[k] = excess[rows[k]];
    this.equations.solve(right);
    for (let k = 0; k < count; k++) {
      if (right[k] === 0) continue;
      dMultiplier[rows[k]] += right[k];
      state.push(rows[k], right[k], du);
    }
  }

  private solveInEchelon(
    echelon: Combination[],
    excess: Float64Array,
    rounding: Float64Array | undefined,
    dMultiplier: Float64Array,
    du: Float64Array,
  ): void {
    const { right } = this;
    const { give } = this.state;
    echelon.forEach((combination, k) => (right[k] = combined(combination, excess, rounding)));
    this.equations.solve(right);
    echelon.forEach(({ weights, entries }, k) => {
      weights.index.forEach((row, p) => (dMultiplier[row] += right[k] * weights.value[p]));
      entries.index.forEach((j, p) => (du[j] -= right[k] * entries.value[p] * give[j]));
    });
  }

  private readonly judge = (pivot: number, position: number): number => {
    const { ldl } = this.equations;
    if (pivot > SUSPECT * ldl.terms) return pivot;
    const dependence = (this.finder ??= new DependenceFinder(this.state)).find(ldl, this.rows, position);
    if (!dependence) return NaN;
    this.dependences.push(dependence);
    return 0;
  };

  private isFactored(block: Block): boolean {
    const { factored, rows, count, state } = this;
    if (factored.block !== block || factored.revision !== state.revision || factored.count !== count) return false;
    for (let k = 0; k < count; k++) if (factored.rows[k] !== rows[k]) return false;
    for (let j = block.from; j < block.to; j++) if (factored.free[j] !== state.free[j]) return false;
    return true;
  }
}
