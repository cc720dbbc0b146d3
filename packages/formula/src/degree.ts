import type { Formula } from './formula';

/** Picks the slots that vary. The others count as constants. */
export type Varying = (slot: number) => boolean;

export function isKink({ op }: { op: string }): boolean {
  return op === 'abs' || op === 'min' || op === 'max';
}

/**
 * A bound on each step's degree as a polynomial in the varying slots; Infinity where it is none. With `piecewise`, it is
 * the degree between the kinks.
 */
export function stepDegrees({ steps }: Formula, varying: Varying, piecewise = false): number[] {
  const degree: number[] = [];
  const degreeOf = (k: number): number => {
    const step = steps[k];
    if (step.op === 'constant') return 0;
    if (step.op === 'slot') return varying(step.slot) ? 1 : 0;
    const a = degree[step.a];
    const b = 'b' in step ? degree[step.b] : 0;
    if (a === 0 && b === 0) return 0;
    if (step.op === 'negate' || step.op === 'add' || step.op === 'subtract') return Math.max(a, b);
    if (piecewise && isKink(step)) return Math.max(a, b);
    if (step.op === 'multiply') return a + b;
    if (step.op === 'divide' && b === 0) return a;
    if (step.op !== 'power') return Infinity;
    const exponent = steps[step.b];
    const whole = exponent.op === 'constant' && Number.isInteger(exponent.value) && exponent.value > 0;
    return whole ? a * exponent.value : Infinity;
  };
  for (let k = 0; k < steps.length; k++) degree.push(degreeOf(k));
  return degree;
}

/** 0 for a constant, 1 for a linear formula, 2 for a quadratic one, and Infinity for one that is no polynomial. */
export function degreeIn(formula: Formula, varying: Varying, piecewise = false): number {
  return stepDegrees(formula, varying, piecewise)[formula.steps.length - 1];
}
