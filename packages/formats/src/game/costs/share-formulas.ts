import type { Flattened } from '@kyfan/formula';
import type { Column, Reference } from '../names/resolved';
import { slotsOf, type Slotted } from './compile';

/** Costs that differ only in their numbers. They share one formula, in which the numbers that differ are parameters. */
export class Family {
  /** For each member, its formulas' numbers. */
  private readonly numbers: number[][] = [];

  constructor(
    private readonly first: Slotted,
    readonly code: Int32Array = new Int32Array(),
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
    const replaced = (flat: Flattened<Reference>): Flattened<Reference> => ({
      ...flat,
      parts: flat.parts.map((part) => (part.op === 'constant' ? (columns[use++] ?? part) : part)),
    });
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

function isSame(a: Int32Array, b: Int32Array): boolean {
  let k = 0;
  while (k < a.length && a[k] === b[k]) k++;
  return k === a.length && k === b.length;
}

/** A cost as three whole numbers for each part, which say all but its numbers, and those numbers. */
function outline(cost: Slotted): { code: Int32Array; numbers: number[] } {
  const flats = [...cost.formulas, ...cost.shares.map(({ term }) => term)];
  const head = [cost.size, cost.reads.positions.length, cost.columns.length, ...cost.shares.map(({ input }) => input)];
  const code = new Int32Array(flats.reduce((length, { parts }) => length + 3 * parts.length, head.length));
  const result = { code, numbers: [] as number[] };
  const slotOf = slotsOf(cost);
  code.set(head);
  let at = head.length;
  for (const { parts, a, b } of flats) {
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (part.op === 'constant') result.numbers.push(part.value);
      else if (part.op !== 'leaf' && !codes.has(part.op)) codes.set(part.op, codes.size + 2);
      code[at++] = part.op === 'constant' ? 0 : part.op === 'leaf' ? 1 : codes.get(part.op)!;
      code[at++] = part.op === 'leaf' ? slotOf(part) : a[k];
      code[at++] = b[k];
    }
  }
  return result;
}
