import type { Formula, Step } from './formula';
import { CODES, operandsOf, type PackedFormula, packFormula, stepReader } from './packed';
import { moved } from './simplify';

/** A sum with fewer terms stays in the formula. */
const LONG = 16;

/** What a step can be in a linear sum. A term is an input, or one times a weight. */
const [WEIGHT, INPUT, PRODUCT] = [1, 2, 3];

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
  private readonly whole: PackedFormula;
  private readonly operands: Int32Array;
  /** For each step: its role, and how many terms it has if it ends a sum. */
  private readonly role: Uint8Array;
  private readonly length: Int32Array;

  /** The first `own` slots are the own variables, and the rest of the first `variables` are inputs. */
  constructor(
    formula: Formula,
    private readonly own: number,
    private readonly variables: number,
  ) {
    this.whole = packFormula(formula);
    this.operands = operandsOf(this.whole);
    const { length: count } = this.whole.codes;
    [this.role, this.length] = [new Uint8Array(count), new Int32Array(count)];
    this.findSums(this.findRoles());
    this.outer = this.withoutSums();
  }

  /** The terms' weights, given the whole formula's parameters. */
  weights(parameters: number[]): Float64Array {
    const { weight, operands, variables } = this;
    const { codes, values } = this.whole;
    const weights = new Float64Array(weight.length);
    for (let p = 0; p < weights.length; p++) {
      const k = weight[p];
      weights[p] = k < 0 ? 1 : codes[k] === CODES.constant ? values[k] : parameters[operands[2 * k] - variables];
    }
    return weights;
  }

  /** Returns how often each step is read. */
  private findRoles(): Int32Array {
    const { role, operands, own, variables } = this;
    const { codes } = this.whole;
    const { constant, slot, multiply } = CODES;
    const uses = new Int32Array(codes.length);
    for (let k = 0; k < codes.length; k++) {
      const a = operands[2 * k];
      const b = operands[2 * k + 1];
      if (codes[k] === constant) role[k] = WEIGHT;
      else if (codes[k] === slot) role[k] = a >= variables ? WEIGHT : a >= own ? INPUT : 0;
      else {
        uses[a]++;
        if (b >= 0) uses[b]++;
        if (codes[k] === multiply && role[a] * role[b] === WEIGHT * INPUT) role[k] = PRODUCT;
      }
    }
    return uses;
  }

  /** A sum is a chain of additions of terms, which nothing else reads halfway. */
  private findSums(uses: Int32Array): void {
    const { role, length, operands } = this;
    const { codes } = this.whole;
    const { add } = CODES;
    for (let k = 0; k < codes.length; k++) {
      const a = operands[2 * k];
      if (codes[k] === add && role[operands[2 * k + 1]] >= INPUT) length[k] = 1 + (uses[a] === 1 ? length[a] : 0);
    }
  }

  /** The steps of the outer formula, and the sums that it reads. */
  private neededSteps(): number[] {
    const { role, length, operands } = this;
    const { codes } = this.whole;
    const isNeeded = new Uint8Array(codes.length).fill(1, -1);
    const needed: number[] = [];
    for (let k = codes.length - 1; k >= 0; k = k ? isNeeded.lastIndexOf(1, k - 1) : -1) {
      needed.push(k);
      if (length[k] >= LONG) {
        let base = k;
        for (let t = length[k]; t > 0; t--) base = operands[2 * base];
        if (role[base] < INPUT) isNeeded[base] = 1;
      } else if (codes[k] !== CODES.constant && codes[k] !== CODES.slot) {
        isNeeded[operands[2 * k]] = 1;
        if (operands[2 * k + 1] >= 0) isNeeded[operands[2 * k + 1]] = 1;
      }
    }
    return needed.reverse();
  }

  private withoutSums(): Formula {
    const { own, variables, role, length, parameters } = this;
    const needed = this.neededSteps();
    const isSum = (k: number): boolean => length[k] >= LONG || role[k] === INPUT;
    const sums = needed.filter(isSum).length;
    const position = new Int32Array(role.length);
    const stepAt = stepReader(this.whole);
    const steps: Step[] = [];
    const add = (step: Step): number => steps.push(step) - 1;
    for (const k of needed) {
      const step = stepAt(k);
      if (isSum(k)) {
        const base = this.addTerms(k);
        const sum = add({ op: 'slot', slot: own + this.ends.push(this.input.length) - 1 });
        position[k] = base < 0 ? sum : add({ op: 'add', a: position[base], b: sum });
      } else if (step.op === 'slot' && step.slot >= variables) {
        position[k] = add({ op: 'slot', slot: own + sums + parameters.push(step.slot - variables) - 1 });
      } else position[k] = add(moved(step, position));
    }
    return { steps, slots: own + sums + parameters.length };
  }

  /** Lists a sum's terms, from the last. Returns the step that they are added to, or −1 if that is a term too. */
  private addTerms(sum: number): number {
    const { operands } = this;
    let base = sum;
    for (let t = this.length[sum]; t > 0; t--) {
      this.addTerm(operands[2 * base + 1]);
      base = operands[2 * base];
    }
    if (this.role[base] < INPUT) return base;
    this.addTerm(base);
    return -1;
  }

  private addTerm(k: number): void {
    const { role, operands } = this;
    const side = role[k] === INPUT ? -1 : +(role[operands[2 * k + 1]] === INPUT);
    const input = side < 0 ? k : operands[2 * k + side];
    this.input.push(operands[2 * input] - this.own);
    this.weight.push(side < 0 ? -1 : operands[2 * k + 1 - side]);
  }
}
