import { binary, constant, flatten, type Flattened, isBinary, isLinearSum, unary } from '@kyfan/formula';
import { LongSum } from '../names/long-sum';
import type { Column, Reference, Resolved } from '../names/resolved';
import { slotsOf, type Slotted } from './compile';

/** Costs that differ only in their numbers. They share one formula, in which the numbers that differ are parameters. */
export class Family {
  /** For each member, its formulas' numbers. */
  private readonly numbers: number[][] = [];

  constructor(
    private readonly first: Slotted,
    readonly code: number[] = [],
  ) {}

  /** Returns the new member's position. */
  add(numbers: number[]): number {
    return this.numbers.push(numbers) - 1;
  }

  /** The first member, with a further column for each number that differs. A column's row is a member's position. */
  common(): { slotted: Slotted; differing: Column[] } {
    const { numbers, first } = this;
    const differing: Column[] = [];
    if (numbers.length <= 1) return { slotted: first, differing };
    const byValue = new Map<number, { use: number; column: Column }>();
    const columns = numbers[0].map((value, use) => {
      if (numbers.every((member) => member[use] === value)) return undefined;
      const twin = byValue.get(value);
      if (twin && numbers.every((member) => member[use] === member[twin.use])) return twin.column;
      const column: Column = { op: 'leaf', kind: 'column', name: 'a number', at: (member) => numbers[member][use] };
      byValue.set(value, { use, column });
      differing.push(column);
      return column;
    });
    let use = 0;
    const numberFor = (value: number): Column | number => columns[use++] ?? value;
    const replaced = (flat: Flattened<Reference>): Flattened<Reference> =>
      flatten(withNumbers(flat, numberFor), isLinearSum);
    const formulas = first.formulas.map(replaced);
    const shares = first.shares.map(({ input, term }) => ({ input, term: replaced(term) }));
    return { slotted: { ...first, formulas, shares, columns: [...first.columns, ...differing] }, differing };
  }
}

const codes = new Map<string, number>();

/** Sorts costs into families. */
export class Families {
  private readonly byHash = new Map<number, Family[]>();

  join(cost: Slotted): { family: Family; member: number } {
    const { code, numbers } = outline(cost);
    let hash = 0;
    for (let k = 0; k < code.length; k++) hash = (Math.imul(hash, 31) + code[k]) | 0;
    if (!this.byHash.has(hash)) this.byHash.set(hash, []);
    const known = this.byHash.get(hash)!;
    let family = known.find((other) => isSame(other.code, code));
    if (!family) known.push((family = new Family(cost, code)));
    return { family, member: family.add(numbers) };
  }
}

function isSame(a: number[], b: number[]): boolean {
  let k = 0;
  while (k < a.length && a[k] === b[k]) k++;
  return k === a.length && k === b.length;
}

/** The formula with each of its numbers replaced, in the order in which `outline` lists them. */
function withNumbers({ parts, a, b }: Flattened<Reference>, numberFor: (value: number) => Column | number): Resolved {
  const made: Resolved[] = [];
  parts.forEach((part, k) => {
    if (part instanceof LongSum) {
      // Nothing looks inside it before it is compiled.
      made.push({ op: 'add', weights: part.weights.map(numberFor), leaves: part.leaves } as unknown as Resolved);
    } else if (part.op === 'constant') {
      const number = numberFor(part.value);
      made.push(typeof number === 'number' ? constant(number) : number);
    } else if (part.op === 'leaf') made.push(part);
    else made.push(isBinary(part) ? binary(part.op, made[a[k]], made[b[k]]) : unary(part.op, made[a[k]]));
  });
  return made[made.length - 1];
}

/** A cost as whole numbers that say all about it but its own numbers, and those numbers. */
function outline(cost: Slotted): { code: number[]; numbers: number[] } {
  const code = [cost.size, cost.reads.positions.length, cost.columns.length, cost.shares.length].concat(
    cost.shares.map(({ input }) => input),
  );
  const result = { code, numbers: [] as number[] };
  const slotOf = slotsOf(cost);
  for (const { parts, a, b } of [...cost.formulas, ...cost.shares.map(({ term }) => term)]) {
    code.push(parts.length);
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (!codes.has(part.op)) codes.set(part.op, codes.size);
      code.push(codes.get(part.op)!, a[k], b[k]);
      if (part.op === 'constant') result.numbers.push(part.value);
      else if (part.op === 'leaf') code.push(slotOf(part));
      else if (part instanceof LongSum) {
        code.push(part.leaves.length);
        for (const leaf of part.leaves) code.push(slotOf(leaf));
        for (const weight of part.weights) result.numbers.push(weight);
      }
    }
  }
  return result;
}
