import type { Evaluator } from './evaluator';
import { chain } from './forward';
import { Op } from './nodes';
import { PARTIALS, WIDTH } from './program';

/** The slope of a root at this argument stands in for its infinite slope at 0. */
const BESIDE = 1e-24;

/** A root is near its cusp where its argument has cancelled to this part of its terms. */
const NEAR = 1e-4;

/** The registers of a power aᵖ that may be a root: of a, of p unless it is ½, of the result, and of its first partial. */
interface Root {
  argument: number;
  exponent?: number;
  result: number;
  partial: number;
}

/**
 * A root aᵖ, with 0 < p < 1, has a cusp at a = 0: its value is finite and its slope is not. Where the root adds to a
 * cost, every number is a subgradient there, so a finite slope may stand in. The methods change the partial derivatives
 * of the last point differentiated, and say whether they did. The gradient must then be swept again.
 */
export class Cusps {
  private readonly ofInputs: Root[] = [];
  private readonly ofOwn: Root[] = [];

  /** Null for a formula without roots or powers, so that evaluating it costs nothing more. */
  static of(evaluator: Evaluator): Cusps | null {
    const cusps = new Cusps(evaluator);
    return cusps.ofInputs.length + cusps.ofOwn.length > 0 ? cusps : null;
  }

  private constructor(private readonly evaluator: Evaluator) {
    const { code, from } = evaluator.program;
    for (let result = from.results, k = 0; result < from.partials; result++, k++) {
      const op: Op = code[WIDTH * k];
      if (op !== Op.sqrt && op !== Op.raise && op !== Op.power) continue;
      const exponent = op === Op.sqrt ? undefined : code[WIDTH * k + 2];
      const root = { argument: code[WIDTH * k + 1], exponent, result, partial: from.partials + PARTIALS * k };
      (result < from.ownResults ? this.ofInputs : this.ofOwn).push(root);
    }
  }

  /** Where an own slope is infinite, makes it steep instead. A root of inputs alone has no slope on its cusp. */
  steepen(): boolean {
    const { slots, gradient, program } = this.evaluator;
    const isOnCusp = (root: Root): boolean => slots[root.argument] === 0 && this.isRoot(root);
    for (const root of this.ofInputs) if (isOnCusp(root)) this.setSlope(root, 0);
    const held = this.ofOwn.filter((root) => isOnCusp(root) && gradient[root.result] > 0);
    if (held.length === 0 || gradient.subarray(0, program.from.inputs).every(Number.isFinite)) return false;
    for (const root of held) this.setSlope(root, this.exponentOf(root) * BESIDE ** (this.exponentOf(root) - 1));
    return true;
  }

  /** Takes away the slopes on and near cusps. They last for so short a way that they measure no error. */
  flatten(): boolean {
    const { slots, gradient } = this.evaluator;
    const adding = this.ofOwn.filter((root) => gradient[root.result] > 0);
    const roots = [...this.ofInputs, ...adding].filter((root) => this.isRoot(root));
    if (roots.length === 0) return false;
    const terms = this.terms();
    const near = roots.filter(({ argument }) => slots[argument] <= NEAR * terms[argument]);
    for (const root of near) this.setSlope(root, 0);
    return near.length > 0;
  }

  private exponentOf({ exponent }: Root): number {
    return exponent === undefined ? 0.5 : this.evaluator.slots[exponent];
  }

  private isRoot(root: Root): boolean {
    return this.exponentOf(root) > 0 && this.exponentOf(root) < 1;
  }

  private setSlope({ partial }: Root, slope: number): void {
    this.evaluator.slots.fill(0, partial, partial + PARTIALS)[partial] = slope;
  }

  /** For each register v: Σ |∂v/∂z·z| over the variables z, with no cancellation between paths. */
  private terms(): Float64Array {
    const { slots, program } = this.evaluator;
    const terms = new Float64Array(program.from.partials);
    for (let z = 0; z < program.from.parameters; z++) terms[z] = Math.abs(slots[z]);
    for (const { first } of [program.byInputs, program.byOwn])
      for (let e = 0; e < first.length; e += 3)
        terms[first[e]] += Math.abs(chain(slots[first[e + 2]], terms[first[e + 1]]));
    return terms;
  }
}
