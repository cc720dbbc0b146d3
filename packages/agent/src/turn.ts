import type { Question } from '@kyfan/game';
import { Comparison } from './comparison';
import type { Cost } from './cost';
import { Responses } from './responses';
import type { StrategySet } from './strategy-set';
import { Subproblem } from './subproblem';

/** One player's turn in a round: where its numbers stand in the question and the answer, and its working space. */
export class Turn {
  readonly problem: Subproblem;
  readonly comparison: Comparison;
  readonly responses: Responses;
  /** Its position among the seats, and its first position in the `own` and `read` layouts. */
  player = 0;
  own = 0;
  read = 0;
  inputs = 0;
  /** From `own + read` on: the positions in the view of its coordinates, then of its reads. */
  positions: Int32Array = new Int32Array(0);
  private reads = new Float64Array(0);

  constructor(size: number) {
    this.problem = new Subproblem(size);
    this.comparison = new Comparison(size);
    this.responses = new Responses(this.problem, this.comparison);
  }

  /** Sets the subproblem up at the question's profile. Returns f(x), or NaN if the cost is singular there. */
  begin(cost: Cost, set: StrategySet, question: Question): number {
    const { problem, positions, own, inputs } = this;
    const { size, x, center, tilt, rho } = problem;
    const { profile } = question;
    const first = own + this.read;
    const given = question.kind === 'predict' ? question.rho : undefined;
    if (this.reads.length < inputs) this.reads = new Float64Array(inputs);
    for (let j = 0; j < size; j++) {
      x[j] = center[j] = profile[positions[first + j]];
      tilt[j] = question.tilt ? question.tilt[own + j] : 0;
      rho[j] = given ? given[own + j] : 0;
    }
    const { reads } = this;
    for (let k = 0; k < inputs; k++) reads[k] = profile[positions[first + size + k]];
    problem.cost = cost;
    problem.set = set;
    cost.face(x, reads);
    return problem.evaluate(x);
  }

  /** The entry of a field in the `view` layout for the player's k-th coordinate or, after those, input. */
  viewed(field: Float64Array, k: number): number {
    return field[this.positions[this.own + this.read + k]];
  }
}
