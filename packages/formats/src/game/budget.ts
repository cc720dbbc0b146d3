import { checkLimit } from '../limits';
import { Fault, type Path } from '../document/fault';

/** Counts what a game asks for before it is allocated, so that a refusal is quick. */
export class Budget {
  private readonly spent = { players: 0, variables: 0, operations: 0, numbers: 0 };

  spend(kind: keyof Budget['spent'], amount: number, path: Path): void {
    this.check(kind, amount, path);
    this.spent[kind] += amount;
  }

  check(kind: keyof Budget['spent'], amount: number, path: Path): void {
    try {
      checkLimit(kind, this.spent[kind] + amount);
    } catch (error) {
      throw new Fault((error as Error).message, path);
    }
  }
}
