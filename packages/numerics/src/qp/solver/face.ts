import { type int, poll } from '../../portable';
import { NormalEquations, NormalMatrix, SmallPivot } from '../../sparse/normal-equations';
import { Combinations } from './combination';
import { DependenceFinder } from './dependence';
import type { DualState } from './dual-state';
import { Echelon } from './echelon';
import type { Block } from './layout';
import { Singletons } from './singletons';
import { FORGIVEN, type WorkingSet } from './working-set';

/** A pivot this small beside its terms has lost too many digits. */
const SUSPECT = 1e-8;
/** A pivot this small has none left. */
const LOST = 1e-13;

/** What a factor was computed from. */
class Origin {
  /** Null while there is no factor. */
  block: Block | null = null;
  private revision: number = -1;
  private count: int = 0;
  private readonly rows: Int32Array;
  private readonly free: Uint8Array;

  constructor(private readonly state: DualState) {
    this.rows = new Int32Array(state.m);
    this.free = new Uint8Array(state.n);
  }

  note(block: Block, rows: Int32Array, count: int): void {
    for (let k = 0; k < count; k++) this.rows[k] = rows[k];
    for (let j = block.from; j < block.to; j++) this.free[j] = this.state.free[j];
    this.block = block;
    this.count = count;
    this.revision = this.state.revision;
  }

  is(block: Block, rows: Int32Array, count: int): boolean {
    if (this.block !== block || this.revision !== this.state.revision || this.count !== count) return false;
    for (let k = 0; k < count; k++) if (this.rows[k] !== rows[k]) return false;
    for (let j = block.from; j < block.to; j++) if (this.free[j] !== this.state.free[j]) return false;
    return true;
  }
}

/**
 * Factors A·C⁻¹·Aᵀ for some rows, over the free coordinates. A row whose pivot cancels is left out, since it mostly depends
 * on the others. But forming the product also loses a heavy coordinate beside a light one. If that proves to have
 * happened, the rows are brought to echelon form first, which is slower.
 */
export class Face {
  /** The rows to factor, in their order of elimination. The caller fills this in. */
  readonly rows: Int32Array;
  count: int = 0;
  /** The work so far, in calls of `factor`. */
  calls: number = 0;
  /** How many rows were left out although they could not be shown to depend on the others. */
  unexplained: int = 0;
  /** See `begin`. The rows are ill conditioned if a suspect has proved to be independent since then. */
  private isThorough: boolean = true;
  private isIllConditioned: boolean = false;
  private readonly singletons: Singletons;
  private readonly core: NormalMatrix;
  private readonly equations: NormalEquations;
  private readonly origin: Origin;
  /** The positions in the core of the rows that were left out, and those of them that need an explanation. */
  private readonly suspects: int[] = [];
  private readonly questioned: int[] = [];
  private readonly found: Combinations = new Combinations();
  private finder: DependenceFinder | null = null;
  private echelon: Echelon | null = null;
  private isInEchelon: boolean = false;
  /** By position in the factor. */
  private readonly right: Float64Array;
  private readonly bounds: Float64Array;

  constructor(private readonly state: DualState) {
    const singletons = new Singletons(state);
    this.rows = new Int32Array(state.m);
    this.singletons = singletons;
    this.core = new NormalMatrix(state, singletons.core, state.give, singletons.free);
    this.equations = new NormalEquations(state.m, state.n);
    this.origin = new Origin(state);
    this.right = new Float64Array(state.m);
    this.bounds = new Float64Array(state.m);
  }

  get isDeficient(): boolean {
    return (this.isInEchelon ? this.found.count : this.suspects.length) > 0;
  }

  /**
   * Starts a step. Echelon form can take quadratic room, so a caller that has other ways to go on need not be `thorough`.
   * Then small pivots are used as they are.
   */
  begin(thorough: boolean): void {
    if (this.isIllConditioned) this.origin.block = null;
    this.isThorough = thorough;
    this.isIllConditioned = false;
    this.unexplained = 0;
  }

  /** Does nothing if the last factor was of the same matrix. */
  factor(block: Block): void {
    const core = this.core;
    this.calls++;
    if (this.origin.is(block, this.rows, this.count)) return;
    this.origin.block = null;
    this.isInEchelon = false;
    this.singletons.find(block, this.rows, this.count);
    core.count = this.singletons.coreCount;
    core.from = block.from;
    core.to = block.to;
    this.equations.factor(core, this.isIllConditioned && !this.isThorough ? LOST : SUSPECT, SmallPivot.leftOut);
    this.suspects.length = 0;
    for (let k = 0; k < core.count; k++) if (this.equations.ldl.inverse[k] === 0) this.suspects.push(k);
    this.origin.note(block, this.rows, this.count);
    if (this.isIllConditioned && this.isThorough) this.verify();
  }

  /**
   * The combinations of rows that are constant on the face, and whose rows may contradict each other. The other rows that
   * were left out hold once the rest do, and are marked as implied.
   */
  dependences(block: Block, working: WorkingSet): Combinations {
    while (!this.isInEchelon) {
      this.singletons.forward(block, working.rounding, this.bounds, true);
      this.equations.ldl.bound(this.bounds);
      this.singletons.forward(block, working.excess, this.right, false);
      this.equations.ldl.forward(this.right);
      this.questioned.length = 0;
      for (let s = 0; s < this.suspects.length; s++) {
        const k = this.suspects[s];
        const row = this.singletons.core[k];
        const agrees = Math.abs(this.right[k]) <= Math.min(this.bounds[k], FORGIVEN * this.state.scale[row]);
        if (agrees) working.implied[row] = 1;
        else this.questioned.push(k);
      }
      if (this.explain()) break;
    }
    return this.found;
  }

  /** Makes sure that each row that was left out does depend on the others. */
  verify(): void {
    if (this.isInEchelon) return;
    this.questioned.length = 0;
    for (let s = 0; s < this.suspects.length; s++) {
      if (this.equations.ldl.diagonal[this.suspects[s]] > 0) this.questioned.push(this.suspects[s]);
    }
    this.explain();
  }

  /**
   * Writes to `dMultiplier` the change that takes `excess` off the rows' values, and to `du` the change of u that goes with
   * it. Both must come as 0. A combination's excess counts as none if it is within the rows' `rounding`.
   */
  solve(excess: Float64Array, rounding: Float64Array | null, dMultiplier: Float64Array, du: Float64Array): void {
    if (this.isInEchelon) return this.solveInEchelon(excess, rounding, dMultiplier, du);
    const right = this.right;
    const singletons = this.singletons;
    singletons.forward(this.origin.block!, excess, right, false);
    this.equations.solve(right);
    for (let k = 0; k < singletons.coreCount; k++) {
      if (right[k] === 0) continue;
      dMultiplier[singletons.core[k]] = right[k];
      this.state.push(singletons.core[k], right[k], du);
    }
    singletons.backward(dMultiplier, du);
  }

  private solveInEchelon(
    excess: Float64Array,
    rounding: Float64Array | null,
    dMultiplier: Float64Array,
    du: Float64Array,
  ): void {
    const right = this.right;
    const independent = this.echelon!.independent;
    for (let k = 0; k < independent.count; k++) right[k] = independent.at(k).of(excess, rounding);
    this.equations.solve(right);
    for (let k = 0; k < independent.count; k++) {
      const weights = independent.at(k).weights;
      const entries = independent.at(k).entries;
      for (let p = 0; p < weights.index.length; p++) dMultiplier[weights.index[p]] += right[k] * weights.value[p];
      for (let p = 0; p < entries.index.length; p++) {
        du[entries.index[p]] -= right[k] * entries.value[p] * this.state.give[entries.index[p]];
      }
    }
  }

  /** False if a questioned row proves to be independent, and the rows have been factored in another way. */
  private explain(): boolean {
    this.found.count = 0;
    for (let s = 0; s < this.questioned.length; s++) {
      if ((s & 7) === 7) poll();
      if (this.finder === null) this.finder = new DependenceFinder(this.state, this.equations.ldl, this.singletons);
      if (this.finder!.find(this.questioned[s], this.found)) continue;
      if (this.isThorough || !this.isIllConditioned) {
        this.factorAgain();
        return false;
      }
      this.unexplained++;
    }
    return true;
  }

  private factorAgain(): void {
    const block = this.origin.block!;
    this.origin.block = null;
    this.isIllConditioned = true;
    if (!this.isThorough) return this.factor(block);
    if (this.echelon === null) this.echelon = new Echelon(this.state);
    const echelon = this.echelon!;
    echelon.reduce(this.rows, this.count, this.found);
    echelon.matrix.from = block.from;
    echelon.matrix.to = block.to;
    this.equations.factor(echelon.matrix, 1e-16, SmallPivot.raised);
    this.origin.block = block;
    this.isInEchelon = true;
  }
}
