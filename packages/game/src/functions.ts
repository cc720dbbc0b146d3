import { Evaluator, type Formula } from '@kyfan/formula';
import { type Hessian, linearFunction, type SmoothFunction } from '@kyfan/numerics';
import type { ProfileFunction, Term } from './model';

/** Terms and rows that share a formula share its evaluator. */
const evaluators = new WeakMap<Formula, Evaluator>();

export function evaluatorAt({ formula, variables, parameters }: Term, x: ArrayLike<number>): Evaluator {
  let evaluator = evaluators.get(formula);
  if (!evaluator) evaluators.set(formula, (evaluator = new Evaluator(formula, variables.length)));
  for (let k = 0; k < variables.length; k++) evaluator.slots[k] = x[variables[k]];
  for (let k = 0; k < parameters.length; k++) evaluator.slots[variables.length + k] = parameters[k];
  return evaluator;
}

/** Functions that share a list share its typed copy. Short lists of coordinates are seldom shared. */
const [indices, coefficients] = [new WeakMap<number[], Int32Array>(), new WeakMap<number[], Float64Array>()];
const LONG = 32;

function typed<Copy>(list: number[], copies: WeakMap<number[], Copy>, Type: new (list: number[]) => Copy): Copy {
  let copy = copies.get(list);
  if (!copy) copies.set(list, (copy = new Type(list)));
  return copy;
}

/** A public function with its derivatives. At a kink the gradient is a subgradient. */
export function smoothFunction(f: ProfileFunction): SmoothFunction {
  const linear = linearFunction(
    {
      index: f.index.length < LONG ? f.index : typed(f.index, indices, Int32Array),
      value: typed(f.coefficient, coefficients, Float64Array),
    },
    f.constant,
  );
  if (f.terms.length === 0) return linear;
  const index = Int32Array.from(new Set(f.index.concat(f.terms.flatMap((term) => term.variables)))).sort();
  const positionOf = new Map(Array.from(index, (coordinate, k) => [coordinate, k]));
  const positions = f.terms.map((term) => term.variables.map((coordinate) => positionOf.get(coordinate)!));
  const linearPart = new Float64Array(index.length);
  f.index.forEach((coordinate, k) => (linearPart[positionOf.get(coordinate)!] = f.coefficient[k]));
  const gradient = new Float64Array(index.length);
  return {
    index,
    linear: false,
    value(x) {
      let sum = linear.value(x);
      for (const term of f.terms) sum += evaluatorAt(term, x).value();
      return sum;
    },
    gradient(x) {
      gradient.set(linearPart);
      positions.forEach((position, t) => {
        const evaluator = evaluatorAt(f.terms[t], x);
        evaluator.differentiate();
        for (let k = 0; k < position.length; k++) gradient[position[k]] += evaluator.gradient[k];
      });
      return gradient;
    },
    hessian(x, visit) {
      positions.forEach((position, t) => {
        const evaluator = evaluatorAt(f.terms[t], x);
        evaluator.differentiate();
        visitEntries(evaluator.hessian(), (i, j, entry) => visit(position[i], position[j], entry));
      });
    },
  };
}

/** Visits the entries that are not 0, in both triangles. */
function visitEntries(hessian: Hessian, visit: (i: number, j: number, entry: number) => void): void {
  const { diagonal, offDiagonal, lowRank = [] } = hessian;
  for (let j = 0; j < diagonal.length; j++) if (diagonal[j] !== 0) visit(j, j, diagonal[j]);
  offDiagonal?.value.forEach((entry, k) => {
    if (entry === 0) return;
    visit(offDiagonal.row[k], offDiagonal.column[k], entry);
    visit(offDiagonal.column[k], offDiagonal.row[k], entry);
  });
  for (const { row, slope } of lowRank) {
    const { index, value } = row;
    for (let k = 0; k < index.length; k++) {
      if (slope === 0 || value[k] === 0) continue;
      for (let l = 0; l < index.length; l++)
        if (value[l] !== 0) visit(index[k], index[l], slope * (value[k] * value[l]));
    }
  }
}
