import type { Question } from '@kyfan/game';
import { copyRun } from '@kyfan/numerics';
import { Comparison } from './prediction/comparison';
import type { Cost } from './costs/cost';
import { BestResponse } from './certificate/best-response';
import type { StrategySet } from './subproblem/strategy-set';
import { Subproblem } from './subproblem/subproblem';

/** One player's turn in a round: where its numbers stand in the question and the answer, and its working space. */
export class Turn {
  readonly problem: Subproblem;
  readonly comparison: Comparison;
  readonly response: BestResponse;
  /** Its position among the seats, and its first position in the `own` and `read` layouts. */
  player = 0;
  own = 0;
  read = 0;
  inputs = 0;
  /** From `own + read` on: the positions in the view of its coordinates, then of its reads. */
  positions: Int32Array = new Int32Array(0);
  /** Room for the question's `size` and `length` of its coordinates and inputs. */
  sizes = new Float64Array(0);
  lengths = new Float64Array(0);
  /** The values of its `reads` in the question's profile, and room beyond them. */
  reads = new Float64Array(0);
  private readonly zeros: Float64Array;

  constructor(size: number) {
    this.zeros = new Float64Array(size);
    this.problem = new Subproblem(size);
    this.comparison = new Comparison(size);
    this.response = new BestResponse(this.problem, this.comparison);
  }

  /** Sets the subproblem up at the question's profile. Returns f(x), or NaN if the cost is singular there. */
  begin(cost: Cost, set: StrategySet, question: Question): number {
    const { problem, positions, own, inputs } = this;
    const { size, x, center, tilt, rho } = problem;
    const { profile } = question;
    const first = own + this.read;
    const priced = question.kind === 'marginal' ? undefined : question.tilt;
    const given = question.kind === 'predict' ? question.rho : undefined;
    if (this.reads.length < size + inputs) {
      [this.reads, this.sizes, this.lengths] = [0, 1, 2].map(() => new Float64Array(size + inputs));
    }
    copyRun(profile, positions[first], x, 0, size);
    copyRun(x, 0, center, 0, size);
    copyRun(priced ?? this.zeros, priced ? own : 0, tilt, 0, size);
    copyRun(given ?? this.zeros, given ? own : 0, rho, 0, size);
    const { reads } = this;
    for (let k = 0; k < inputs; k++) reads[k] = profile[positions[first + size + k]];
    problem.cost = cost;
    problem.set = set;
    set.forget();
    if (question.kind !== 'predict') cost.face(x, reads, question.kind === 'certify');
    else cost.face(x, reads, question.cusps?.[this.player] === 1, question.rough?.[this.player] === 1);
    return problem.evaluate(x);
  }

  /** Picks the player's coordinates, then its reads, out of a field in the `view` layout. */
  gather(field: Float64Array, out: Float64Array): void {
    const { positions } = this;
    const [first, count] = [this.own + this.read, this.problem.size + this.inputs];
    for (let k = 0; k < count; k++) out[k] = field[positions[first + k]];
  }
}
