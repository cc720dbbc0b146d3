import type { Formula } from './formula';
import { Graph } from './simplify';

/** A multiple of a formula whose slots stand for the numbered `variables`, followed by `parameters`. */
export interface Summand {
  factor: number;
  formula: Formula;
  variables: number[];
  parameters: number[];
}

/** Whether the summands add up to 0 term by term, as they are written. False proves nothing. */
export function cancelsOut(summands: Summand[]): boolean {
  const graph = new Graph();
  const roots = summands.map(({ formula, variables, parameters }) =>
    graph.include(formula, (k) =>
      k < variables.length
        ? graph.add({ op: 'slot', slot: variables[k] })
        : graph.constant(parameters[k - variables.length]),
    ),
  );
  const { steps } = graph;
  const coefficient = new Float64Array(steps.length);
  roots.forEach((root, k) => (coefficient[root] += summands[k].factor));
  const constantAt = (k: number): number => (steps[k].op === 'constant' ? steps[k].value : NaN);
  for (let k = steps.length - 1; k >= 0; k--) {
    const [step, c] = [steps[k], coefficient[k]];
    if (c === 0 || step.op === 'constant') continue;
    if (step.op === 'negate') coefficient[step.a] -= c;
    else if (step.op === 'add' || step.op === 'subtract') {
      coefficient[step.a] += c;
      coefficient[step.b] += step.op === 'add' ? c : -c;
    } else if (step.op === 'multiply' && constantAt(step.a)) coefficient[step.b] += c * constantAt(step.a);
    else if (step.op === 'multiply' && constantAt(step.b)) coefficient[step.a] += c * constantAt(step.b);
    else if (step.op === 'divide' && constantAt(step.b)) coefficient[step.a] += c / constantAt(step.b);
    else return false;
  }
  return true;
}
