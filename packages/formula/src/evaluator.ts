import type { Formula } from './formula';
import { forward, PARTIALS } from './forward';
import { Kinks } from './kinks';
import { compile, Op, WIDTH } from './program';

/** a·b, where a zero also wipes out a NaN: what has no influence passes nothing on. */
function chain(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

/**
 * A formula's value and derivatives, without generated code and without allocation. Fill `slots`, then call `value`
 * or `differentiate`; after `differentiate`, `hessianTimes` may be called any number of times.
 * Each public array begins with one entry a slot, and the rest of it is working space.
 */
export class Evaluator {
  readonly slots: Float64Array;
  readonly gradient: Float64Array;
  /** The vector that `hessianTimes` multiplies, and the product. */
  readonly direction: Float64Array;
  readonly product: Float64Array;
  readonly kinks: Kinks;
  private readonly partials: Float64Array;
  private readonly code: Int32Array;
  private readonly first: number;
  private readonly varyingFrom: number;
  private readonly result: number;
  private readonly kinkInstructions: number[];

  /** Derivatives are by the first `variables` slots. `kinks` has those that depend on the first `steered` slots. */
  constructor(formula: Formula, variables = formula.slots, steered = 0) {
    const { code, initial, varyingFrom, result, kinks } = compile(formula, variables, steered);
    const count = code.length / WIDTH;
    const size = initial.length + count;
    const memory = new Float64Array(4 * size + PARTIALS * count);
    memory.set(initial);
    this.slots = memory.subarray(0, size);
    this.gradient = memory.subarray(size, 2 * size);
    this.direction = memory.subarray(2 * size, 3 * size);
    this.product = memory.subarray(3 * size, 4 * size);
    this.partials = memory.subarray(4 * size);
    this.kinks = new Kinks(kinks.length);
    this.code = code;
    this.first = initial.length;
    this.varyingFrom = varyingFrom;
    this.result = result;
    this.kinkInstructions = kinks;
  }

  value(): number {
    forward(this.code, this.first, this.slots, this.partials, this.kinks);
    return this.slots[this.result];
  }

  /** Returns the value, and fills `gradient` by one sweep backwards. */
  differentiate(): number {
    const value = this.value();
    const { code, partials, gradient, first, varyingFrom } = this;
    for (let r = 0; r < gradient.length; r++) gradient[r] = 0;
    gradient[this.result] = 1;
    for (let k = gradient.length - first - 1; k >= varyingFrom; k--) {
      const adjoint = gradient[first + k];
      if (adjoint === 0) continue;
      gradient[code[WIDTH * k + 1]] += chain(adjoint, partials[PARTIALS * k]);
      gradient[code[WIDTH * k + 2]] += chain(adjoint, partials[PARTIALS * k + 1]);
    }
    return value;
  }

  /** Fills `product`, by differentiating both sweeps along `direction`. */
  hessianTimes(): void {
    const { code, partials, gradient, direction, product, first, varyingFrom } = this;
    const count = gradient.length - first;
    for (let k = varyingFrom; k < count; k++) {
      const da = direction[code[WIDTH * k + 1]];
      const db = direction[code[WIDTH * k + 2]];
      direction[first + k] = chain(partials[PARTIALS * k], da) + chain(partials[PARTIALS * k + 1], db);
    }
    for (let r = 0; r < product.length; r++) product[r] = 0;
    for (let k = count - 1; k >= varyingFrom; k--) {
      const a = code[WIDTH * k + 1];
      const b = code[WIDTH * k + 2];
      const p = PARTIALS * k;
      const change = product[first + k];
      if (change !== 0) {
        product[a] += chain(change, partials[p]);
        product[b] += chain(change, partials[p + 1]);
      }
      if (code[WIDTH * k] <= (2 satisfies Op.negate)) continue;
      const adjoint = gradient[first + k];
      product[a] += chain(adjoint, chain(partials[p + 2], direction[a]) + chain(partials[p + 3], direction[b]));
      product[b] += chain(adjoint, chain(partials[p + 3], direction[a]) + chain(partials[p + 4], direction[b]));
    }
  }

  /** After `differentiate`: how large the terms of the value are. Its rounding error is about ε times this. */
  terms(): number {
    const { slots, gradient } = this;
    let sum = 0;
    for (let r = this.first + this.varyingFrom; r < slots.length; r++) {
      const term = Math.abs(gradient[r] * slots[r]);
      if (term < Infinity) sum += term;
    }
    return sum + Math.abs(slots[this.result]);
  }

  /** After `differentiate`: how fast the value rises with a kink's share, for each unit of gap. Positive on a convex kink. */
  kinkForce(kink: number): number {
    const k = this.kinkInstructions[kink];
    return this.code[WIDTH * k] === Op.max ? this.gradient[this.first + k] : -this.gradient[this.first + k];
  }

  /** The size of a kink's two branches, at the last evaluation. */
  kinkTerms(kink: number): number {
    const i = WIDTH * this.kinkInstructions[kink];
    return Math.abs(this.slots[this.code[i + 1]]) + Math.abs(this.slots[this.code[i + 2]]);
  }

  /** After `hessianTimes`: the derivative of a kink's a − b along `direction`. */
  kinkSlope(kink: number): number {
    const i = WIDTH * this.kinkInstructions[kink];
    return this.direction[this.code[i + 1]] - this.direction[this.code[i + 2]];
  }
}
