import type { Step } from './formula';

const number = new Float64Array(1);
const bits = new Int32Array(number.buffer);

const commutes = ({ op }: Step): boolean => op === 'add' || op === 'multiply' || op === 'min' || op === 'max';

function mix(a: number, b: number): number {
  const h = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + b;
  const g = Math.imul(h ^ (h >>> 13), 0x297a2d39);
  return g ^ (g >>> 15);
}

function hashOf(step: Step): number {
  if (step.op === 'slot') return mix(step.slot, -1);
  if (step.op === 'constant') {
    number[0] = step.value || 0;
    return mix(bits[0], bits[1]);
  }
  return 'b' in step ? mix(Math.min(step.a, step.b), Math.max(step.a, step.b)) : mix(step.a, -2);
}

function areEqual(p: Step, q: Step): boolean {
  if (p.op !== q.op) return false;
  if (p.op === 'slot') return p.slot === (q as typeof p).slot;
  if (p.op === 'constant') return Object.is(p.value + 0, (q as typeof p).value + 0);
  if (!('b' in p)) return p.a === (q as typeof p).a;
  const { a, b } = q as typeof p;
  return (p.a === a && p.b === b) || (p.a === b && p.b === a && commutes(p));
}

/** Finds steps by their content. It hashes numbers, since a key of text for each step would cost more than all else. */
export class StepTable {
  /** Open addressing, with a step's position + 1 and its hash in each pair of cells. */
  private cells: Int32Array;

  /** It has room for the `expected` steps from the start. */
  constructor(
    private readonly steps: Step[],
    expected: number,
  ) {
    this.cells = new Int32Array(2 ** (32 - Math.clz32(4 * expected + 8)));
  }

  /** The position of a step that equals this one, which is appended if there is none. */
  hold(step: Step): number {
    if (4 * this.steps.length >= this.cells.length) this.grow();
    const { cells, steps } = this;
    const hash = hashOf(step);
    for (let at = 2 * hash; ; at += 2) {
      at &= cells.length - 1;
      if (cells[at] === 0) {
        cells[at] = steps.push(step);
        cells[at + 1] = hash;
      } else if (cells[at + 1] !== hash || !areEqual(steps[cells[at] - 1], step)) continue;
      return cells[at] - 1;
    }
  }

  private grow(): void {
    const old = this.cells;
    const cells = (this.cells = new Int32Array(4 * old.length));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let at = (2 * old[from + 1]) & (cells.length - 1);
      while (cells[at] !== 0) at = (at + 2) & (cells.length - 1);
      cells[at] = old[from];
      cells[at + 1] = old[from + 1];
    }
  }
}
