import { Evaluator, type Formula } from '@kyfan/formula';
import { linearFunction, type SmoothFunction } from '@kyfan/numerics';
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

/** A public function with its derivatives. At a kink the gradient is a subgradient. */
export function smoothFunction(f: ProfileFunction): SmoothFunction {
  const linear = linearFunction({ index: f.index, value: f.coefficient }, f.constant);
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
        const { direction, product } = evaluator;
        evaluator.differentiate();
        for (let i = 0; i < position.length; i++) {
          direction[i] = 1;
          evaluator.hessianTimes();
          direction[i] = 0;
          for (let j = 0; j < position.length; j++) if (product[j] !== 0) visit(position[i], position[j], product[j]);
        }
      });
    },
  };
}
