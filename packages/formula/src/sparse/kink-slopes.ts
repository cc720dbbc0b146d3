import type { Evaluator } from '../evaluator';
import { Gradients } from './gradients';
import { MINUS_ONE, ONE, RowValues, type Tape } from './tape';

/** For each entry of an evaluator's kinks, the gradient of a − b, or of a norm's component, by the own variables. */
export class KinkSlopes {
  private readonly tape: Tape;
  private readonly rows: RowValues[];

  constructor(evaluator: Evaluator) {
    const { kinks, byOwn, from } = evaluator.program;
    const isOwn = (register: number): boolean =>
      register >= from.ownResults || (register >= 0 && register < from.inputs);
    const gradients = new Gradients(
      evaluator,
      [byOwn],
      kinks.flatMap(({ a, b }) => [a, b].filter(isOwn)),
    );
    const tape = (this.tape = gradients.tape);
    this.rows = kinks.map(({ a, b }) => {
      const factors = [ONE, MINUS_ONE].filter((_, side) => isOwn(side ? b : a));
      const rows = [a, b].filter(isOwn).map((register) => gradients.of(register));
      return new RowValues(gradients.bySlots(tape.combine({ factors, rows })));
    });
    tape.close();
  }

  /** At the point where the evaluator last differentiated. */
  update(): { index: Int32Array; value: Float64Array }[] {
    const values = this.tape.replay();
    for (const row of this.rows) row.read(values);
    return this.rows;
  }
}
