import { type Formula, LinearInputs, simplify, stepCount } from '@kyfan/formula';
import type { FormulaCost } from '@kyfan/game';
import type { CrossSum, SparseDerivatives } from './cost';
import { CostByFormula } from './formula-cost';

/** A shorter formula compiles quickly as it is. */
const LONG = 2000;

/** What the rows of a table share: the two parts of the formula, and room for vectors. */
interface Parts {
  linear: LinearInputs;
  /** By own coordinate and then by input. The first holds the point that the cost faces. */
  variables: Float64Array;
  spread: Float64Array;
  /** By sum, and by own coordinate and then by sum. */
  sums: Float64Array;
  norms: Float64Array;
  simplified?: Formula;
}

const known = new WeakMap<Formula, Parts | undefined>();

function partsOf(formula: Formula, size: number, inputs: number): Parts | undefined {
  const linear = new LinearInputs(formula, size, size + inputs);
  if (2 * linear.outer.steps.length > stepCount(formula)) return undefined;
  const count = linear.ends.length;
  const [variables, spread, sums, norms] = [size + inputs, size + inputs, count, size + count].map(
    (n) => new Float64Array(n),
  );
  return { linear, variables, spread, sums, norms };
}

/** A cost that is mostly linear sums of its inputs: the rest of its formula, with the chain rule through those sums. */
export class CostByLinearInputs extends CostByFormula {
  private readonly weights: Float64Array;

  /** Undefined for any other cost. */
  static of(cost: FormulaCost, size: number, inputs: number): CostByLinearInputs | undefined {
    const { formula, shares, parameters } = cost;
    if (stepCount(formula) < LONG || shares.length > 0) return undefined;
    if (!known.has(formula)) known.set(formula, partsOf(formula, size, inputs));
    const parts = known.get(formula);
    const fits = parts?.variables.length === size + inputs && parts.norms.length === size + parts.sums.length;
    return fits ? new CostByLinearInputs(formula, parameters, size, parts) : undefined;
  }

  private constructor(
    private readonly whole: Formula,
    private readonly allParameters: number[],
    private readonly size: number,
    private readonly parts: Parts,
  ) {
    const { linear } = parts;
    const parameters = linear.parameters.map((k) => allParameters[k]);
    super({ kind: 'formula', formula: linear.outer, parameters, shares: [] }, size, linear.ends.length);
    this.weights = linear.weights(allParameters);
  }

  override get sparse(): SparseDerivatives | undefined {
    const outer = super.sparse;
    if (!outer) return undefined;
    const rowNorms = (): ReturnType<SparseDerivatives['rowNorms']> => {
      const norms = outer.rowNorms();
      return { squares: (weight, first, out) => norms.squares(this.normsOfSums(weight), first, out) };
    };
    return { hessian: () => outer.hessian(), rowNorms };
  }

  override get crossSum(): CrossSum {
    const outer = super.crossSum;
    return {
      clear: () => outer.clear(),
      addGradient: (weight) => outer.addGradient(weight),
      addChange: (weight) => outer.addChange(weight),
      total: () => this.byInputs(outer.total()),
    };
  }

  override face(x: Float64Array, reads: Float64Array, cusps?: boolean): void {
    const { weights, size } = this;
    const { linear, variables, sums } = this.parts;
    const { ends, input } = linear;
    variables.set(reads.subarray(0, variables.length - size), size);
    for (let s = 0, p = 0; s < ends.length; s++) {
      let sum = 0;
      for (const end = ends[s]; p < end; p++) sum += weights[p] * reads[input[p]];
      sums[s] = sum;
    }
    super.face(x, sums, cusps);
  }

  override wholeGradient(): Float64Array {
    return this.byInputs(super.wholeGradient());
  }

  override row(j: number, whole: boolean): Float64Array {
    return whole ? this.byInputs(super.row(j, true)) : super.row(j, false);
  }

  override along(direction: Float64Array, whole: boolean): Float64Array {
    return whole ? this.byInputs(super.along(direction, true)) : super.along(direction, false);
  }

  override written(): { formula: Formula; slots: ArrayLike<number> } {
    const { parts, size, allParameters } = this;
    const slots = new Float64Array(parts.variables.length + allParameters.length);
    const outer = super.written().slots;
    slots.set(parts.variables);
    slots.set(allParameters, parts.variables.length);
    for (let j = 0; j < size; j++) slots[j] = outer[j];
    return { formula: (parts.simplified ??= simplify(this.whole)), slots };
  }

  /** Turns derivatives by the sums into derivatives by the inputs. A weight of 0 passes nothing on, not even a NaN. */
  private byInputs(bySums: Float64Array): Float64Array {
    const { weights, size } = this;
    const { linear, spread } = this.parts;
    const { ends, input } = linear;
    spread.fill(0).set(bySums.subarray(0, size));
    for (let s = 0, p = 0; s < ends.length; s++) {
      const slope = bySums[size + s];
      for (const end = ends[s]; p < end; p++) if (weights[p] !== 0) spread[size + input[p]] += weights[p] * slope;
    }
    return spread;
  }

  /** A sum weighs as much as the norm of its terms, as a lifted register does. */
  private normsOfSums(weight: Float64Array): Float64Array {
    const { weights, size } = this;
    const { linear, norms } = this.parts;
    const { ends, input } = linear;
    norms.set(weight.subarray(0, size));
    for (let s = 0, p = 0; s < ends.length; s++) {
      let square = 0;
      for (const end = ends[s]; p < end; p++) square += (weights[p] * weight[size + input[p]]) ** 2;
      norms[size + s] = Math.sqrt(square);
    }
    return norms;
  }
}
