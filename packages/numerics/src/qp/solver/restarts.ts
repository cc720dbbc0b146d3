import type { int } from '../../portable';
import { CANCELLED } from '../../sparse/scatter';
import { type DualNewton, GUESSES, LARGE, Outcome } from './dual-newton';
import type { DualState } from './dual-state';
import type { Block } from './layout';

/** Multipliers that move u this many times further than v and x reach would round them away, if they need not be so large. */
const OUTSIZED = 1e4;
/** Along a chain of rows multipliers add up, so in a large block they need be larger: by its rows over `LARGE`, up to this. */
const MOST_ALLOWANCE = 100;
const MOST_RESTARTS = 6;
const MOST_DRIFT = 1e-8;
/** A coordinate counts as no smaller than this part of the largest, or the tail of a decay would never be exact enough. */
const FAINT = 1e-8;

/** Solves a block, and solves it again wherever rounding may have spoilt the answer. */
export class Restarts {
  /** Aᵀλ, and the size of its terms. */
  private readonly force: Float64Array;
  private readonly terms: Float64Array;
  private readonly found: Float64Array;

  constructor(
    private readonly state: DualState,
    private readonly newton: DualNewton,
  ) {
    this.force = new Float64Array(state.n);
    this.terms = new Float64Array(state.n);
    this.found = new Float64Array(state.m);
  }

  /**
   * Starts again without a guess if one may have done harm: dependent rows can keep huge multipliers that cancel. A small
   * block then does without the interior-point method's guesses too.
   */
  solve(block: Block, isNear: boolean): Outcome {
    const multiplier = this.state.multiplier;
    const rows = block.rows;
    const isLarge = rows.length > LARGE;
    let isFinal = isLarge && !isNear;
    for (let r = 0; isFinal && r < rows.length; r++) isFinal = multiplier[rows[r]] === 0;
    const outcome = this.solveAccurately(block, isNear, GUESSES);
    if (isFinal) return outcome;
    if (outcome === Outcome.solved && !(this.isOutsized(block) && this.newton.factorBinding(block))) return outcome;
    for (let r = 0; r < rows.length; r++) {
      this.found[r] = multiplier[rows[r]];
      multiplier[rows[r]] = 0;
    }
    const second = this.solveAccurately(block, false, isLarge ? 1 : 0);
    if (second !== Outcome.failed || outcome !== Outcome.solved) return second;
    // An answer with huge multipliers is better than none.
    for (let r = 0; r < rows.length; r++) multiplier[rows[r]] = this.found[r];
    return this.solveAccurately(block, false, GUESSES);
  }

  /** u keeps the rounding of the largest multipliers on the way. Where that matters, it is formed anew from the last. */
  private solveAccurately(block: Block, isNear: boolean, guesses: int): Outcome {
    let drift: number = Infinity;
    for (let restarts = 0; restarts <= MOST_RESTARTS && drift > 2 * CANCELLED; restarts++) {
      this.state.restart(block);
      if (isNear && restarts === 0) this.newton.assumeFace(block);
      const outcome = this.newton.solve(block, guesses);
      if (outcome !== Outcome.solved) return outcome;
      drift = this.drift(block);
    }
    return Number.isNaN(drift) ? Outcome.overflow : drift <= MOST_DRIFT ? Outcome.solved : Outcome.failed;
  }

  /** How far u is from v − C⁻¹Aᵀλ, beside that sum's terms. */
  private drift(block: Block): number {
    const state = this.state;
    const force = this.force.fill(0, block.from, block.to);
    const terms = this.terms.fill(0, block.from, block.to);
    for (let r = 0; r < block.rows.length; r++) {
      const row = block.rows[r];
      const amount = state.multiplier[row];
      if (amount === 0) continue;
      for (let p = state.start[row], end = state.start[row + 1]; p < end; p++) {
        const j = state.column[p];
        const term = amount * state.value[p];
        force[j] += term;
        terms[j] += Math.abs(term);
      }
    }
    let largest: number = 0;
    let heaviest: number = 0;
    for (let j = block.from; j < block.to; j++) {
      const square = state.x[j] * state.x[j];
      if (square > largest) largest = square;
      if (square * state.metric[j] > heaviest) heaviest = square * state.metric[j];
    }
    let drift: number = 0;
    for (let j = block.from; j < block.to; j++) {
      const error = Math.abs(state.v[j] - force[j] * state.give[j] - state.u[j]);
      let size = Math.abs(state.v[j]) + Math.abs(state.x[j]) + terms[j] * state.give[j];
      if (error <= drift * size) continue;
      // Both in plain units and in the metric, since either alone may be misleading.
      size += FAINT * Math.sqrt(Math.min(largest, heaviest * state.give[j]));
      if (!(error <= drift * size)) drift = Math.max(drift, error / size);
    }
    return drift;
  }

  /** After `drift`. */
  private isOutsized(block: Block): boolean {
    const state = this.state;
    let force: number = 0;
    let size: number = 0;
    for (let j = block.from; j < block.to; j++) {
      force = Math.max(force, this.terms[j] * this.terms[j] * state.give[j]);
      size = Math.max(size, (state.v[j] * state.v[j] + state.x[j] * state.x[j]) * state.metric[j]);
    }
    const rows: number = block.rows.length;
    const most = OUTSIZED * Math.max(1, Math.min(MOST_ALLOWANCE, rows / LARGE));
    return force > most * most * size;
  }
}
