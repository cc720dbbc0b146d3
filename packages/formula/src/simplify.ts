import { binary, unary, type Constant } from './expression';
import type { Formula, Step } from './formula';

/** A step with its operands at new positions. */
export function moved(step: Step, position: ArrayLike<number>): Step {
  if ('b' in step) return { op: step.op, a: position[step.a], b: position[step.b] };
  return 'a' in step ? { op: step.op, a: position[step.a] } : step;
}

/** Steps in normal form: each is held once, constants are folded, a·a is a², and |a| is max(a, −a). */
export class Graph {
  readonly steps: Step[] = [];
  private readonly known = new Map<string, number>();

  /** The position of a step that has the value of `step`. */
  add(step: Step): number {
    if (step.op === 'constant') return this.hold(`${step.value}`, step);
    if (step.op === 'slot') return this.hold(`#${step.slot}`, step);
    const { op, a } = step;
    const b = 'b' in step ? step.b : a;
    const [left, right] = [this.steps[a], this.steps[b]];
    if (left.op === 'constant' && right.op === 'constant') {
      return this.add(('b' in step ? binary(step.op, left, right) : unary(step.op, left)) as Constant);
    }
    const is = (operand: Step, value: number): boolean => operand.op === 'constant' && operand.value === value;
    if (op === 'abs') return this.add({ op: 'max', a, b: this.add({ op: 'negate', a }) });
    if (op === 'multiply' && a === b) return this.add({ op: 'power', a, b: this.constant(2) });
    if (op === 'negate' && left.op === 'negate') return left.a;
    if ((op === 'add' || op === 'subtract') && is(right, 0)) return a;
    if ((op === 'multiply' || op === 'divide' || op === 'power') && is(right, 1)) return a;
    if ((op === 'add' && is(left, 0)) || (op === 'multiply' && is(left, 1))) return b;
    const commutes = op === 'add' || op === 'multiply' || op === 'min' || op === 'max';
    return this.hold(commutes && b < a ? `${op} ${b} ${a}` : `${op} ${a} ${b}`, step);
  }

  constant(value: number): number {
    return this.add({ op: 'constant', value });
  }

  /** Adds a formula, with `slot` giving the position of what stands for each slot. Returns the position of its value. */
  include(formula: Formula, slot = (k: number): number => this.add({ op: 'slot', slot: k })): number {
    const position: number[] = [];
    for (const step of formula.steps)
      position.push(step.op === 'slot' ? slot(step.slot) : this.add(moved(step, position)));
    return position[position.length - 1];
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
    const position = new Int32Array(root + 1);
    const steps: Step[] = [];
    for (let k = 0; k <= root; k++) if (needed[k]) position[k] = steps.push(moved(this.steps[k], position)) - 1;
    return { steps, slots };
  }

  private hold(key: string, step: Step): number {
    let position = this.known.get(key);
    if (position === undefined) this.known.set(key, (position = this.steps.push(step) - 1));
    return position;
  }
}

/** The same function in the normal form of `Graph`. */
export function simplify(formula: Formula): Formula {
  const graph = new Graph();
  return graph.formula(graph.include(formula), formula.slots);
}
