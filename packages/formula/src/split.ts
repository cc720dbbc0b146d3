import { stepDegrees, type Varying } from './degree';
import type { Formula } from './formula';
import { Graph, moved } from './simplify';

/**
 * A formula as the sum of two: the summands whose step is `chosen`, and the rest. Sums are opened up through factors
 * and divisors that do not vary.
 */
export function splitSum(formula: Formula, varying: Varying, chosen: (step: number) => boolean): [Formula, Formula] {
  const degree = stepDegrees(formula, varying);
  const graph = new Graph();
  const zero = graph.constant(0);
  const whole: number[] = [];
  const parts: number[][] = [];
  const partsOf = (k: number): number[] => {
    const step = formula.steps[k];
    if (chosen(k)) return [whole[k], zero];
    const each = (source: number, map: (part: number) => number): number[] =>
      parts[source].map((part) => (part === zero ? zero : map(part)));
    if (step.op === 'negate') return each(step.a, (a) => graph.add({ op: 'negate', a }));
    if ('b' in step) {
      const { op, a, b } = step;
      if (op === 'add' || op === 'subtract')
        return parts[a].map((part, p) => graph.add({ op, a: part, b: parts[b][p] }));
      if (op === 'multiply' && degree[a] === 0) return each(b, (part) => graph.add({ op, a: whole[a], b: part }));
      const scales = (op === 'multiply' || op === 'divide') && degree[b] === 0;
      if (scales) return each(a, (part) => graph.add({ op, a: part, b: whole[b] }));
    }
    return [zero, whole[k]];
  };
  formula.steps.forEach((step, k) => {
    whole.push(graph.add(moved(step, whole)));
    parts.push(partsOf(k));
  });
  const [first, second] = parts[parts.length - 1];
  return [graph.formula(first, formula.slots), graph.formula(second, formula.slots)];
}

/** A formula as its summands of degree at most 2 in the varying slots, and the rest. */
export function splitQuadratic(formula: Formula, varying: Varying): [Formula, Formula] {
  const degree = stepDegrees(formula, varying);
  return splitSum(formula, varying, (step) => degree[step] <= 2);
}
