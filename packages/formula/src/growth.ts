import type { Formula } from './formula';
import { interval, plus, raised, scaled, times, ZERO, type Interval } from './interval';
import type { Shape } from './shape-rules';

/** A quantity that is t^order times a number in `factor`, for each t from some least value upwards. */
export interface Growth {
  order: number;
  factor: Interval;
}

/** The factor of a quantity, written with a higher order. */
function atOrder({ order, factor }: Growth, higher: number, least: number): Interval {
  return order === higher ? factor : times(factor, interval(0, least ** (order - higher)));
}

export function sumOfGrowths(a: Growth, b: Growth, least: number): Growth {
  if (a.factor === ZERO || b.factor === ZERO) return a.factor === ZERO ? b : a;
  const order = Math.max(a.order, b.order);
  return { order, factor: plus(atOrder(a, order, least), atOrder(b, order, least)) };
}

/** The least value that a quantity can have. */
export function leastOf({ order, factor: { lo } }: Growth, least: number): number {
  if (lo >= 0) return order < 0 ? 0 : lo * least ** order;
  return order > 0 ? -Infinity : lo * least ** order;
}

/**
 * How a formula grows when its slots do, for t ≥ `least` > 0. Plain intervals make ∞ − ∞ of a⁴ − a³ far out; here the
 * highest order decides. `shapes` are those of the steps over a box that holds all these points.
 */
export function growthOf({ steps }: Formula, slots: Growth[], least: number, shapes: Shape[]): Growth {
  const found: Growth[] = [];
  const product = (a: Growth, b: Growth): Growth => ({ order: a.order + b.order, factor: times(a.factor, b.factor) });
  const power = ({ order, factor }: Growth, p: number): Growth | undefined =>
    Number.isInteger(p) || factor.lo >= 0 ? { order: order * p, factor: raised(factor, p) } : undefined;
  const negative = ({ order, factor }: Growth): Growth => ({ order, factor: scaled(-1, factor) });
  const byRule = (k: number): Growth | undefined => {
    const step = steps[k];
    if (step.op === 'slot') return slots[step.slot];
    if (!('a' in step)) return undefined;
    const a = found[step.a];
    if (!('b' in step)) return step.op === 'negate' ? negative(a) : step.op === 'sqrt' ? power(a, 0.5) : undefined;
    const b = found[step.b];
    const order = Math.max(a.order, b.order);
    switch (step.op) {
      case 'add':
      case 'subtract':
        return sumOfGrowths(a, step.op === 'add' ? b : negative(b), least);
      case 'multiply':
        return product(a, b);
      case 'divide':
        return product(a, power(b, -1)!);
      case 'power':
        return b.order === 0 && b.factor.lo === b.factor.hi ? power(a, b.factor.lo) : undefined;
      case 'norm':
        return power(sumOfGrowths(power(a, 2)!, power(b, 2)!, least), 0.5);
      default: {
        const [p, q] = [atOrder(a, order, least), atOrder(b, order, least)];
        const pick = step.op === 'max' ? Math.max : Math.min;
        return { order, factor: interval(pick(p.lo, q.lo), pick(p.hi, q.hi)) };
      }
    }
  };
  steps.forEach((_, k) => {
    const { range } = shapes[k];
    const growth = byRule(k);
    const isTelling = growth && growth.factor.hi - growth.factor.lo < Infinity && growth.order !== 0;
    found.push(
      isTelling || (growth && range.hi - range.lo === Infinity && growth.order === 0)
        ? growth
        : { order: 0, factor: range },
    );
  });
  return found[steps.length - 1];
}
