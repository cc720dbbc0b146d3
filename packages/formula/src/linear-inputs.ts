import type { Formula, Step } from './formula';
import { moved } from './simplify';

/** A sum with fewer terms stays in the formula. */
const LONG = 16;

/**
 * A formula that reads its inputs through linear sums, such as the interference Σ gain[j]·p[j] on a channel. Compiling
 * takes several objects for each step, so a formula that is mostly such sums is far cheaper to have in two parts.
 */
export class LinearInputs {
  /** The formula without the sums. Its slots are the own variables, the sums, and then the `parameters` that it reads. */
  readonly outer: Formula;
  /** Positions among the whole formula's parameters. */
  readonly parameters: number[] = [];
  /** Sum s has the terms before `ends[s]`. An input that the outer formula reads by itself is a sum of one term. */
  readonly ends: number[] = [];
  /** For each term: its position among the inputs, and the step that is its weight, or −1 for 1. */
  readonly input: number[] = [];
  private readonly weight: number[] = [];
  /** For each step that ends a sum, how many terms it has. */
  private readonly length: Int32Array;

  /** The first `own` slots are the own variables, and the rest of the first `variables` are inputs. */
  constructor(
    private readonly whole: Formula,
    private readonly own: number,
    private readonly variables: number,
  ) {
    this.length = this.findSums();
    this.outer = this.withoutSums();
  }

  /** The terms' weights, given the whole formula's parameters. */
  weights(parameters: number[]): Float64Array {
    const weights = new Float64Array(this.weight.length).fill(1);
    for (let p = 0; p < weights.length; p++) {
      const step = this.weight[p] < 0 ? undefined : this.whole.steps[this.weight[p]];
      if (step?.op === 'constant') weights[p] = step.value;
      else if (step?.op === 'slot') weights[p] = parameters[step.slot - this.variables];
    }
    return weights;
  }

  private isInput(k: number): boolean {
    const step = this.whole.steps[k];
    return step.op === 'slot' && step.slot >= this.own && step.slot < this.variables;
  }

  private isWeight(k: number): boolean {
    const step = this.whole.steps[k];
    return step.op === 'constant' || (step.op === 'slot' && step.slot >= this.variables);
  }

  private isTerm(k: number): boolean {
    const step = this.whole.steps[k];
    if (step.op !== 'multiply') return this.isInput(k);
    return this.isInput(step.b) ? this.isWeight(step.a) : this.isInput(step.a) && this.isWeight(step.b);
  }

  /** A sum is a chain of additions of terms, which nothing else reads halfway. */
  private findSums(): Int32Array {
    const { steps } = this.whole;
    const [uses, length] = [new Int32Array(steps.length), new Int32Array(steps.length)];
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      if ('a' in step) uses[step.a]++;
      if ('b' in step) uses[step.b]++;
    }
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      if (step.op === 'add' && this.isTerm(step.b)) length[k] = 1 + (uses[step.a] === 1 ? length[step.a] : 0);
    }
    return length;
  }

  /** The step that a sum's terms are added to. */
  private baseOf(sum: number): number {
    let base = sum;
    for (let t = this.length[sum]; t > 0; t--) base = (this.whole.steps[base] as { a: number }).a;
    return base;
  }

  private neededSteps(): number[] {
    const { steps } = this.whole;
    const isNeeded = new Uint8Array(steps.length).fill(1, -1);
    const needed: number[] = [];
    for (let k = steps.length - 1; k >= 0; k--) {
      if (!isNeeded[k]) continue;
      needed.push(k);
      const step = steps[k];
      if (this.length[k] >= LONG) {
        const base = this.baseOf(k);
        if (!this.isTerm(base)) isNeeded[base] = 1;
      } else {
        if ('a' in step) isNeeded[step.a] = 1;
        if ('b' in step) isNeeded[step.b] = 1;
      }
    }
    return needed.reverse();
  }

  private withoutSums(): Formula {
    const { whole, own, variables, length, parameters } = this;
    const needed = this.neededSteps();
    const sums = needed.filter((k) => length[k] >= LONG || this.isInput(k)).length;
    const position = new Int32Array(whole.steps.length);
    const steps: Step[] = [];
    const add = (step: Step): number => steps.push(step) - 1;
    for (const k of needed) {
      const step = whole.steps[k];
      if (length[k] >= LONG || this.isInput(k)) {
        const base = this.addTerms(k);
        const sum = add({ op: 'slot', slot: own + this.ends.push(this.input.length) - 1 });
        position[k] = base < 0 ? sum : add({ op: 'add', a: position[base], b: sum });
      } else if (step.op === 'slot' && step.slot >= variables) {
        position[k] = add({ op: 'slot', slot: own + sums + parameters.push(step.slot - variables) - 1 });
      } else position[k] = add(moved(step, position));
    }
    return { steps, slots: own + sums + parameters.length };
  }

  /** Lists a sum's terms, from the last. Returns its base, or −1 if that is a term too. */
  private addTerms(sum: number): number {
    const { steps } = this.whole;
    let base = sum;
    for (let t = this.length[sum]; t > 0; t--) {
      const { a, b } = steps[base] as { a: number; b: number };
      this.addTerm(b);
      base = a;
    }
    if (!this.isTerm(base)) return base;
    this.addTerm(base);
    return -1;
  }

  private addTerm(k: number): void {
    const { steps } = this.whole;
    const step = steps[k];
    const input = step.op !== 'multiply' ? k : this.isInput(step.b) ? step.b : step.a;
    this.input.push((steps[input] as { slot: number }).slot - this.own);
    this.weight.push(step.op !== 'multiply' ? -1 : input === step.b ? step.a : step.b);
  }
}
