import { pollRarely } from '@kyfan/numerics';
import { binary, unary, type Constant } from './expression';
import type { Formula, Step } from './formula';
import { StepTable } from './step-table';

const is = (operand: Step, value: number): boolean => operand.op === 'constant' && operand.value === value;

/** A step with its operands at new positions. */
export function moved(step: Step, position: ArrayLike<number>): Step {
  if (step.op === 'constant' || step.op === 'slot') return step;
  const a = position[step.a];
  if (!('b' in step)) return a === step.a ? step : { op: step.op, a };
  const b = position[step.b];
  return a === step.a && b === step.b ? step : { op: step.op, a, b };
}

/**
 * Steps in normal form: each is held once, constants are folded, a·a is a², |a| is max(a, −a), and the root
 * of a sum of squares is a norm.
 */
export class Graph {
  readonly steps: Step[] = [];
  private readonly known: StepTable;

  constructor(expectedSteps = 0) {
    this.known = new StepTable(this.steps, expectedSteps);
  }

  /** The position of a step that has the value of `step`. */
  add(step: Step): number {
    if (step.op === 'constant' || step.op === 'slot') return this.known.hold(step);
    const { op, a } = step;
    const b = 'b' in step ? step.b : a;
    const left = this.steps[a];
    const right = this.steps[b];
    if (left.op === 'constant' && right.op === 'constant') {
      return this.add(('b' in step ? binary(step.op, left, right) : unary(step.op, left)) as Constant);
    }
    if (op === 'abs') return this.add({ op: 'max', a, b: this.add({ op: 'negate', a }) });
    if (op === 'multiply' && a === b) return this.add({ op: 'power', a, b: this.constant(2) });
    if (op === 'negate' && left.op === 'negate') return left.a;
    if ((op === 'add' || op === 'subtract') && is(right, 0)) return a;
    if ((op === 'multiply' || op === 'divide' || op === 'power') && is(right, 1)) return a;
    if ((op === 'add' && is(left, 0)) || (op === 'multiply' && is(left, 1))) return b;
    const isRoot = op === 'sqrt' || (op === 'power' && is(right, 0.5));
    return (isRoot ? this.normOf(a) : undefined) ?? this.known.hold(step);
  }

  constant(value: number): number {
    return this.add({ op: 'constant', value });
  }

  /** Adds a formula, with `slot` giving the position of what stands for each slot. Returns the position of its value. */
  include({ steps }: Formula, slot?: (k: number) => number): number {
    const position = new Int32Array(steps.length);
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      pollRarely(k);
      position[k] = slot && step.op === 'slot' ? slot(step.slot) : this.add(moved(step, position));
    }
    return position[steps.length - 1];
  }

  /** The formula for the step at `root`, without the steps that it does not need. */
  formula(root: number, slots: number): Formula {
    const needed = new Uint8Array(root + 1);
    needed[root] = 1;
    for (let k = root; k >= 0; k--) {
      const step = this.steps[k];
      if (needed[k] && 'a' in step) needed[step.a] = 1;
      if (needed[k] && 'b' in step) needed[step.b] = 1;
    }
    if (!needed.includes(0)) return { steps: this.steps.slice(0, root + 1), slots };
    const position = new Int32Array(root + 1);
    const steps: Step[] = [];
    for (let k = 0; k <= root; k++) if (needed[k]) position[k] = steps.push(moved(this.steps[k], position)) - 1;
    return { steps, slots };
  }

  /** The root of a step as a norm, if that step adds up squares with positive constant factors. */
  private normOf(radicand: number): number | undefined {
    const { steps } = this;
    const positive = (k: number): number => (steps[k].op === 'constant' && steps[k].value > 0 ? steps[k].value : 0);
    const squares: number[][] = [];
    // Shared parts could make the sum exponentially longer than the formula.
    for (const open = [[radicand, 1]]; open.length > 0;) {
      const [k, factor] = open.pop()!;
      const step = steps[k];
      if (!('b' in step) || squares.length > steps.length) return undefined;
      const { op, a, b } = step;
      if (op === 'power' && is(steps[b], 2)) squares.push([a, factor]);
      else if (op === 'add') open.push([b, factor], [a, factor]);
      else if (op === 'multiply' && positive(a)) open.push([b, factor * positive(a)]);
      else if (op === 'multiply' && positive(b)) open.push([a, factor * positive(b)]);
      else if (op === 'divide' && positive(b)) open.push([a, factor / positive(b)]);
      else return undefined;
    }
    const parts = squares.map(([b, factor]) => this.add({ op: 'multiply', a: this.constant(Math.sqrt(factor)), b }));
    if (parts.length === 1) return this.add({ op: 'abs', a: parts[0] });
    return parts.reduce((a, b) => this.add({ op: 'norm', a, b }));
  }
}

const simplified = new WeakSet<Formula>();

/** The same function in the normal form of `Graph`. */
export function simplify(formula: Formula): Formula {
  if (simplified.has(formula)) return formula;
  const graph = new Graph(formula.steps.length);
  const result = graph.formula(graph.include(formula), formula.slots);
  simplified.add(result);
  return result;
}
