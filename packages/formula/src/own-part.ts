import { stepDegrees } from './degree';
import { BINARY, UNARY } from './expression';
import type { Formula, Step } from './formula';
import { moved } from './simplify';

/** The steps of a formula that depend on its first `own` slots. Each other step that they read becomes one more slot. */
export class OwnPart {
  readonly formula: Formula;
  /** The steps that are left out, and the positions of those that became slots. */
  private readonly rest: number[] = [];
  private readonly sources: number[] = [];
  private readonly values: Float64Array;

  constructor(
    private readonly whole: Formula,
    own: number,
  ) {
    const degree = stepDegrees(whole, (slot) => slot < own);
    this.values = new Float64Array(degree.length);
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
    const { rest, values } = this;
    const { steps } = this.whole;
    for (let r = 0; r < rest.length; r++) {
      const step = steps[rest[r]];
      if (step.op === 'constant') values[rest[r]] = step.value;
      else if (step.op === 'slot') values[rest[r]] = slots[step.slot] + 0;
      else
        values[rest[r]] =
          ('b' in step ? BINARY[step.op](values[step.a], values[step.b]) : UNARY[step.op](values[step.a])) + 0;
    }
    return this.sources.map((k) => values[k]);
  }
}
