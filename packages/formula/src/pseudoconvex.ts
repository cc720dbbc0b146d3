import type { Formula, Step } from './formula';
import { CONSTANT, power, type Shape } from './shape-rules';

type Sign = 1 | -1;

/** Rules stop at this depth, which keeps their recursion short whatever the formula. */
const DEPTH = 12;

/**
 * Whether rules prove that a point, if it is stationary over a convex set, is a global minimizer there. `shapes` are those
 * of the steps over a box around the set, and `values` those at the point. The rules cover rising functions of a convex
 * one, ratios such as convex over affine, and the negatives of log-concave products such as a·b·exp(−a).
 */
export function isPseudoconvexAt({ steps }: Formula, shapes: Shape[], values: number[]): boolean {
  const isConstant = (k: number): boolean => shapes[k].argument === CONSTANT;
  const isConvex = (k: number, sign: Sign): boolean => (sign > 0 ? shapes[k].convex : shapes[k].concave);
  const signOf = (k: number): Sign => (values[k] < 0 ? -1 : 1);
  const keepsSign = (k: number): boolean => (values[k] < 0 ? shapes[k].range.hi <= 0 : shapes[k].range.lo >= 0);
  const flipped = (sign: Sign, by: number): Sign => (sign * Math.sign(by)) as Sign;

  /** Whether the step has its sign at the point on a convex set, and log |step| is concave there. */
  function isLogConcave(k: number, depth: number): boolean {
    const step = steps[k];
    if (!values[k] || depth > DEPTH) return false;
    if (isConvex(k, flipped(signOf(k), -1))) return true;
    const both = (a: number, b: number): boolean => isLogConcave(a, depth + 1) && isLogConcave(b, depth + 1);
    switch (step.op) {
      case 'negate':
      case 'sqrt':
        return isLogConcave(step.a, depth + 1);
      case 'exp':
        return shapes[step.a].concave;
      case 'power':
        return isConstant(step.b) && values[step.b] > 0 && keepsSign(step.a) && isLogConcave(step.a, depth + 1);
      case 'multiply':
        return (keepsSign(step.a) || keepsSign(step.b)) && both(step.a, step.b);
      case 'divide':
        return isConstant(step.b) && isLogConcave(step.a, depth + 1);
      default:
        return false;
    }
  }

  /** The same question as the whole, for sign·step. */
  function holds(k: number, sign: Sign, depth: number): boolean {
    const step = steps[k];
    if (isConvex(k, sign)) return true;
    if (!('a' in step) || !Number.isFinite(values[k]) || depth > DEPTH) return false;
    if (sign * values[k] < 0 && isLogConcave(k, depth)) return true;
    const through = (operand: number, slope: number): boolean =>
      slope !== 0 && holds(operand, flipped(sign, slope), depth + 1);
    if (!('b' in step)) {
      if (step.op === 'negate') return through(step.a, -1);
      return ['exp', 'log', 'sqrt'].includes(step.op) && through(step.a, step.op === 'log' ? 1 : values[k]);
    }
    const { op, a, b } = step;
    if (op === 'add' || op === 'subtract')
      return isConstant(b) ? through(a, 1) : isConstant(a) && through(b, op === 'add' ? 1 : -1);
    if (op === 'multiply') return isConstant(b) ? through(a, values[b]) : isConstant(a) && through(b, values[a]);
    if (op === 'power') return isConstant(b) && shapes[a].range.lo >= 0 && through(a, values[b] * values[k]);
    if (op !== 'divide' || shapes[b].range.lo < 0) return false;
    // With L its value at the point, a/b ≥ L where a − L·b ≥ 0, and that function is stationary at the point too.
    return isConstant(b) ? through(a, 1) : isConvex(a, sign) && isConvex(b, flipped(sign, -values[k] || 1));
  }

  return holds(steps.length - 1, 1, 0);
}

/**
 * Whether a formula holds a bump, a ramp or a wave, such as exp(−a²) or min(a², b²): a function of an inner expression
 * that is neither convex nor concave. Those can be too narrow for any sample to meet. Sums and products cannot add one.
 */
export function hasLocalFeatures({ steps }: Formula, shapes: Shape[]): boolean {
  const isWhole = ({ range, argument }: Shape): boolean =>
    argument === CONSTANT && range.lo > 0 && Number.isInteger(range.lo);
  return steps.some((step: Step, k) => {
    if (['add', 'subtract', 'negate', 'multiply'].includes(step.op)) return false;
    if (step.op === 'power' && isWhole(shapes[step.b])) return false;
    const { convex, concave } = step.op === 'divide' ? power(shapes[step.b], -1) : shapes[k];
    return !convex && !concave;
  });
}
