import { poll } from '@kyfan/numerics';
import { Fault, type Path } from '../document/fault';
import { LIMITS, tooMany } from '../limits';

export class OverLimit extends Fault {}

/** One of the limits, and how much of it a game has asked for. */
class Allowance {
  private spent = 0;
  private calls = 0;
  private readonly most: number;

  constructor(private readonly kind: keyof typeof LIMITS) {
    this.most = LIMITS[kind].most;
  }

  spend(amount: number, path: Path): void {
    this.check(amount, path);
    this.spent += amount;
    if (amount > 1 || (++this.calls & 1023) === 0) poll();
  }

  check(amount: number, path: Path, within?: 'key' | number): void {
    if (this.spent + amount > this.most) throw new OverLimit(tooMany(this.kind), path, within);
  }
}

/** Counts what a game asks for before it is allocated, so that a refusal is quick. */
export class Budget {
  readonly players = new Allowance('players');
  readonly variables = new Allowance('variables');
  readonly operations = new Allowance('operations');
  /** Those that are compiled, where an aggregate counts for each formula that uses it. */
  readonly steps = new Allowance('operations');
  readonly numbers = new Allowance('numbers');
  /** Only ever checked: it holds for each set and each declaration by itself. */
  readonly members = new Allowance('members');
  readonly aggregates = new Allowance('aggregates');
  readonly constraints = new Allowance('constraints');
  readonly evaluations = new Allowance('evaluations');
}
