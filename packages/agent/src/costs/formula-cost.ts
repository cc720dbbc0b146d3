import { degreeIn, Evaluator, shapeOf, simplify, splitQuadratic, type Formula, type Shape } from '@kyfan/formula';
import type { FormulaCost } from '@kyfan/game';
import { hessianOf, type Cost, type Kinked } from './cost';

/** What the rows of a table share. */
class Compiled {
  readonly formula: Formula;
  readonly evaluator: Evaluator;
  readonly shares: { input: number; evaluator: Evaluator }[];
  readonly degree: number;
  readonly pinnedDegree: number;
  readonly steady: boolean;
  /** The coordinate whose row at the last point is still in the evaluator, or −1. */
  heldRow = -1;
  readonly isOwn = (slot: number): boolean => slot < this.size;
  split?: { quadratic: Evaluator; rest: Formula };

  constructor(
    readonly source: FormulaCost,
    readonly size: number,
    readonly variables: number,
  ) {
    this.formula = simplify(source.formula);
    this.evaluator = new Evaluator(this.formula, variables, size);
    this.shares = source.shares.map(({ input, formula }) => ({ input, evaluator: new Evaluator(formula, 0) }));
    this.degree = degreeIn(this.formula, this.isOwn);
    this.pinnedDegree = degreeIn(this.formula, this.isOwn, true);
    this.steady = this.pinnedDegree <= 1 || degreeIn(this.formula, (slot) => slot < variables, true) <= 2;
  }
}

const compiled = new WeakMap<Formula, Compiled>();

/** The direction stays in place, since `kinkSlope` reads it where a branch is a bare variable. */
function rowOf(evaluator: Evaluator, j: number, size: number): Float64Array {
  for (let k = 0; k < size; k++) evaluator.direction[k] = k === j ? 1 : 0;
  evaluator.hessianTimes();
  return evaluator.product;
}

export class CostByFormula implements Cost {
  readonly degree: number;
  readonly pinnedDegree: number;
  readonly steady: boolean;
  readonly kinked?: Kinked;
  readonly gradient: Float64Array;
  private readonly shared: Compiled;
  private readonly parameters: number[];

  constructor(cost: FormulaCost, size: number, inputs: number) {
    let shared = compiled.get(cost.formula);
    const sameShares =
      shared?.source.shares === cost.shares || (shared?.shares.length === 0 && cost.shares.length === 0);
    if (!shared || !sameShares || shared.size !== size || shared.variables !== size + inputs) {
      compiled.set(cost.formula, (shared = new Compiled(cost, size, size + inputs)));
    }
    this.shared = shared;
    this.parameters = cost.parameters;
    this.degree = shared.degree;
    this.pinnedDegree = shared.pinnedDegree;
    this.steady = shared.steady;
    this.kinked = shared.evaluator.kinks.count > 0 ? shared.evaluator : undefined;
    this.gradient = shared.evaluator.gradient;
  }

  face(x: Float64Array, reads: Float64Array): void {
    const { evaluator, shares, size, variables } = this.shared;
    const { slots } = evaluator;
    this.fill(slots, x);
    for (let k = size; k < variables; k++) slots[k] = reads[k - size];
    for (let s = 0; s < shares.length; s++) {
      this.fill(shares[s].evaluator.slots, x);
      slots[size + shares[s].input] -= shares[s].evaluator.value();
    }
    evaluator.kinks.release();
  }

  evaluate(u: Float64Array): number {
    const { evaluator, size } = this.shared;
    for (let j = 0; j < size; j++) evaluator.slots[j] = u[j];
    this.shared.heldRow = -1;
    return evaluator.differentiate();
  }

  offset(): number {
    return 0;
  }

  terms(): number {
    return this.shared.evaluator.terms();
  }

  wholeGradient(): Float64Array {
    return this.gradient;
  }

  row(j: number): Float64Array {
    const { shared } = this;
    return shared.heldRow === j ? shared.evaluator.product : rowOf(shared.evaluator, (shared.heldRow = j), shared.size);
  }

  along(direction: Float64Array): Float64Array {
    const { evaluator, size } = this.shared;
    for (let j = 0; j < size; j++) evaluator.direction[j] = direction[j];
    evaluator.hessianTimes();
    this.shared.heldRow = -1;
    return evaluator.product;
  }

  shape(lower: ArrayLike<number>, upper: ArrayLike<number>, formula = this.shared.formula): Shape {
    const { evaluator, size, isOwn } = this.shared;
    const from: number[] = [];
    const to: number[] = [];
    for (let k = 0; k < formula.slots; k++) {
      from.push(k < size ? lower[k] : evaluator.slots[k]);
      to.push(k < size ? upper[k] : evaluator.slots[k]);
    }
    return shapeOf(formula, from, to, isOwn);
  }

  hessianBesideConvex(lower: ArrayLike<number>, upper: ArrayLike<number>): Float64Array | undefined {
    const { shared } = this;
    if (!shared.split) {
      const [quadratic, rest] = splitQuadratic(shared.formula, shared.isOwn);
      shared.split = { quadratic: new Evaluator(quadratic, shared.size), rest };
    }
    const { quadratic, rest } = shared.split;
    if (!this.shape(lower, upper, rest).convex) return undefined;
    for (let k = 0; k < rest.slots; k++) quadratic.slots[k] = shared.evaluator.slots[k];
    quadratic.differentiate();
    return hessianOf({ row: (j) => rowOf(quadratic, j, shared.size) }, shared.size);
  }

  private fill(slots: Float64Array, x: Float64Array): void {
    const { parameters } = this;
    const { size, variables } = this.shared;
    for (let j = 0; j < size; j++) slots[j] = x[j];
    for (let k = 0; k < parameters.length; k++) slots[variables + k] = parameters[k];
  }
}
