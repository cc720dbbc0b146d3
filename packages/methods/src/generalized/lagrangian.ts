import { smoothFunction, type PredictAnswer, type PredictQuestion } from '@kyfan/game';
import { diagonalBound, diagonalOf, type Hessian, multiply, rowSquares, type SmoothFunction } from '@kyfan/numerics';
import type { Constrained } from './multiplier-game';

/** The Hessian of a constraint whose multiplier is not 0. */
interface Bend {
  index: Int32Array;
  hessian: Hessian;
  multiplier: number;
}

/**
 * The term μ·h of one player's Lagrangian. It is public, so the coordinator works it out: the player sees it as a tilt,
 * with a diagonal bound D on its curvature added to ρ, as it does a nonlinear shared constraint.
 */
export class Lagrangian {
  private readonly size: number;
  private readonly rows: SmoothFunction[];
  private readonly shares: { slot: number; sum: SmoothFunction }[];
  /** At the last profile: the own coordinates and inputs, μ, h with its gradients, its Hessians and D. */
  private readonly slots: Float64Array;
  private readonly multipliers: Float64Array;
  readonly values: Float64Array;
  private gradients: Float64Array[] = [];
  private bends: Bend[] = [];
  private readonly bound: Float64Array;
  private isFinite = true;

  constructor(readonly place: Constrained) {
    const { generalized, lower } = place.player;
    this.size = lower.length;
    this.rows = generalized!.constraints.map(({ g }) => smoothFunction(g));
    this.shares = generalized!.shares.map(({ input, sum }) => ({ slot: this.size + input, sum: smoothFunction(sum) }));
    this.slots = new Float64Array(place.inProfile.length);
    this.multipliers = new Float64Array(this.rows.length);
    this.values = new Float64Array(this.rows.length);
    this.bound = new Float64Array(this.size);
  }

  /** Evaluates the constraints at an extended profile of the multiplier game. */
  evaluate(profile: Float64Array): void {
    const { place, slots, rows, multipliers, bound } = this;
    place.inProfile.forEach((position, k) => (slots[k] = profile[position]));
    for (const { slot, sum } of this.shares) slots[slot] -= sum.value(slots);
    multipliers.set(profile.subarray(place.offset, place.offset + rows.length));
    rows.forEach((h, k) => (this.values[k] = h.value(slots)));
    this.gradients = rows.map((h) => h.gradient(slots).slice());
    this.isFinite = [this.values, ...this.gradients].every((numbers) => numbers.every(Number.isFinite));
    this.bends = rows.flatMap((h, k) =>
      h.linear || multipliers[k] === 0
        ? []
        : { index: Int32Array.from(h.index), hessian: h.hessian(slots), multiplier: multipliers[k] },
    );
    bound.fill(0);
    for (const { index, hessian, multiplier } of this.bends) {
      const isOwn = Float64Array.from(index, (slot) => +(slot < this.size));
      diagonalBound(hessian, isOwn).forEach((sum, p) => isOwn[p] && (bound[index[p]] += Math.abs(multiplier) * sum));
    }
  }

  /** Adds the term to the player's subproblem. */
  addToSubproblem(tilt: Float64Array, rho: Float64Array): void {
    if (!this.isFinite) return;
    const { offset } = this.place.player;
    this.eachSlope((k, slot, slope) => slot < this.size && (tilt[offset + slot] += this.multipliers[k] * slope));
    this.bound.forEach((entry, j) => (rho[offset + j] += entry));
  }

  /** Adds the term to the player's answer, and answers for the multipliers, whose numbers must be 0 on entry. */
  addToAnswer(question: PredictQuestion, answer: PredictAnswer): void {
    const { place, size, slots, multipliers, bound } = this;
    const { offset } = place.player;
    if (!this.isFinite) answer.singular[place.index] = 1;
    if (answer.singular[place.index]) return;
    const y = question.deviation ?? answer.prediction;
    const e = bound.map((_, j) => slots[j] - y[offset + j]);
    this.eachSlope((k, j, slope) => {
      if (j >= size) return;
      answer.marginal[offset + j] += multipliers[k] * slope;
      answer.subgradient[offset + j] += multipliers[k] * slope;
      answer.cross[place.multiplierReads + k] += slope * e[j];
    });
    bound.forEach((entry, j) => {
      answer.subgradient[offset + j] -= entry * e[j];
      answer.bend[place.index] += (entry * e[j] * e[j]) / 2;
    });
    for (const { index, hessian, multiplier } of this.bends) {
      const product = new Float64Array(index.length);
      multiply(
        hessian,
        Float64Array.from(index, (slot) => e[slot] ?? 0),
        product,
      );
      index.forEach(
        (slot, p) => slot >= size && (answer.cross[place.inputReads[slot - size]] += multiplier * product[p]),
      );
    }
    if (question.size) this.addScalings(question.size, question.length!, answer);
    this.answerForMultipliers(question, answer);
  }

  private addScalings(size: Float64Array, length: Float64Array, answer: PredictAnswer): void {
    const { inProfile, offset, player } = this.place;
    const add = (j: number, magnitude: number, coupling: number): void => {
      const at = player.offset + j;
      answer.magnitude![at] = Math.hypot(answer.magnitude![at], magnitude);
      answer.coupling![at] = Math.hypot(answer.coupling![at], coupling);
    };
    this.eachSlope((k, j, slope) => j < this.size && add(j, slope * size[offset + k], slope * length[offset + k]));
    for (const { index, hessian, multiplier } of this.bends) {
      const sizes = Float64Array.from(index, (slot) => size[inProfile[slot]]);
      const lengths = Float64Array.from(index, (slot) => (slot < this.size ? 0 : length[inProfile[slot]]));
      const [magnitude, coupling] = [rowSquares(hessian, sizes), rowSquares(hessian, lengths)];
      const curvature = new Float64Array(index.length);
      diagonalOf(hessian, curvature);
      index.forEach((j, p) => {
        if (j >= this.size) return;
        add(j, multiplier * Math.sqrt(magnitude[p]), multiplier * Math.sqrt(coupling[p]));
        answer.curvature![player.offset + j] += multiplier * curvature[p];
      });
    }
  }

  /** Their cost is −μ·h, so (3.1) has a closed form. */
  private answerForMultipliers({ rho, tilt, deviation, size, length }: PredictQuestion, answer: PredictAnswer): void {
    const { offset, inProfile, readByDual, dualReads, player } = this.place;
    const cross = new Float64Array(inProfile.length);
    this.values.forEach((value, k) => {
      const at = offset + k;
      const next = this.multipliers[k] + (value - (tilt?.[at] ?? 0)) / rho[at];
      answer.prediction[at] = player.generalized!.constraints[k].equality ? next : Math.max(0, next);
      answer.marginal[at] = answer.subgradient[at] = -value;
    });
    const y = deviation ?? answer.prediction;
    this.eachSlope((k, slot, slope) => {
      const at = offset + k;
      cross[slot] += (y[at] - this.multipliers[k]) * slope;
      if (!size) return;
      answer.magnitude![at] = Math.hypot(answer.magnitude![at], slope * size[inProfile[slot]]);
      answer.coupling![at] = Math.hypot(answer.coupling![at], slope * length![inProfile[slot]]);
    });
    // They read each aggregate whole, where h reads the others' part of it.
    for (const { slot, sum } of this.shares) {
      sum.gradient(this.slots).forEach((slope, p) => (cross[sum.index[p]] -= cross[slot] * slope));
    }
    readByDual.forEach((slot, r) => (answer.cross[dualReads + r] = cross[slot]));
  }

  private eachSlope(visit: (row: number, slot: number, slope: number) => unknown): void {
    this.gradients.forEach((gradient, k) => gradient.forEach((slope, p) => visit(k, this.rows[k].index[p], slope)));
  }
}
