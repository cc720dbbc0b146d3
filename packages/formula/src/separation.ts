import { stepDegrees } from './degree';
import type { Formula, Step } from './formula';
import { Graph, moved } from './simplify';

/** The summands that read some of the variables. Its slots are those variables, then the whole formula's slots `others`, ascending. */
export interface Part {
  formula: Formula;
  others: number[];
}

/** Disjoint sets, each known by its least member. */
class Classes {
  constructor(readonly parent: Int32Array) {}

  find(k: number): number {
    const { parent } = this;
    while (parent[k] !== k) k = parent[k] = parent[parent[k]];
    return k;
  }

  join(a: number, b: number): number {
    const [p, q] = [this.find(a), this.find(b)];
    return (this.parent[Math.max(p, q)] = Math.min(p, q));
  }
}

/**
 * A formula as a sum of parts that have none of its variables, the first `size` slots, in common. Sums are opened up
 * through factors and divisors that read no variable, and summands that read none are left out.
 */
export class Separation {
  private readonly graph = new Graph();
  /** For each variable: the graph's summands that are filed under it. */
  private readonly summands: number[][];
  private readonly classes: Classes;
  private readonly parts = new Map<string, Part>();

  constructor(
    formula: Formula,
    private readonly size: number,
  ) {
    const { graph } = this;
    const { steps } = formula;
    const degree = stepDegrees(formula, (slot) => slot < size);
    const position: number[] = [];
    for (const step of steps) position.push(graph.add(moved(step, position)));

    // From the last step down, each opened step hands its factor in the whole sum on to its operands.
    const factors = new Map([[steps.length - 1, graph.constant(1)]]);
    const handOn = (k: number, factor: number): void => {
      if (degree[k] > 0)
        factors.set(k, factors.has(k) ? graph.add({ op: 'add', a: factors.get(k)!, b: factor }) : factor);
    };
    const closed = new Map<number, number>();
    const inside = new Uint8Array(steps.length);
    for (let k = steps.length - 1; k >= 0; k--) {
      const [step, a] = [steps[k], factors.get(k)];
      if (a !== undefined && degree[k] > 0) {
        const by = (op: 'multiply' | 'divide', other: number): number => graph.add({ op, a, b: position[other] });
        if (step.op === 'add' || step.op === 'subtract') {
          handOn(step.a, a);
          handOn(step.b, step.op === 'add' ? a : graph.add({ op: 'negate', a }));
        } else if (step.op === 'negate') handOn(step.a, graph.add({ op: 'negate', a }));
        else if (step.op === 'multiply' && degree[step.a] === 0) handOn(step.b, by('multiply', step.a));
        else if ((step.op === 'multiply' || step.op === 'divide') && degree[step.b] === 0)
          handOn(step.a, by(step.op, step.b));
        else closed.set(k, by('multiply', k));
      }
      if (closed.has(k)) inside[k] = 1;
      if (inside[k]) for (const operand of operandsOf(step)) inside[operand] = 1;
    }

    this.classes = new Classes(Int32Array.from({ length: size }, (_, j) => j));
    this.summands = Array.from({ length: size }, () => []);
    const variable: number[] = [];
    steps.forEach((step, k) => {
      if (!inside[k] || degree[k] === 0) return;
      const read = step.op === 'slot' ? [step.slot] : operandsOf(step).flatMap((operand) => variable[operand] ?? []);
      variable[k] = read.reduce((a, b) => this.classes.join(a, b));
      if (closed.has(k)) this.summands[variable[k]].push(closed.get(k)!);
    });
  }

  /** The variables of each part, ascending, if those of each link have to stay together too. */
  groups(links: ArrayLike<number>[]): number[][] {
    const classes = new Classes(this.classes.parent.slice());
    for (const link of links) for (let k = 1; k < link.length; k++) classes.join(link[0], link[k]);
    const groups: number[][] = [];
    for (let j = 0; j < this.size; j++) (groups[classes.find(j)] ??= []).push(j);
    return groups.filter(Boolean);
  }

  /** The same group always gives the same object. */
  part(group: number[]): Part {
    const key = group.join();
    if (!this.parts.has(key)) this.parts.set(key, this.extract(group));
    return this.parts.get(key)!;
  }

  private extract(group: number[]): Part {
    const { graph } = this;
    const root = group
      .flatMap((j) => this.summands[j])
      .reduce((a, b) => graph.add({ op: 'add', a, b }), graph.constant(0));
    const needed = new Set([root]);
    for (const k of needed) for (const operand of operandsOf(graph.steps[k])) needed.add(operand);
    const order = Array.from(Int32Array.from(needed).sort());
    const read = order.map((k) => graph.steps[k]).flatMap((step) => (step.op === 'slot' ? step.slot : []));
    const others = read.filter((slot) => slot >= this.size).sort((a, b) => a - b);
    const slots = new Map([...group, ...others].map((slot, k) => [slot, k]));
    const position: number[] = [];
    const steps = order.map((k, at): Step => {
      const step = graph.steps[k];
      position[k] = at;
      return step.op === 'slot' ? { op: 'slot', slot: slots.get(step.slot)! } : moved(step, position);
    });
    return { formula: { steps, slots: group.length + others.length }, others };
  }
}

function operandsOf(step: Step): number[] {
  return 'b' in step ? [step.a, step.b] : 'a' in step ? [step.a] : [];
}
