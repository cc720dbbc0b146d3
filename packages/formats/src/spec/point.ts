import { Evaluator, type Formula } from '@kyfan/formula';
import type { Compiled } from './formula-cost';

/** A formula on the few slots that it uses, so that reading one of n variables takes no n steps. */
interface Compact {
  evaluator: Evaluator;
  slots: number[];
}

const compacts = new WeakMap<Formula, Compact>();

function compactOf(formula: Formula): Compact {
  if (!compacts.has(formula)) {
    const slots: number[] = [];
    const steps = formula.steps.map((step) =>
      step.op === 'slot' ? { ...step, slot: slots.push(step.slot) - 1 } : step,
    );
    compacts.set(formula, { evaluator: new Evaluator({ steps, slots: slots.length }), slots });
  }
  return compacts.get(formula)!;
}

/** Where a function cost is being evaluated: its own coordinates, its inputs, and its row's parameters. */
export class Point {
  private own: ArrayLike<number> = [];
  private inputs: ArrayLike<number> = [];

  constructor(
    private readonly compiled: Compiled,
    private readonly row: number,
  ) {}

  moveTo(own: ArrayLike<number>, inputs: ArrayLike<number>): void {
    this.own = own;
    this.inputs = inputs;
  }

  value(formula: Formula): number {
    return this.loaded(formula).evaluator.value();
  }

  /** One link of the chain rule: adds `factor` times the formula's derivatives by own coordinates and inputs. */
  addGradient(formula: Formula, factor: number, out: Float64Array): void {
    const { evaluator, slots } = this.loaded(formula);
    evaluator.differentiate();
    slots.forEach((slot, k) => {
      if (slot < this.own.length + this.inputs.length) out[slot] += factor * evaluator.gradient[k];
    });
  }

  shares(own: Float64Array, out: Float64Array): void {
    // A share reads no input, so `reads` stands in for the inputs by its length alone.
    this.moveTo(own, this.compiled.reads);
    out.fill(0, 0, this.compiled.reads.length);
    for (const { input, formula } of this.compiled.shares) out[input] = this.value(formula);
  }

  private loaded(formula: Formula): Compact {
    const { own, inputs, compiled, row } = this;
    const compact = compactOf(formula);
    compact.slots.forEach((slot, k) => {
      const input = slot - own.length;
      const column = input - inputs.length;
      compact.evaluator.slots[k] =
        input < 0 ? own[slot] : column < 0 ? inputs[input] : compiled.columns[column].values[row];
    });
    return compact;
  }
}
