import { degreeIn, Evaluator, InputSum, simplify, type OwnPart, type Formula } from '@kyfan/formula';
import type { FormulaCost } from '@kyfan/game';
import { poll } from '@kyfan/numerics';

const compiled = new WeakMap<Formula, CompiledFormula>();

/** What the rows of a table share: the program, the patterns of its derivatives, and the last point evaluated. */
export class CompiledFormula {
  readonly formula: Formula;
  readonly evaluator: Evaluator;
  /** Has one result for each share. */
  readonly shares?: Evaluator;
  readonly crossSum: InputSum;
  readonly degree: number;
  readonly pinnedDegree: number;
  readonly steady: boolean;
  readonly isRead: Uint8Array;
  readonly isOwn = (slot: number): boolean => slot < this.size;
  /** The value at the point that is in the evaluator's slots, or NaN if it must be worked out again. */
  heldValue = NaN;
  /** The coordinate whose row at that point is still in the evaluator, or −1, and whether it is there with its inputs. */
  heldRow = -1;
  heldWhole = false;
  /** Made when a certificate first needs them. */
  ownPart?: OwnPart;
  split?: { quadratic: Evaluator; rest: OwnPart };

  static of(cost: FormulaCost, size: number, variables: number): CompiledFormula {
    let known = compiled.get(cost.formula);
    const sameShares = known?.source.shares === cost.shares || (!known?.shares && cost.shares.length === 0);
    if (!known || !sameShares || known.size !== size || known.variables !== variables)
      compiled.set(cost.formula, (known = new CompiledFormula(cost, size, variables)));
    return known;
  }

  private constructor(
    readonly source: FormulaCost,
    readonly size: number,
    readonly variables: number,
  ) {
    poll();
    const formula = (this.formula = simplify(source.formula));
    const evaluator = (this.evaluator = new Evaluator(formula, variables, size));
    const shares = source.shares.map((share) => share.formula);
    this.shares = shares.length > 0 ? new Evaluator(shares, 0) : undefined;
    this.isRead = new Uint8Array(size);
    for (const step of formula.steps) if (step.op === 'slot' && step.slot < size) this.isRead[step.slot] = 1;
    this.crossSum = new InputSum(evaluator);
    this.degree = degreeIn(formula, this.isOwn);
    this.pinnedDegree = evaluator.kinks.count > 0 ? degreeIn(formula, this.isOwn, true) : this.degree;
    this.steady =
      this.pinnedDegree <= 1 || (this.pinnedDegree === 2 && degreeIn(formula, (slot) => slot < variables, true) <= 2);
  }
}
