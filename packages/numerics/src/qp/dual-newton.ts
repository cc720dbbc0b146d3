import { poll } from '../poll';
import { CANCELLED } from '../sparse/scatter';
import { DependentRows } from './dependent-rows';
import { Direction, moved } from './direction';
import type { DualState } from './dual-state';
import { Face } from './face';
import { InteriorPoint } from './interior-point';
import type { Block } from './layout';
import { LineSearch } from './line-search';
import { SavedPoint } from './saved-point';
import { solveSingleRow } from './single-row';
import { WorkingSet } from './working-set';

/** In this many greedy steps rows join and leave freely. That is fast, but could go on for ever. */
export const GREEDY_STEPS = 25;
/** How often the interior-point method is asked for a new start. */
const GUESSES = 2;
/** With more rows than this, the interior-point method is cheaper than echelon form, or than dropping rows a few at a time. */
export const LARGE = 200;
/** How often a direction is solved again without the rows that leave. */
const SIGN_PASSES = 12;
/** How many long steps are tried before the safe short one. */
const TRIALS = 5;

/** How a solve ended: at the top, at a number that is not finite, out of steps, or with rows that no point meets. */
export type Outcome = 'solved' | 'overflow' | 'failed' | number[];

/**
 * Maximizes the dual of a block by Newton's method. The dual is concave and piecewise quadratic, and a step may cross any
 * number of the box's faces. Where the working rows are dependent it has a linear direction, which ends at a kink or
 * proves the set empty.
 *
 * A block with children solves each of them after every step, so that the kinks of one do not hold back all the others.
 * If the first steps do not end the search, the interior-point method gives a new start. At last it goes on in the
 * manner of Goldfarb and Idnani, which cannot cycle: children are no longer set apart, and violated rows join only once
 * the working ones hold.
 */
export class DualNewton {
  readonly face: Face;
  private readonly working: WorkingSet;
  private readonly direction: Direction;
  private readonly search: LineSearch;
  private readonly dependent: DependentRows;
  private interior?: InteriorPoint;
  private inner?: DualNewton;
  private origin?: SavedPoint;

  constructor(private readonly state: DualState) {
    this.face = new Face(state);
    this.working = new WorkingSet(state);
    this.direction = new Direction(state, this.face, this.working);
    this.search = new LineSearch(state);
    this.dependent = new DependentRows(state, this.working, this.direction, this.search);
  }

  /** Moves the multipliers to where they would be if the solution lay on the same face as the point now in x. */
  assumeFace(block: Block): void {
    const { direction } = this;
    if (block.rows.length === 1) return void solveSingleRow(this.state, block.rows[0], true);
    this.working.assumeFace(block);
    this.face.begin(false);
    direction.newton(block);
    direction.keepSigns(block, SIGN_PASSES);
    direction.overshoot(block, 1);
  }

  /** Starts from the multipliers and u. */
  solve(block: Block, guesses = GUESSES): Outcome {
    if (block.rows.length === 1 && solveSingleRow(this.state, block.rows[0], false)) return 'solved';
    let outcome = this.iterate(block, true);
    if (outcome !== 'failed') return outcome;
    const wanted = new Set<number>();
    for (; outcome === 'failed' && guesses > 0; guesses--) {
      (this.interior ??= new InteriorPoint(this.state)).guess(block, wanted);
      this.face.calls += GREEDY_STEPS;
      this.assumeFace(block);
      outcome = this.iterate(block, true);
    }
    return outcome === 'failed' ? this.iterate({ ...block, children: [], border: block.rows }, false) : outcome;
  }

  private iterate(block: Block, isGreedy: boolean): Outcome {
    const { working, face } = this;
    let outcome = this.settle(block);
    working.begin(block);
    let hasMoved = true;
    const [most, before] = [isGreedy ? GREEDY_STEPS : 500 + 100 * block.rows.length, face.calls];
    const mostBlocked = block.rows.length > LARGE && block.children.length > 0 ? 3 : most;
    for (let step = 0, blocked = 0, admissions = 0; outcome === 'solved'; step++) {
      const holds = working.measure(block);
      const hasGrown = (holds || (isGreedy && hasMoved)) && working.admit(block, isGreedy ? 2 ** ++admissions : 1);
      if (holds && !hasGrown) break;
      if (step === most || (isGreedy && (face.calls - before > 2 * most || blocked > mostBlocked))) return 'failed';
      if (step > 0) {
        poll();
        working.relaxIfClose(block);
      }
      working.excuse(block.children);
      face.count = working.list(block, face.rows);
      face.begin(!isGreedy || block.rows.length <= LARGE);
      face.factor(block);
      const slid = face.isDeficient && this.resolveDependences(block);
      if (typeof slid !== 'boolean') return slid;
      hasMoved = false;
      if (face.unexplained > 0) return 'failed';
      if (slid && working.list(block, face.rows) < face.count) blocked++;
      if (slid) outcome = this.settle(block);
      else if (!face.isDeficient || !working.holds(block)) {
        const reached = this.newtonStep(block, isGreedy);
        hasMoved = reached !== undefined;
        if (reached) {
          [outcome, blocked] = [reached, 0];
          working.forget(block);
        } else working.recall(block);
      }
    }
    return outcome;
  }

  /** Brings x and the children up to date with u. */
  private settle({ from, to, children }: Block): Outcome {
    for (let k = 0; k < children.length; k++) {
      if ((k & 63) === 0) poll();
      const outcome = (this.inner ??= new DualNewton(this.state)).solve(children[k]);
      if (outcome !== 'solved') return outcome;
    }
    this.state.clipAll(children.length > 0 ? children[children.length - 1].to : from, to);
    return 'solved';
  }

  /** Gives undefined if a row left the working set before anything could move. */
  private newtonStep(block: Block, isGreedy: boolean): Outcome | undefined {
    const { direction, search } = this;
    const { u } = this.state;
    const { from, to, rows, border, children } = block;
    const { du } = direction;
    direction.newton(block);
    if (!(direction.curvature < Infinity)) return 'overflow';
    const isSound = isGreedy && direction.keepSigns(block, SIGN_PASSES) && direction.rising > direction.curvature / 2;
    if (!isSound && !direction.isPlain) direction.newton(block);
    if (!(direction.rising > 0)) return void this.working.loosen();
    const limit = Math.min(direction.limit(rows), 1);
    search.begin();
    for (let j = from; j < to; j++) search.add(j, du[j], limit);
    const step = search.top(direction.rising, CANCELLED * direction.rising, limit);
    const longest = children.length > 0 ? Math.min(1, direction.limit(border)) : 0;
    const reached = step < 0.99 * longest ? this.tryLongSteps(block, longest, step) : undefined;
    if (reached) return reached;
    direction.moveMultipliers(rows, step);
    if (limit === 0) return undefined;
    for (let j = from; j < to; j++) u[j] = moved(u[j], step * du[j]);
    search.land(step);
    return this.settle(block);
  }

  /** Seeks a step longer than `safe` after which the dual is higher, once the children have been solved. */
  private tryLongSteps(block: Block, step: number, safe: number): Outcome | undefined {
    const { direction } = this;
    const origin = (this.origin ??= new SavedPoint(this.state));
    origin.save(block);
    for (let trial = 0; trial < TRIALS && step > safe; trial++) {
      direction.overshoot(block, step);
      const outcome = this.settle(block);
      if (outcome !== 'solved') return outcome;
      const [gain, promised] = [origin.gainSince(block), step * direction.rising];
      if (gain > 0.01 * promised) return outcome;
      origin.restore(block);
      step *= Math.max(0.05, promised / (2 * (promised - gain)));
    }
    return undefined;
  }

  /** Follows each dependence along which the dual rises. Says whether there was one, or else how the solve has ended. */
  private resolveDependences(block: Block): boolean | Outcome {
    const { working } = this;
    let slid = false;
    for (const dependence of this.face.dependences(block, working)) {
      const rows = dependence.weights.index;
      if (!rows.every((row) => working.has(row))) continue;
      const result = this.dependent.slide(dependence);
      if (result === 'unbounded') return rows;
      if (result === 'doubtful') return 'failed';
      if (result === 'level') working.implied[dependence.row] = 1;
      else slid = true;
    }
    if (slid) working.recall(block);
    return slid;
  }
}
