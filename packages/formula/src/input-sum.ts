import type { Evaluator } from './evaluator';
import { chain } from './forward';

/**
 * A weighted sum of derivatives by the inputs, taken at several values of the own variables. The instructions that read
 * inputs alone are the same at all of them, so they are swept once, for the total.
 */
export class InputSum {
  private readonly sum: Float64Array;
  /** The first derivatives of those instructions, and of the ones that depend on the own variables too. */
  private readonly inner: Int32Array;
  private readonly outer: Int32Array;

  constructor(private readonly evaluator: Evaluator) {
    const { byInputs, from } = evaluator.program;
    const { first } = byInputs;
    let split = 0;
    while (split < first.length && first[split] < from.ownResults) split += 3;
    [this.inner, this.outer] = [first.subarray(0, split), first.subarray(split)];
    this.sum = new Float64Array(from.ownResults);
  }

  clear(): void {
    this.sum.fill(0);
  }

  /** Adds the gradient at the last point differentiated. False if it is not finite. */
  addGradient(weight: number): boolean {
    return this.add(weight, this.evaluator.gradient);
  }

  /** Adds the gradient's derivative along the direction of the last `hessianTimes`. */
  addChange(weight: number): void {
    const { slots, gradient, direction, product, program } = this.evaluator;
    const { second } = program.byInputs;
    this.add(weight, product);
    for (let e = 0; e < second.length; e += 4)
      this.sum[second[e + 1]] +=
        weight * chain(gradient[second[e]], chain(slots[second[e + 3]], direction[second[e + 2]]));
  }

  /** The sum, laid out like the slots. Nothing more can be added to it. */
  total(): Float64Array {
    const { inner, sum } = this;
    const { slots } = this.evaluator;
    for (let e = inner.length - 3; e >= 0; e -= 3) sum[inner[e + 1]] += chain(sum[inner[e]], slots[inner[e + 2]]);
    return sum;
  }

  private add(weight: number, adjoint: Float64Array): boolean {
    const { outer, sum } = this;
    const { slots } = this.evaluator;
    let zero = 0;
    for (let e = 0; e < outer.length; e += 3)
      zero += 0 * (sum[outer[e + 1]] += weight * chain(adjoint[outer[e]], slots[outer[e + 2]]));
    return zero === 0;
  }
}
