import { Evaluator, OwnPart, shapeOf, splitQuadratic, type Formula, type Shape } from '@kyfan/formula';
import type { FormulaCost } from '@kyfan/game';
import type { Hessian } from '@kyfan/numerics';
import { CompiledFormula } from './compiled-formula';
import type { Cost, CrossSum, Kinked, SparseDerivatives } from './cost';

/** It holds nothing but its parameters, since a table may have 100,000 rows. */
export class CostByFormula implements Cost {
  private readonly shared: CompiledFormula;
  private readonly parameters: number[];

  constructor(cost: FormulaCost, size: number, inputs: number) {
    this.shared = CompiledFormula.of(cost, size, size + inputs);
    this.parameters = cost.parameters;
  }

  get degree(): number {
    return this.shared.degree;
  }

  get pinnedDegree(): number {
    return this.shared.pinnedDegree;
  }

  get steady(): boolean {
    return this.shared.steady;
  }

  get kinked(): Kinked | undefined {
    return this.shared.evaluator.kinks.count > 0 ? this.shared.evaluator : undefined;
  }

  /** One coordinate has one row, which a single sweep gives. */
  get sparse(): SparseDerivatives | undefined {
    return this.shared.size > 1 ? this.shared.evaluator : undefined;
  }

  get crossSum(): CrossSum {
    return this.shared.crossSum;
  }

  get gradient(): Float64Array {
    return this.shared.evaluator.gradient;
  }

  get isRead(): Uint8Array {
    return this.shared.isRead;
  }

  face(x: Float64Array, reads: Float64Array, cusps = false): void {
    const { evaluator, shares, source, size, variables } = this.shared;
    const { slots } = evaluator;
    this.fill(slots, x);
    for (let k = size; k < variables; k++) slots[k] = reads[k - size];
    if (shares) {
      const { results } = shares.program;
      this.fill(shares.slots, x);
      shares.value();
      for (let s = 0; s < results.length; s++) slots[size + source.shares[s].input] -= shares.slots[results[s]];
    }
    evaluator.kinks.release();
    evaluator.allowsCusps = cusps;
    evaluator.fixInputs();
    this.shared.heldValue = NaN;
  }

  evaluate(u: Float64Array): number {
    const { shared } = this;
    const { evaluator, size } = shared;
    const { slots } = evaluator;
    // The kinks' weights may have changed.
    let held = shared.heldValue === shared.heldValue && !this.kinked;
    for (let j = 0; j < size; j++) {
      held &&= slots[j] === u[j];
      slots[j] = u[j];
    }
    if (held) return shared.heldValue;
    shared.heldRow = -1;
    return (shared.heldValue = evaluator.differentiateByOwn());
  }

  flattenCusps(): boolean {
    const { shared } = this;
    const isNear = shared.evaluator.flattenCusps();
    if (isNear) [shared.heldValue, shared.heldRow] = [NaN, -1];
    return isNear;
  }

  offset(): number {
    return 0;
  }

  terms(): number {
    return this.shared.evaluator.terms();
  }

  gradientTerms(): Float64Array {
    this.shared.heldRow = -1;
    return this.shared.evaluator.gradientTerms();
  }

  wholeGradient(): Float64Array {
    this.shared.evaluator.differentiateByInputs();
    return this.gradient;
  }

  row(j: number, whole: boolean): Float64Array {
    const { shared } = this;
    const { evaluator, size } = shared;
    if (shared.heldRow !== j) {
      for (let k = 0; k < size; k++) evaluator.direction[k] = k === j ? 1 : 0;
      evaluator.hessianTimes();
      shared.heldRow = j;
      shared.heldWhole = false;
    }
    if (whole && !shared.heldWhole) evaluator.hessianTimesByInputs();
    shared.heldWhole ||= whole;
    return evaluator.product;
  }

  along(direction: Float64Array, whole: boolean): Float64Array {
    const { evaluator, size } = this.shared;
    for (let j = 0; j < size; j++) evaluator.direction[j] = direction[j];
    evaluator.hessianTimes();
    if (whole) evaluator.hessianTimesByInputs();
    this.shared.heldRow = -1;
    return evaluator.product;
  }

  isRegular(): boolean {
    return this.shared.evaluator.isRegular();
  }

  written(): { formula: Formula; slots: ArrayLike<number> } {
    return { formula: this.shared.formula, slots: this.shared.evaluator.slots };
  }

  shape(lower: ArrayLike<number>, upper: ArrayLike<number>): Shape {
    const { shared } = this;
    return this.shapeOfPart((shared.ownPart ??= new OwnPart(shared.formula, shared.size)), lower, upper);
  }

  hessianBesideConvex(lower: ArrayLike<number>, upper: ArrayLike<number>): Hessian | undefined {
    const { shared } = this;
    if (!shared.split) {
      const [formula, rest] = splitQuadratic(shared.formula, shared.isOwn);
      shared.split = { quadratic: new Evaluator(formula, shared.size), rest: new OwnPart(rest, shared.size) };
    }
    const { quadratic, rest } = shared.split;
    if (!this.shapeOfPart(rest, lower, upper).convex) return undefined;
    for (let k = 0; k < shared.formula.slots; k++) quadratic.slots[k] = shared.evaluator.slots[k];
    quadratic.differentiate();
    return quadratic.hessian();
  }

  private shapeOfPart(part: OwnPart, lower: ArrayLike<number>, upper: ArrayLike<number>): Shape {
    const { evaluator, isOwn } = this.shared;
    const values = part.valuesAt(evaluator.slots);
    return shapeOf(part.formula, Array.from(lower).concat(values), Array.from(upper).concat(values), isOwn);
  }

  private fill(slots: Float64Array, x: Float64Array): void {
    const { parameters } = this;
    const { size, variables } = this.shared;
    for (let j = 0; j < size; j++) slots[j] = x[j];
    for (let k = 0; k < parameters.length; k++) slots[variables + k] = parameters[k];
  }
}
