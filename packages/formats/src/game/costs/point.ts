import { Evaluator, type Formula } from '@kyfan/formula';
import type { Compiled } from './compile';

/** Where a function cost is evaluated. Its formulas' slots are `own`, then `inputs`, then the row's columns. */
export interface Point {
  compiled: Compiled;
  row: number;
  own: ArrayLike<number>;
  inputs: ArrayLike<number>;
}

/** A formula on the few slots that it uses, so that reading one of n variables takes no n steps. */
interface Compact {
  evaluator: Evaluator;
  slots: number[];
}

const compacts = new WeakMap<Formula, Compact>();

function loaded(formula: Formula, { compiled, row, own, inputs }: Point): Compact {
  if (!compacts.has(formula)) {
    const slots: number[] = [];
    const steps = formula.steps.map((step) =>
      step.op === 'slot' ? { ...step, slot: slots.push(step.slot) - 1 } : step,
    );
    compacts.set(formula, { evaluator: new Evaluator({ steps, slots: slots.length }), slots });
  }
  const compact = compacts.get(formula)!;
  compact.slots.forEach((slot, k) => {
    const input = slot - own.length;
    const column = input - inputs.length;
    compact.evaluator.slots[k] = input < 0 ? own[slot] : column < 0 ? inputs[input] : compiled.columns[column].at(row);
  });
  return compact;
}

export function valueAt(formula: Formula, point: Point): number {
  return loaded(formula, point).evaluator.value();
}

/** One link of the chain rule: adds `factor` times the formula's derivatives by own coordinates and inputs. */
export function addGradient(formula: Formula, point: Point, factor: number, out: Float64Array): void {
  const { evaluator, slots } = loaded(formula, point);
  evaluator.differentiate();
  slots.forEach((slot, k) => {
    if (slot < point.own.length + point.inputs.length) out[slot] += factor * evaluator.gradient[k];
  });
}
