import { stepDegrees } from './degree';
import { binary, constant, unary, type Constant } from './expression';
import type { Formula, Step } from './formula';
import { moved } from './simplify';

/** The steps of a formula that depend on its first `own` slots. Each other step that they read becomes one more slot. */
export class OwnPart {
  readonly formula: Formula;
  /** The steps that are left out, and the positions of those that became slots. */
  private readonly rest: number[] = [];
  private readonly sources: number[] = [];

  constructor(
    private readonly whole: Formula,
    own: number,
  ) {
    const degree = stepDegrees(whole, (slot) => slot < own);
    const position = new Int32Array(degree.length).fill(-1);
    const steps: Step[] = [];
    const read = (k: number): void => {
      if (position[k] >= 0) return;
      const step = whole.steps[k];
      position[k] = steps.length;
      steps.push(step.op === 'constant' ? step : { op: 'slot', slot: own + this.sources.push(k) - 1 });
    };
    whole.steps.forEach((step, k) => {
      if (degree[k] === 0) return this.rest.push(k);
      if ('a' in step) read(step.a);
      if ('b' in step) read(step.b);
      position[k] = steps.push(moved(step, position)) - 1;
    });
    read(degree.length - 1);
    this.formula = { steps, slots: own + this.sources.length };
  }

  /** The values of the added slots, from those of the whole formula's. */
  valuesAt(slots: ArrayLike<number>): number[] {
    const values = this.evaluateRest(slots);
    return this.sources.map((k) => values[k].value);
  }

  private evaluateRest(slots: ArrayLike<number>): Constant[] {
    const { steps } = this.whole;
    const values = new Array<Constant>(steps.length);
    for (const k of this.rest) {
      const step = steps[k];
      if (step.op === 'constant') values[k] = step;
      else if (step.op === 'slot') values[k] = constant(slots[step.slot]);
      else
        values[k] = (
          'b' in step ? binary(step.op, values[step.a], values[step.b]) : unary(step.op, values[step.a])
        ) as Constant;
    }
    return values;
  }
}
