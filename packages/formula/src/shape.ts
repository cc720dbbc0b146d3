import { pollRarely } from '@kyfan/numerics';
import type { Formula, Step } from './formula';
import { ENTIRE, interval, ONE, ZERO, type Interval } from './interval';
import { common, CONSTANT, entropy, exponential, fixed, larger, logarithm, multiplied, negative } from './shape-rules';
import { euclidean, hyperbolicTangent, power, SEVERAL, sine, shape, sum, unknown, type Shape } from './shape-rules';

function combined(step: Extract<Step, { a: number }>, steps: Step[], shapes: Shape[]): Shape {
  const a = shapes[step.a];
  const second = 'b' in step ? step.b : step.a;
  const b = shapes[second];
  const applies = (op: 'log' | 'negate', outer: number, inner: number): boolean => {
    const candidate = steps[outer];
    return candidate.op === op && candidate.a === inner;
  };
  switch (step.op) {
    case 'add':
      return sum(a, b);
    case 'subtract':
      return sum(a, negative(b));
    case 'negate':
      return negative(a);
    case 'multiply':
      return applies('log', second, step.a)
        ? entropy(a)
        : applies('log', step.a, second)
          ? entropy(b)
          : multiplied(a, b);
    case 'divide':
      return multiplied(a, power(b, -1));
    case 'power':
      if (b.argument === CONSTANT && b.range.lo === b.range.hi) return power(a, b.range.lo);
      return a.range.lo >= 0 ? exponential(multiplied(b, logarithm(a))) : unknown(ENTIRE, common(a, b));
    case 'exp':
      return exponential(a);
    case 'log':
      return logarithm(a);
    case 'sqrt':
      return power(a, 0.5);
    case 'tanh':
      return hyperbolicTangent(a);
    case 'sin':
      return sine(a, 0);
    case 'cos':
      return sine(a, Math.PI / 2);
    case 'norm':
      return euclidean(a, b);
    case 'min':
      return negative(larger(negative(a), negative(b)));
    case 'abs':
    case 'max': {
      const absolute = step.op === 'abs' || applies('negate', second, step.a);
      const result = larger(a, absolute ? negative(a) : b);
      return absolute ? { ...result, range: interval(Math.max(0, result.range.lo), result.range.hi) } : result;
    }
  }
}

/** Whether the last step is a constant that is not negative, or a sum or such a multiple of `members`. */
function isSumOf(step: Step, shapes: Shape[], members: boolean[]): boolean {
  const { argument, range } = shapes[shapes.length - 1];
  if (argument === CONSTANT) return range.lo >= 0;
  if (!('b' in step) || !members[step.a] || !members[step.b]) return false;
  const scales =
    shapes[step.b].argument === CONSTANT || (step.op === 'multiply' && shapes[step.a].argument === CONSTANT);
  return step.op === 'add' || ((step.op === 'multiply' || step.op === 'divide') && scales);
}

function isConvexSquare(step: Step, shapes: Shape[]): boolean {
  if (step.op !== 'power') return false;
  const [{ convex, concave, range }, exponent] = [shapes[step.a], shapes[step.b].range];
  return exponent.lo === 2 && exponent.hi === 2 && convex && (concave || range.lo >= 0);
}

/**
 * An α for which a step that keeps its sign is ± the power α of a concave function, or Infinity. Exponents add up in a
 * product, so that a Cobb-Douglas function is concave if α ≤ 1.
 */
function concavePower(step: Step, operands: Shape[], result: Shape, powers: number[]): number {
  const { range, argument, convex, concave } = result;
  if (range.lo < 0 && range.hi > 0) return Infinity;
  if (argument === CONSTANT) return 0;
  let power = Infinity;
  if (step.op === 'negate') power = powers[step.a];
  if (step.op === 'sqrt') power = powers[step.a] / 2;
  if (step.op === 'multiply' || (step.op === 'divide' && powers[step.b] === 0)) power = powers[step.a] + powers[step.b];
  if (step.op === 'power' && powers[step.b] === 0) power = powers[step.a] * operands[step.b].range.hi;
  return Math.min(power > 0 ? power : Infinity, (range.lo >= 0 ? concave : convex) ? 1 : Infinity);
}

/**
 * What rules and intervals prove of a formula while each slot stays between `lower` and `upper`. Convexity is in the
 * varying slots, for every value of the others, and where the formula is defined.
 */
export function shapeOf(...box: Parameters<typeof shapesOf>): Shape {
  return shapesOf(...box).at(-1)!;
}

/** The same for each of its steps. */
export function shapesOf(
  { steps, slots }: Formula,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
  varying: (slot: number) => boolean,
): Shape[] {
  const shapes: Shape[] = [];
  // Whether a step's logarithm, or its square root, is convex: that covers log-sum-exp and smoothed norms.
  const [logConvex, rootConvex]: boolean[][] = [[], []];
  const powers: number[] = [];
  const variable = (range: Interval, name: number): Shape => shape(range, name, ONE, ZERO, true, true);
  for (const step of steps) {
    pollRarely(shapes.length);
    if (step.op === 'constant') shapes.push(fixed(interval(step.value, step.value)));
    else if (step.op === 'slot') {
      const range = interval(lower[step.slot], upper[step.slot]);
      shapes.push(varying(step.slot) ? variable(range, step.slot) : fixed(range));
    } else {
      const found = combined(step, steps, shapes);
      const { range, argument, slope, curvature } = found;
      // A root that reaches 0 has a corner there that is no kink, where a descent may stall. A `norm` has a true one.
      const smoothNorm = step.op === 'sqrt' && rootConvex[step.a] && shapes[step.a].range.lo > 0;
      const mean = concavePower(step, shapes, found, powers) <= 1;
      const convex = found.convex || smoothNorm || (step.op === 'log' && logConvex[step.a]) || (mean && range.hi <= 0);
      const concave = found.concave || (mean && range.lo >= 0);
      const result =
        convex === found.convex && concave === found.concave
          ? found
          : shape(range, argument, slope, curvature, convex, concave);
      // An affine function of several slots, such as a total, serves as an argument in its own right.
      const total = result.argument === SEVERAL && result.convex && result.concave;
      shapes.push(total ? variable(result.range, slots + shapes.length) : result);
    }
    powers.push(concavePower(step, shapes, shapes[shapes.length - 1], powers));
    logConvex.push(isSumOf(step, shapes, logConvex) || (step.op === 'exp' && shapes[step.a].convex));
    rootConvex.push(isSumOf(step, shapes, rootConvex) || isConvexSquare(step, shapes));
  }
  return shapes;
}
