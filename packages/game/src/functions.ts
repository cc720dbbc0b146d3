import { Evaluator, type Formula } from '@kyfan/formula';
import { HessianSum, linearFunction, type SmoothFunction } from '@kyfan/numerics';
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
    hessian(x) {
      const sum = new HessianSum(index.length);
      positions.forEach((position, t) => {
        const evaluator = evaluatorAt(f.terms[t], x);
        evaluator.differentiate();
        sum.add(evaluator.hessian(), position);
      });
      return sum.finish();
    },
  };
}
