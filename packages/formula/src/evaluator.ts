import { Cusps } from './cusps';
import type { Formula } from './formula';
import { chain, forward } from './forward';
import { Kinks } from './kinks';
import type { Op } from './nodes';
import { compile, PARTIALS, WIDTH, type Program } from './program';
import { simplify } from './simplify';
import { SparseHessian } from './sparse/hessian';
import { KinkSlopes } from './sparse/kink-slopes';
import { RowNorms } from './sparse/row-norms';

/** The chain rule from the last instruction to the first. */
function sweepBack(first: Int32Array, v: Float64Array, adjoint: Float64Array): void {
  for (let e = first.length - 3; e >= 0; e -= 3) adjoint[first[e + 1]] += chain(adjoint[first[e]], v[first[e + 2]]);
}

/** Adds how the instructions' own curvature changes the adjoints along `direction`. */
function addCurvature(second: Int32Array, { slots, gradient, direction, product }: Evaluator): void {
  for (let e = 0; e < second.length; e += 4)
    product[second[e + 1]] += chain(gradient[second[e]], chain(slots[second[e + 3]], direction[second[e + 2]]));
}

function clear(array: Float64Array, start: number, end: number): void {
  if (end - start > 32) array.fill(0, start, end);
  else for (let r = start; r < end; r++) array[r] = 0;
}

/**
 * A formula's value and derivatives, without generated code. Fill `slots`, then call `value`
 * or `differentiate`; after `differentiate`, `hessianTimes` may be called any number of times.
 * Each public array begins with one entry a slot, and the rest of it is working space.
 */
export class Evaluator {
  readonly program: Program;
  /** `slots` and `gradient`, one after the other. */
  readonly memory: Float64Array;
  readonly slots: Float64Array;
  readonly gradient: Float64Array;
  /** The vector of own variables that `hessianTimes` multiplies, and the product. */
  readonly direction: Float64Array;
  readonly product: Float64Array;
  readonly kinks: Kinks;
  /** Whether a finite slope stands in for the infinite one on a cusp. See `Cusps`. */
  allowsCusps = false;
  private foundCusps?: Cusps | null;
  private sparse?: SparseHessian;
  private norms?: RowNorms;
  private slopes?: KinkSlopes;

  /**
   * The first `own` slots are the own variables, the rest of the first `variables` are inputs, and the others are
   * parameters. Of several formulas on the same slots, the first is the one that is differentiated.
   */
  constructor(formula: Formula | Formula[], variables = [formula].flat()[0].slots, own = variables) {
    const program = (this.program = compile([formula].flat().map(simplify), variables, own));
    const size = program.from.partials;
    const registers = size + PARTIALS * (size - program.from.results);
    const memory = (this.memory = new Float64Array(registers + 3 * size));
    memory.set(program.constants, program.from.constants);
    this.slots = memory.subarray(0, registers);
    this.gradient = memory.subarray(registers, registers + size);
    this.direction = memory.subarray(registers + size, registers + 2 * size);
    this.product = memory.subarray(registers + 2 * size);
    this.kinks = new Kinks(program.kinks);
  }

  value(): number {
    const { program } = this;
    forward(program, program.from.results, program.from.partials, this.slots, this.kinks);
    return this.slots[program.results[0]];
  }

  /** Returns the value, and fills `gradient`. */
  differentiate(): number {
    this.fixInputs();
    const value = this.differentiateByOwn();
    this.differentiateByInputs();
    return value;
  }

  /** Works out all that does not depend on the own variables. */
  fixInputs(): void {
    const { program } = this;
    forward(program, program.from.results, program.from.ownResults, this.slots, this.kinks);
  }

  /** Returns the value, and fills the own variables' part of `gradient`. Only they may have changed since `fixInputs`. */
  differentiateByOwn(): number {
    const { program, slots } = this;
    forward(program, program.from.ownResults, program.from.partials, slots, this.kinks);
    this.sweepByOwn();
    if (this.allowsCusps && this.cusps()?.steepen()) this.sweepByOwn();
    return slots[program.results[0]];
  }

  /** After `differentiateByOwn`: leaves out the slopes on and near cusps, the inputs' until `fixInputs`. False if it has none. */
  flattenCusps(): boolean {
    const isNear = this.cusps()?.flatten() ?? false;
    if (isNear) this.sweepByOwn();
    return isNear;
  }

  /** After `differentiateByOwn`: fills the rest of `gradient`. */
  differentiateByInputs(): void {
    const { program, gradient } = this;
    this.clearInputs(gradient);
    gradient[program.results[0]] = 1;
    sweepBack(program.byInputs.first, this.slots, gradient);
  }

  /** Fills the own variables' part of `product`, by differentiating both sweeps. */
  hessianTimes(): void {
    const { program, slots, direction, product } = this;
    const { from, byOwn, curved: first } = program;
    clear(direction, from.ownResults, from.partials);
    for (let e = 0; e < first.length; e += 3)
      direction[first[e]] += chain(slots[first[e + 2]], direction[first[e + 1]]);
    clear(product, 0, from.inputs);
    clear(product, from.ownResults, from.partials);
    addCurvature(byOwn.second, this);
    sweepBack(first, slots, product);
  }

  /** After `hessianTimes`: fills the rest of `product`. */
  hessianTimesByInputs(): void {
    const { slots, product } = this;
    const { byInputs } = this.program;
    this.clearInputs(product);
    addCurvature(byInputs.second, this);
    sweepBack(byInputs.first, slots, product);
  }

  /** After differentiating: the Hessian by the own variables. The caller may change it, and the next call overwrites it. */
  hessian(): SparseHessian {
    return (this.sparse ??= new SparseHessian(this)).update();
  }

  /** After differentiating: the norms of that Hessian's rows, with the inputs' columns too. */
  rowNorms(): RowNorms {
    return (this.norms ??= new RowNorms(this)).update();
  }

  /** After differentiating: how large the terms of the value are. Its rounding error is about ε times this. */
  terms(): number {
    const { slots, gradient } = this;
    const { code, from, results } = this.program;
    let sum = 0;
    for (let r = from.ownResults, k = r - from.results; r < from.partials; r++, k++) {
      const term = Math.abs(
        gradient[r] * slots[code[WIDTH * k] === (0 satisfies Op.sum) ? from.partials + PARTIALS * k : r],
      );
      if (term < Infinity) sum += term;
    }
    return sum + Math.abs(slots[results[0]]);
  }

  /** After differentiating: the same for each own variable's entry of `gradient`. It overwrites `product`. */
  gradientTerms(): Float64Array {
    const { slots, product } = this;
    const { from, byOwn, results } = this.program;
    const { first } = byOwn;
    clear(product, 0, from.inputs);
    clear(product, from.ownResults, from.partials);
    product[results[0]] = 1;
    for (let e = first.length - 3; e >= 0; e -= 3)
      product[first[e + 1]] += Math.abs(chain(product[first[e]], slots[first[e + 2]]));
    return product;
  }

  /** Whether every operation had a finite value and finite derivatives at the last evaluation. */
  isRegular(): boolean {
    const { slots } = this;
    let zero = 0;
    for (let r = 0; r < slots.length; r++) zero += 0 * slots[r];
    return zero === 0;
  }

  /** After differentiating: how fast the value rises with a kink's share, for each unit of gap. Positive on a convex kink. */
  kinkForce(kink: number): number {
    const { result, sign } = this.program.kinks[kink];
    return sign * this.gradient[result];
  }

  /** The size of a kink's branches, at the last evaluation. */
  kinkTerms(kink: number): number {
    const { a, b } = this.program.kinks[kink];
    return Math.abs(this.slots[a]) + (b < 0 ? 0 : Math.abs(this.slots[b]));
  }

  /** For each entry of `kinks`, the gradient of its gap by the own variables, up to its sign, at the last evaluation. */
  kinkSlopes(): { index: Int32Array; value: Float64Array }[] {
    return (this.slopes ??= new KinkSlopes(this)).update();
  }

  private cusps(): Cusps | null {
    return this.foundCusps === undefined ? (this.foundCusps = Cusps.of(this)) : this.foundCusps;
  }

  private sweepByOwn(): void {
    const { program, slots, gradient } = this;
    const { from } = program;
    clear(gradient, 0, from.inputs);
    clear(gradient, from.ownResults, from.partials);
    gradient[program.results[0]] = 1;
    sweepBack(program.byOwn.first, slots, gradient);
  }

  private clearInputs(adjoint: Float64Array): void {
    const { from } = this.program;
    clear(adjoint, from.inputs, from.parameters);
    clear(adjoint, from.results, from.ownResults);
  }
}
