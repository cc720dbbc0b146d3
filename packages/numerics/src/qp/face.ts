import { poll } from '../poll';
import { type ColumnWeights, NormalEquations } from '../sparse/normal-equations';
import { type Combination, combined } from './combination';
import { DependenceFinder } from './dependence';
import type { DualState } from './dual-state';
import { type Echelon, echelonForm } from './echelon';
import type { Block } from './layout';
import { Singletons } from './singletons';
import { FORGIVEN, type WorkingSet } from './working-set';

/** A pivot this small beside its terms has lost too many digits. */
const SUSPECT = 1e-8;
/** A pivot this small has none left. */
const LOST = 1e-13;

/**
 * Factors A·C⁻¹·Aᵀ for some rows, over the free coordinates. A row whose pivot cancels is left out, since it mostly depends
 * on the others. But forming the product also loses a heavy coordinate beside a light one. If that proves to have
 * happened, the rows are brought to echelon form first, which is slower.
 */
export class Face {
  /** The rows to factor, in their order of elimination. The caller fills this in. */
  readonly rows: Int32Array;
  count = 0;
  /** The work so far, in calls of `factor`. */
  calls = 0;
  /** How many rows were left out although they could not be shown to depend on the others. */
  unexplained = 0;
  /** See `begin`. The rows are ill conditioned if a suspect has proved to be independent since then. */
  private isThorough = true;
  private isIllConditioned = false;
  private readonly singletons: Singletons;
  private readonly equations: NormalEquations;
  /** The positions in the core of the rows that were left out. */
  private readonly suspects: number[] = [];
  private finder?: DependenceFinder;
  private echelon?: Echelon;
  /** By position in the factor. */
  private readonly right: Float64Array;
  private readonly bounds: Float64Array;
  private readonly weights: ColumnWeights;
  /** What the factor was computed from. */
  private readonly factored: { block?: Block; revision: number; count: number; rows: Int32Array; free: Uint8Array };

  constructor(private readonly state: DualState) {
    const [n, m] = [state.x.length, state.bound.length];
    this.rows = new Int32Array(m);
    this.singletons = new Singletons(state);
    this.equations = new NormalEquations(m, n);
    [this.right, this.bounds] = [new Float64Array(m), new Float64Array(m)];
    this.weights = { give: state.give, free: this.singletons.free, from: 0, to: 0 };
    this.factored = { revision: -1, count: 0, rows: new Int32Array(m), free: new Uint8Array(n) };
  }

  get isDeficient(): boolean {
    return (this.echelon?.dependences ?? this.suspects).length > 0;
  }

  /**
   * Starts a step. Echelon form can take quadratic room, so a caller that has other ways to go on need not be `thorough`.
   * Then small pivots are used as they are.
   */
  begin(thorough: boolean): void {
    if (this.isIllConditioned) this.factored.block = undefined;
    this.isThorough = thorough;
    this.isIllConditioned = false;
    this.unexplained = 0;
  }

  /** Does nothing if the last factor was of the same matrix. */
  factor(block: Block): void {
    this.calls++;
    if (this.isFactored(block)) return;
    const { state, rows, count, weights, factored, singletons } = this;
    factored.block = this.echelon = undefined;
    weights.from = block.from;
    weights.to = block.to;
    if (this.suspects.length > 0) this.suspects.length = 0;
    singletons.find(block, rows, count);
    this.equations.factor(state, singletons.core, singletons.coreCount, weights, this.judge);
    for (let k = 0; k < count; k++) factored.rows[k] = rows[k];
    for (let j = block.from; j < block.to; j++) factored.free[j] = state.free[j];
    factored.block = block;
    factored.count = count;
    factored.revision = state.revision;
    if (this.isIllConditioned && this.isThorough) this.verify();
  }

  /**
   * The combinations of rows that are constant on the face, and whose rows may contradict each other. The other rows that
   * were left out hold once the rest do, and are marked as implied.
   */
  dependences(block: Block, working: WorkingSet): Combination[] {
    const { excess, rounding, implied } = working;
    if (this.echelon) return this.echelon.dependences;
    const { right, bounds, singletons } = this;
    const { ldl } = this.equations;
    singletons.forward(block, rounding, bounds, true);
    ldl.bound(bounds);
    singletons.forward(block, excess, right);
    ldl.forward(right);
    const found = this.explain(
      this.suspects.filter((k) => {
        const row = singletons.core[k];
        const agrees = Math.abs(right[k]) <= Math.min(bounds[k], FORGIVEN * this.state.scale[row]);
        if (agrees) implied[row] = 1;
        return !agrees;
      }),
    );
    return found ?? this.dependences(block, working);
  }

  /** Makes sure that each row that was left out does depend on the others. */
  verify(): void {
    if (!this.echelon) this.explain(this.suspects.filter((k) => this.equations.ldl.diagonal[k] > 0));
  }

  /**
   * Writes to `dMultiplier` the change that takes `excess` off the rows' values, and to `du` the change of u that goes with
   * it. Both must come as 0. A combination's excess counts as none if it is within the rows' `rounding`.
   */
  solve(excess: Float64Array, rounding: Float64Array | undefined, dMultiplier: Float64Array, du: Float64Array): void {
    const { state, right, echelon, singletons } = this;
    if (echelon) {
      echelon.independent.forEach((combination, k) => (right[k] = combined(combination, excess, rounding)));
      this.equations.solve(right);
      echelon.independent.forEach(({ weights, entries }, k) => {
        weights.index.forEach((row, p) => (dMultiplier[row] += right[k] * weights.value[p]));
        entries.index.forEach((j, p) => (du[j] -= right[k] * entries.value[p] * state.give[j]));
      });
      return;
    }
    singletons.forward(this.factored.block!, excess, right);
    this.equations.solve(right);
    for (let k = 0; k < singletons.coreCount; k++) {
      if (right[k] === 0) continue;
      dMultiplier[singletons.core[k]] = right[k];
      state.push(singletons.core[k], right[k], du);
    }
    singletons.backward(dMultiplier, du);
  }

  /** Undefined if a suspect proves to be independent, and the rows have been factored in another way. */
  private explain(suspects: number[]): Combination[] | undefined {
    const found: Combination[] = [];
    for (const k of suspects) {
      if ((found.length & 7) === 7) poll();
      const dependence = (this.finder ??= new DependenceFinder(this.state, this.equations.ldl, this.singletons)).find(
        k,
      );
      if (dependence) found.push(dependence);
      else if (this.isThorough || !this.isIllConditioned) return void this.factorAgain();
      else this.unexplained++;
    }
    return found;
  }

  private factorAgain(): void {
    const { state, equations, factored } = this;
    const block = factored.block!;
    factored.block = undefined;
    this.isIllConditioned = true;
    if (!this.isThorough) return this.factor(block);
    const echelon = echelonForm(state, this.rows, this.count);
    const order = Int32Array.from(echelon.independent.keys());
    const weights = { ...this.weights, free: state.free };
    equations.factor(echelon.matrix, order, order.length, weights, (pivot) =>
      Math.max(pivot, 1e-16 * equations.ldl.terms),
    );
    factored.block = block;
    this.echelon = echelon;
  }

  private readonly judge = (pivot: number, position: number): number => {
    if (pivot > (this.isIllConditioned && !this.isThorough ? LOST : SUSPECT) * this.equations.ldl.terms) return pivot;
    this.suspects.push(position);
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
