import {
  didYouMean,
  type Expression,
  type Formula,
  FormulaError,
  parseFormula,
  substitute,
  type SyntaxLeaf,
  toFormula,
} from '@kyfan/formula';
import type { Constraint, ProfileFunction } from '@kyfan/game';
import { Fault, inFormula, type Path } from '../document/fault';
import { quoted } from '../text/excerpt';
import { FINITE, numbers, positions, whole, wholeNumber } from './decode-numbers';
import type { ConstraintData, FormulaData, FunctionData } from './schema';

/** The players of one table have equal formulas, and share one object again when their files are read in a row. */
const recent = new Map<string, unknown>();

export function shared<T>(data: unknown, make: () => T): T {
  const key = JSON.stringify(data);
  if (recent.size > 64 && !recent.has(key)) recent.clear();
  if (!recent.has(key)) recent.set(key, make());
  return recent.get(key) as T;
}

type Slot = { op: 'leaf'; slot: number };

export function formulaOf({ formula, parts = [], slots }: FormulaData, path: Path, count: number): Formula {
  const names = slots.match(/\S+/g) ?? [];
  const known = new Map<string, Expression<Slot>>(names.map((name, slot) => [name, { op: 'leaf', slot }]));
  if (known.size !== count || names.length !== count)
    throw new Fault(`this formula needs ${count} distinct "slots"`, path);
  const read = (text: string, at: Path): Expression<Slot> =>
    inFormula(at, () =>
      substitute<SyntaxLeaf, Slot>(parseFormula(text), (leaf) => {
        if (leaf.kind !== 'name') throw new FormulaError('only slots and arithmetic can stand here', leaf.offset);
        const name = text.slice(leaf.offset, leaf.end).replace(/\s/g, '');
        if (known.has(name)) return known.get(name)!;
        throw new FormulaError(`${quoted(name)} is not among the "slots"${didYouMean(name, names)}`, leaf.offset);
      }),
    );
  parts.forEach((text, k) => known.set(`_${k + 1}`, read(text, [...path, 'parts', k])));
  return toFormula(read(formula, [...path, 'formula']), count, (leaf) => leaf.slot);
}

/** A function of `size` coordinates. */
export function decodeSum(data: FunctionData, path: Path, size: number, constants = FINITE): ProfileFunction {
  const index = positions(data.index, [...path, 'index'], size);
  const terms = (data.terms ?? []).map((term, k) => {
    const at = [...path, 'terms', k];
    const variables = numbers(term.variables, [...at, 'variables'], whole(0, size - 1));
    const parameters = numbers(term.parameters, [...at, 'parameters'], FINITE);
    const key = [term.formula, term.parts, term.slots, variables.length, parameters.length];
    return {
      formula: shared(key, () => formulaOf(term, at, variables.length + parameters.length)),
      variables,
      parameters,
    };
  });
  const [constant] = numbers(data.constant ?? 0, [...path, 'constant'], constants, 1);
  return {
    constant,
    index,
    coefficient: numbers(data.coefficient, [...path, 'coefficient'], FINITE, index.length),
    terms,
  };
}

export function decodeConstraints(list: ConstraintData[] | undefined, path: Path, size: number): Constraint[] {
  return (list ?? []).map((data, k) => ({
    name: data.name,
    ...(data.row !== undefined && { row: wholeNumber(data.row, [...path, k, 'row']) }),
    equality: data.is === '== 0',
    g: decodeSum(data, [...path, k], size),
  }));
}
