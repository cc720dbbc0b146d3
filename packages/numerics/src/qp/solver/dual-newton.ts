import { type int, poll } from '../../portable';
import { CANCELLED } from '../../sparse/scatter';
import { DependentRows, Slide } from './dependent-rows';
import { Direction } from './direction';
import type { DualState } from './dual-state';
import { Face } from './face';
import { InteriorPoint } from './interior-point';
import type { Block } from './layout';
import { LineSearch } from './line-search';
import { SavedPoint } from './saved-point';
import { solveSingleRow } from './single-row';
import { WorkingSet } from './working-set';

/** In this many greedy steps rows join and leave freely. That is fast, but could go on for ever. */
const GREEDY_STEPS = 25;
/** The last greedy try at a large block has this many, since what follows it takes far longer. */
const LAST_STEPS = 200;
/** How often the interior-point method is asked for a new start. */
export const GUESSES = 2;
/** With more rows than this, the interior-point method is cheaper than echelon form, or than dropping rows a few at a time. */
export const LARGE = 200;
/** How often a direction is solved again without the rows that leave. */
const SIGN_PASSES = 24;
/** The exact answer is worth this many steps even to a caller who does not need it, unless rows are leaving. */
const PATIENCE = 2;
/** Every row is looked at once in this many steps, and when the working ones hold. */
const SURVEY = 8;
/** How many long steps are tried before the safe short one. */
const TRIALS = 5;

/** How a solve or one of its steps ended. */
export enum Outcome {
  solved,
  /** At a number that is not finite. */
  overflow,
  /** Out of steps. */
  failed,
  /** No point meets the rows in `DualState.conflict`. */
  empty,
  /** Of a step only: nothing has moved. */
  unmoved,
}

/** Whether each of its steps solves hundreds of rows of its children anew. */
function isHeavy(block: Block): boolean {
  return block.rows.length > LARGE && block.children.length > 0;
}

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
  /** See `ConvexSet.wasHard`. Only the caller clears it. */
  wasHard: boolean = false;
  private readonly working: WorkingSet;
  private readonly direction: Direction;
  private readonly search: LineSearch;
  private readonly dependent: DependentRows;
  private interior: InteriorPoint | null = null;
  private inner: DualNewton | null = null;
  private origin: SavedPoint | null = null;

  constructor(private readonly state: DualState) {
    const face = new Face(state);
    const working = new WorkingSet(state);
    const direction = new Direction(state, face, working);
    const search = new LineSearch(state);
    this.face = face;
    this.working = working;
    this.direction = direction;
    this.search = search;
    this.dependent = new DependentRows(state, working, direction, search);
  }

  /** Moves the multipliers to where they would be if the solution lay on the same face as the point now in x. */
  assumeFace(block: Block): void {
    if (block.rows.length === 1) {
      solveSingleRow(this.state, block.rows[0], true);
      return;
    }
    this.working.assumeFace(block);
    this.face.begin(false);
    this.direction.newton(block);
    this.direction.keepSigns(block, SIGN_PASSES);
    this.direction.overshoot(block, 1);
  }

  /** Starts from the multipliers and u. */
  solve(block: Block, guesses: int): Outcome {
    if (block.rows.length === 1 && solveSingleRow(this.state, block.rows[0], false)) return Outcome.solved;
    let outcome = this.iterate(block, GREEDY_STEPS);
    for (let guess = 0; outcome === Outcome.failed && guess < guesses; guess++) {
      if (this.interior === null) this.interior = new InteriorPoint(this.state);
      this.interior!.guess(block, guess === 0);
      if (isHeavy(block)) this.wasHard = true;
      this.assumeFace(block);
      outcome = this.iterate(block, guess === guesses - 1 && block.rows.length > LARGE ? LAST_STEPS : GREEDY_STEPS);
    }
    const givesUp = this.state.mayGiveUp && block.rows.length > LARGE;
    return outcome === Outcome.failed && !givesUp ? this.iterate(block.undivided(), 0) : outcome;
  }

  /** Factors the rows that bind, and says whether they are dependent. */
  factorBinding(block: Block): boolean {
    const face = this.face;
    face.begin(block.rows.length <= LARGE);
    face.count = 0;
    for (let r = 0; r < block.rows.length; r++)
      if (this.state.binds(block.rows[r])) face.rows[face.count++] = block.rows[r];
    face.factor(block);
    return face.isDeficient;
  }

  private iterate(block: Block, greedySteps: int): Outcome {
    const working = this.working;
    const face = this.face;
    const isGreedy = greedySteps > 0;
    const most = isGreedy ? greedySteps : 500 + 100 * block.rows.length;
    const mostBlocked = isHeavy(block) ? most >> 3 : most;
    const before = face.calls;
    let outcome = this.settle(block);
    let hasMoved = true;
    working.begin(block);
    for (let step = 0, blocked = 0, newcomers = 1; outcome === Outcome.solved; step++) {
      const holds = working.measure(block);
      const mayGrow = holds || (isGreedy && hasMoved);
      if (mayGrow && isGreedy) newcomers *= 2;
      const hasGrown = mayGrow && working.admit(block, newcomers, holds || step % SURVEY === 0);
      if (isHeavy(block) && face.calls - before > GREEDY_STEPS) this.wasHard = true;
      if (holds && !hasGrown) break;
      if (step === most || (isGreedy && (face.calls - before > 2 * most || blocked > mostBlocked)))
        return Outcome.failed;
      if (step > 0) {
        poll();
        working.relaxIfClose(block);
      }
      // Rows that barely bind can join a few at a time, for less and less.
      if (isGreedy && step > GREEDY_STEPS) working.loosen();
      working.excuse(block.children);
      face.count = working.list(block, face.rows);
      face.begin(!isGreedy || block.rows.length <= LARGE);
      face.factor(block);
      const slide = face.isDeficient ? this.resolveDependences(block) : Slide.level;
      if (slide === Slide.unbounded) return Outcome.empty;
      if (slide === Slide.doubtful || face.unexplained > 0) return Outcome.failed;
      hasMoved = false;
      if (slide === Slide.moved) {
        if (working.list(block, face.rows) < face.count) blocked++;
        outcome = this.settle(block);
      } else if (!face.isDeficient || !working.holds(block)) {
        const reached = this.newtonStep(block, isGreedy);
        hasMoved = reached !== Outcome.unmoved;
        if (hasMoved) {
          outcome = reached;
          blocked = 0;
          working.forget(block);
          if (isGreedy && (step >= PATIENCE || !this.direction.isPlain) && this.isCloseEnough(block)) {
            this.wasHard = true;
            break;
          }
        } else working.recall(block);
      }
    }
    return outcome;
  }

  /** Whether the last step was within the accuracy that the caller has asked for. */
  private isCloseEnough(block: Block): boolean {
    const state = this.state;
    if (state.accuracy === 0 || !isHeavy(block)) return false;
    let square: number = 0;
    for (let j = block.from; j < block.to; j++) {
      const move = state.x[j] - state.near[j];
      square += state.metric[j] * move * move;
    }
    return this.direction.curvature < state.accuracy * state.accuracy * square;
  }

  /** Brings x and the children up to date with u. */
  private settle(block: Block): Outcome {
    const children = block.children;
    if (children.length > 0 && this.inner === null) this.inner = new DualNewton(this.state);
    for (let k = 0; k < children.length; k++) {
      if ((k & 63) === 0) poll();
      const outcome = this.inner!.solve(children[k], GUESSES);
      if (outcome !== Outcome.solved) return outcome;
    }
    this.state.clipAll(children.length > 0 ? children[children.length - 1].to : block.from, block.to);
    return Outcome.solved;
  }

  /** It is `unmoved` if a row left the working set first. */
  private newtonStep(block: Block, isGreedy: boolean): Outcome {
    const direction = this.direction;
    const search = this.search;
    direction.newton(block);
    if (!(direction.curvature < Infinity)) return Outcome.overflow;
    const isSound = isGreedy && direction.keepSigns(block, SIGN_PASSES) && direction.rising > direction.curvature / 2;
    if (!isSound && !direction.isPlain) direction.newton(block);
    if (!(direction.rising > 0)) {
      this.working.loosen();
      return Outcome.unmoved;
    }
    const limit = direction.limit(block.rows);
    search.begin();
    for (let j = block.from; j < block.to; j++) search.add(j, direction.du[j], limit);
    const step = search.top(direction.rising, CANCELLED * direction.rising, limit);
    const longest: number = block.children.length > 0 ? direction.limit(block.border) : 0;
    const reached = step < 0.99 * longest ? this.tryLongSteps(block, longest, step) : Outcome.unmoved;
    if (reached !== Outcome.unmoved) return reached;
    for (let r = 0; r < block.rows.length; r++) direction.moveMultiplier(block.rows[r], step);
    if (limit === 0) return Outcome.unmoved;
    direction.movePoint(block, step);
    search.land(step);
    return this.settle(block);
  }

  /** Seeks a step longer than `safe` after which the dual is higher, once the children have been solved. */
  private tryLongSteps(block: Block, step: number, safe: number): Outcome {
    if (this.origin === null) this.origin = new SavedPoint(this.state);
    const origin = this.origin!;
    origin.save(block);
    for (let trial = 0; trial < TRIALS && step > safe; trial++) {
      this.direction.overshoot(block, step);
      const outcome = this.settle(block);
      if (outcome !== Outcome.solved) return outcome;
      const gain = origin.gainSince(block);
      const promised = step * this.direction.rising;
      if (gain > 0.01 * promised) return outcome;
      origin.restore(block);
      step *= Math.max(0.05, promised / (2 * (promised - gain)));
    }
    return Outcome.unmoved;
  }

  /** Follows each dependence along which the dual rises. It is `level` if there was none. */
  private resolveDependences(block: Block): Slide {
    const working = this.working;
    const dependences = this.face.dependences(block, working);
    let result = Slide.level;
    for (let k = 0; k < dependences.count; k++) {
      const dependence = dependences.at(k);
      if (!working.hasAll(dependence.weights.index)) continue;
      const slide = this.dependent.slide(dependence);
      if (slide === Slide.unbounded) this.state.conflict = dependence.weights.index;
      if (slide === Slide.level) working.implied[dependence.row] = 1;
      else if (slide === Slide.moved) result = slide;
      else return slide;
    }
    if (result === Slide.moved) working.recall(block);
    return result;
  }
}
