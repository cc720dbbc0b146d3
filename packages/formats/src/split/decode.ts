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
import type { Constraint, CostDescription, DenseBlock, FormulaCost, ProfileFunction, PublicPlayer } from '@kyfan/game';
import { Fault, inFormula, type Path } from '../document/fault';
import { quoted } from '../text/excerpt';
import { LIMITS } from '../limits';
import { literalNumber } from '../game/literal';
import type { ConstraintData, CostData, FormulaData, FunctionData, Numbers, PlayerData } from './schema';

/** Which numbers may stand in a place. */
interface Kind {
  wanted: string;
  allows(value: number): boolean;
}

const FINITE: Kind = { wanted: 'a finite number', allows: (value) => Number.isFinite(value) };
const BOUND: Kind = { wanted: 'a number or inf', allows: (value) => !Number.isNaN(value) };
const START: Kind = { wanted: 'a finite number or none', allows: (value) => Math.abs(value) !== Infinity };
const POSITIVE: Kind = { wanted: 'a positive number', allows: (value) => value > 0 && value < Infinity };

function whole(least = 0, most = 2 ** 31 - 1): Kind {
  return {
    wanted: `a whole number from ${least} to ${most}`,
    allows: (value) => Number.isInteger(value) && value >= least && value <= most,
  };
}

function numbers(data: Numbers | undefined, path: Path, kind: Kind, count?: number): number[] {
  const words = String(data ?? '').match(/\S+/g) ?? [];
  if (count !== undefined && words.length !== count)
    throw new Fault(`${count} numbers belong here, not ${words.length}`, path);
  return words.map((word) => {
    const value = word === 'none' ? NaN : literalNumber(word);
    if (value === undefined || !kind.allows(value)) throw new Fault(`${quoted(word)} is not ${kind.wanted}`, path);
    return value;
  });
}

export function wholeNumber(data: Numbers, path: Path, least?: number, most?: number): number {
  return numbers(data, path, whole(least, most), 1)[0];
}

function positions(data: Numbers | undefined, path: Path, end?: number): number[] {
  const values = numbers(data, path, whole(0, end && end - 1));
  if (values.some((value, k) => k > 0 && value <= values[k - 1])) throw new Fault('these positions must ascend', path);
  return values;
}

function block(rows: Numbers[], path: Path, count: number, width?: number): DenseBlock {
  if (rows.length !== count) throw new Fault(`${count} rows belong here, not ${rows.length}`, path);
  const columns = width ?? numbers(rows[0], [...path, 0], FINITE).length;
  const read = rows.map((row, i) => numbers(row, [...path, i], FINITE, columns));
  const entries = new Float64Array(count * columns);
  read.forEach((row, i) => entries.set(row, i * columns));
  return { rows: count, columns, entries };
}

/** The players of one table have equal formulas, and share one object again when their files are read in a row. */
const recent = new Map<string, unknown>();

function shared<T>(data: unknown, make: () => T): T {
  const key = JSON.stringify(data);
  if (recent.size > 64 && !recent.has(key)) recent.clear();
  if (!recent.has(key)) recent.set(key, make());
  return recent.get(key) as T;
}

type Slot = { op: 'leaf'; slot: number };

function formulaOf({ formula, parts = [], slots }: FormulaData, path: Path, count: number): Formula {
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
export function decodeSum(data: FunctionData, path: Path, size: number): ProfileFunction {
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
  const [constant] = numbers(data.constant ?? 0, [...path, 'constant'], FINITE, 1);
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

export function decodePlayer(data: PlayerData, path: Path): PublicPlayer {
  const variables = data.variables.map(({ name, kind, size = 1, labels }, k) => ({
    name,
    size: wholeNumber(size, [...path, 'variables', k, 'size'], 1, kind === 'number' ? 1 : LIMITS.variables.most),
    vector: kind !== 'number',
    simplex: kind === 'simplex',
    ...(labels && { labels }),
  }));
  const size = variables.reduce((total, variable) => total + variable.size, 0);
  if (size === 0) throw new Fault('a player needs at least one variable', [...path, 'variables']);
  const [lower, upper] = (['lower', 'upper'] as const).map((key) => numbers(data[key], [...path, key], BOUND, size));
  if (lower.some((value, k) => value > upper[k])) throw new Fault('"lower" is above "upper"', [...path, 'lower']);
  return {
    name: data.name,
    variables,
    offset: wholeNumber(data.offset, [...path, 'offset']),
    lower,
    upper,
    start: data.start === undefined ? lower.map(() => NaN) : numbers(data.start, [...path, 'start'], START, size),
    constraints: decodeConstraints(data.constraints, [...path, 'constraints'], size),
    weight: numbers(data.weight ?? 1, [...path, 'weight'], POSITIVE, 1)[0],
    maximizes: data.goal === 'payoff',
    reads: positions(data.reads, [...path, 'reads']),
  };
}

export function decodeCost(data: CostData, path: Path, player: PublicPlayer): CostDescription {
  const [size, inputs] = [player.lower.length, player.reads.length];
  if ('table' in data) {
    const shape = numbers(data.shape, [...path, 'shape'], whole(1));
    const position = wholeNumber(data.position, [...path, 'position'], 0, shape.length - 1);
    if (shape[position] !== size || shape.reduce((a, b) => a + b) !== size + inputs) {
      throw new Fault('"shape" does not fit the variables and "reads"', [...path, 'shape']);
    }
    const rows = shape.slice(1).reduce((a, b) => a * b, 1);
    return { kind: 'table', shape, position, costs: block(data.table, [...path, 'table'], rows, shape[0]).entries };
  }
  if ('linear' in data) {
    const blocks = (data.blocks ?? []).map(({ input, rows }, k) => {
      const matrix = block(rows, [...path, 'blocks', k, 'rows'], size);
      return { input: wholeNumber(input, [...path, 'blocks', k, 'input'], 0, inputs - matrix.columns), matrix };
    });
    const own = data.own && { own: block(data.own, [...path, 'own'], size, size) };
    return { kind: 'matrix', linear: numbers(data.linear, [...path, 'linear'], FINITE, size), ...own, blocks };
  }
  const parameters = numbers(data.parameters, [...path, 'parameters'], FINITE);
  const count = size + inputs + parameters.length;
  const { formula, shares } = shared(
    [{ ...data, parameters: count }, size, inputs],
    (): Pick<FormulaCost, 'formula' | 'shares'> => ({
      formula: formulaOf(data, path, count),
      shares: (data.shares ?? []).map((share, k) => ({
        input: wholeNumber(share.input, [...path, 'shares', k, 'input'], 0, inputs - 1),
        formula: formulaOf({ ...share, slots: data.slots }, [...path, 'shares', k], count),
      })),
    }),
  );
  return { kind: 'formula', formula, parameters, shares };
}
