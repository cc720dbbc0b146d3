import type { PredictAnswer, PredictQuestion } from '@kyfan/game';
import { diagonalOf } from '@kyfan/numerics';
import { curvaturesOf } from '../costs/hessian';
import { inGroups } from '../subproblem/groups';
import type { Turn } from '../turn';

/** The part of its size over which a coordinate's curvature has to last. */
const SHORT = 1e-6;

/** The diagonal scalings of a player: the fields of the same names in the answer to a prediction. */
class Scalings {
  private readonly curvature: Float64Array;
  /** Squared. */
  private readonly magnitude: Float64Array;
  private readonly coupling: Float64Array;

  constructor(readonly room: number) {
    [this.curvature, this.magnitude, this.coupling] = [0, 1, 2].map(() => new Float64Array(room));
  }

  /** Where a second derivative is infinite at x, as that of u^1.8 is at 0, the one a little way inside stands in for it. */
  report(turn: Turn, question: PredictQuestion, answer: PredictAnswer): void {
    const { cost, set, size, x, y, trial } = turn.problem;
    turn.gather(question.size!, turn.sizes);
    turn.gather(question.length!, turn.lengths);
    if (!cost.steady || cost.kinked) cost.evaluate(x);
    this.measure(turn);
    let infinite: number[] | undefined;
    for (let j = 0; j < size; j++) if (!this.write(j, turn.own, answer)) (infinite ??= []).push(j);
    if (cost.degree <= 2 && cost.flattenCusps?.()) this.discountCusps(turn, answer);
    if ((cost.pinnedDegree ?? cost.degree) > 2) discountPoles(turn, answer);
    if (!infinite) return;
    trial.set(x);
    for (const j of infinite) {
      const step = turn.sizes[j] / 16 || Math.abs(y[j] - x[j]);
      trial[j] = set.clip(x[j] + (set.upper[j] - x[j] >= x[j] - set.lower[j] ? step : -step), j);
    }
    cost.evaluate(trial);
    this.measure(turn);
    for (const j of infinite) {
      for (const field of [this.curvature, this.magnitude, this.coupling]) if (!Number.isFinite(field[j])) field[j] = 0;
      this.write(j, turn.own, answer);
    }
  }

  /**
   * Nothing as large as the slope near a cusp of the inputs cancels in a marginal cost. The cost must have been flattened
   * at x. One of a higher degree is left to the certificate, since its own roots may be smooth norms, whose terms do cancel.
   */
  private discountCusps(turn: Turn, { magnitude }: PredictAnswer): void {
    this.measure(turn);
    for (let j = 0, at = turn.own; j < turn.problem.size; j++, at++)
      if (this.magnitude[j] < magnitude![at] ** 2) magnitude![at] = Math.sqrt(this.magnitude[j]);
  }

  /** At the last point evaluated. */
  private measure(turn: Turn): void {
    const { curvature, magnitude, coupling } = this;
    const { cost, size } = turn.problem;
    if (cost.sparse) {
      const norms = cost.sparse.rowNorms();
      diagonalOf(cost.sparse.hessian(), curvature);
      norms.squares(turn.sizes, 0, magnitude);
      norms.squares(turn.lengths, size, coupling);
    } else this.measureRows(turn);
    const { kinked } = cost;
    if (!kinked) return;
    // On a kink, the slopes of its two branches cancel in the marginal cost too.
    const { kinks } = kinked;
    let slopes;
    for (let k = 0; k < kinks.count; k = kinks.ends[k]) {
      if (!kinks.isOnCorner(k)) continue;
      slopes ??= kinked.kinkSlopes();
      for (let l = k; l < kinks.ends[k]; l++) {
        if (kinks.weight[l] === 0 && !kinks.isNorm(k)) continue;
        const { index, value } = slopes[l];
        for (let p = 0; p < index.length; p++) magnitude[index[p]] += (kinked.kinkForce(k) * value[p]) ** 2 || 0;
      }
    }
  }

  private measureRows({ sizes, lengths, problem: { cost, size }, inputs }: Turn): void {
    const isByRow = !cost.mixed;
    cost.mixed?.rowSquares(sizes.subarray(size), this.magnitude);
    cost.mixed?.rowSquares(lengths.subarray(size), this.coupling);
    for (let j = 0; j < size; j++) {
      const row = cost.row(j, isByRow);
      let magnitude = isByRow ? 0 : this.magnitude[j];
      let coupling = isByRow ? 0 : this.coupling[j];
      if (cost.degree > 1) for (let k = 0; k < size; k++) magnitude += (row[k] * sizes[k]) ** 2;
      for (let k = size, end = isByRow ? k + inputs : k; k < end; k++) {
        const term = row[k] * sizes[k];
        const pull = row[k] * lengths[k];
        magnitude += term * term;
        coupling += pull * pull;
      }
      this.curvature[j] = row[j];
      this.magnitude[j] = magnitude;
      this.coupling[j] = coupling;
    }
  }

  /** False if the scalings of coordinate j are not finite. */
  private write(j: number, own: number, answer: PredictAnswer): boolean {
    const { curvature, magnitude, coupling } = this;
    answer.curvature![own + j] = curvature[j];
    answer.magnitude![own + j] = Math.sqrt(Math.min(magnitude[j], Number.MAX_VALUE));
    answer.coupling![own + j] = Math.sqrt(Math.min(coupling[j], Number.MAX_VALUE));
    return Number.isFinite(curvature[j] + magnitude[j] + coupling[j]);
  }
}

let kept: Scalings | undefined;

export function reportScalings(turn: Turn, question: PredictQuestion, answer: PredictAnswer): void {
  if (!kept || kept.room < turn.problem.size) kept = new Scalings(turn.problem.size);
  kept.report(turn, question, answer);
}

/**
 * Next to a pole, as of −log(1 − u) at 1, the curvature is vast, but is gone within a short step that still leads
 * downhill. Nothing that large cancels in the marginal cost, and the terms are only what that step takes off it.
 */
function discountPoles({ problem, comparison, sizes, own }: Turn, answer: PredictAnswer): void {
  const { cost, set, size, x, tilt, trial } = problem;
  const slopeOf = (j: number): number => comparison.marginal[j] + tilt[j];
  const stepped = (j: number): number => set.clip(x[j] - Math.sign(slopeOf(j)) * SHORT * sizes[j], j);
  let suspects: number[] | undefined;
  for (let j = 0; j < size; j++)
    if (Math.abs(answer.curvature![own + j] * (stepped(j) - x[j])) > 10 * Math.abs(slopeOf(j)))
      (suspects ??= []).push(j);
  if (!suspects) return;
  for (const group of inGroups(suspects)) {
    trial.set(x);
    for (const j of group) trial[j] = stepped(j);
    if (!Number.isFinite(cost.evaluate(trial))) continue;
    const left = group.map((j) => (cost.gradient[j] + tilt[j]) / slopeOf(j));
    // The group's other members move the slope too, so the curvature must be seen to have gone.
    const curvature =
      group.length > 1 && left.some((part) => part > 0 && part < 1) ? new Float64Array(size) : undefined;
    if (curvature) curvaturesOf(cost, curvature);
    group.forEach((j, k) => {
      const gone = !curvature || Math.abs(curvature[j]) < Math.abs(answer.curvature![own + j]) / 2;
      if (gone && left[k] > 0 && left[k] < 1) answer.magnitude![own + j] = Math.abs(slopeOf(j)) * (1 - left[k]);
    });
  }
}
