import type {
  CostDescription,
  FormulaCost,
  GeneralizedConstraints,
  Index,
  Label,
  NamedAggregates,
  PublicPlayer,
  SeatNames,
} from '@kyfan/game';
import { Fault, type Path } from '../document/fault';
import { LIMITS } from '../limits';
import { decodeConstraints, decodeSum, formulaOf, shared } from './decode-functions';
import { ANY, block, BOUND, FINITE, numbers, positions, POSITIVE, START, whole, wholeNumber } from './decode-numbers';
import type { CoordinatorFileData, CostData, IndexData, OpenData, PlayerData } from './schema';

function isLabel(label: unknown): label is Label {
  return typeof label === 'string' || typeof label === 'number';
}

function jsonList<T>(text: string, path: Path, fits: (item: unknown) => item is T, size?: number): T[] {
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch {
    // Told below.
  }
  if (Array.isArray(list) && list.length === (size ?? list.length) && list.every(fits)) return list;
  throw new Fault('a JSON list with a label for each entry belongs here', path);
}

/** Each index has a label for each of `size` entries. */
export function decodeIndices(list: IndexData[], path: Path, size?: number): Index[] {
  return shared([list, size], () =>
    list.map(({ name, set, labels: text }, k) => {
      const labels = jsonList(text, [...path, k, 'labels'], isLabel, size);
      size = labels.length;
      return { name, ...(set !== undefined && { set }), labels };
    }),
  );
}

/** `size` counts the coordinates of the profile, and `extended` the game's aggregates too. */
export function decodeNamed(
  data: NonNullable<CoordinatorFileData['named']>,
  size: number,
  extended: number,
): NamedAggregates {
  const sums = (data.sums ?? []).map((sum, k) => decodeSum(sum, ['named', 'sums', k], size, ANY));
  const list = data.list.map(({ name, indices, entries }, k) => ({
    name,
    ...(indices && { indices: decodeIndices(indices, ['named', 'list', k, 'indices'], entries.length) }),
    entries: entries.map((entry, at) =>
      decodeSum(entry, ['named', 'list', k, 'entries', at], extended + sums.length, ANY),
    ),
  }));
  return { sums, list };
}

function decodeGeneralized(
  data: NonNullable<PlayerData['generalized']>,
  path: Path,
  size: number,
  inputs: number,
): GeneralizedConstraints {
  return {
    constraints: decodeConstraints(data.constraints, [...path, 'constraints'], size + inputs),
    shares: decodeShares(data.shares, [...path, 'shares'], size, inputs),
  };
}

function decodeShares(list: OpenData['shares'], path: Path, size: number, inputs: number): SeatNames['shares'] {
  return (list ?? []).map((share, k) => ({
    input: wholeNumber(share.input, [...path, k, 'input'], 0, inputs - 1),
    sum: decodeSum(share, [...path, k], size),
  }));
}

export function decodeOpen(data: OpenData, path: Path, { lower, reads }: PublicPlayer): SeatNames {
  const isKey = (key: unknown): key is Label[] => Array.isArray(key) && key.every(isLabel);
  return {
    sets: (data.sets ?? []).map(({ name, members }, k) => ({
      name,
      members: jsonList(members, [...path, 'sets', k, 'members'], isLabel),
    })),
    names: data.names.map(({ name, keys, entries }, k) => {
      const at = [...path, 'names', k];
      if (keys === undefined && entries.length !== 1) throw new Fault('a name without "keys" has one entry', at);
      return {
        name,
        ...(keys !== undefined && { keys: jsonList(keys, [...at, 'keys'], isKey, entries.length) }),
        entries: entries.map((entry, e) => decodeSum(entry, [...at, 'entries', e], lower.length + reads.length, BOUND)),
      };
    }),
    shares: decodeShares(data.shares, [...path, 'shares'], lower.length, reads.length),
  };
}

/** An aggregate that is read both as taken and not stands twice, the taken one last. */
function decodeReads(data: PlayerData, path: Path): Pick<PublicPlayer, 'reads' | 'taken'> {
  const reads = numbers(data.reads, [...path, 'reads'], whole());
  const taken = positions(data.taken, [...path, 'taken'], reads.length);
  const isTaken = new Set(taken);
  const order = (k: number): number => reads[k] + (isTaken.has(k) ? 0.5 : 0);
  if (reads.some((_, k) => k > 0 && order(k) <= order(k - 1)))
    throw new Fault('these positions must ascend', [...path, 'reads']);
  return { reads, ...(taken.length > 0 && { taken }) };
}

export function decodePlayer(data: PlayerData, path: Path): PublicPlayer {
  const variables = data.variables.map(({ name, kind, size: written = 1, labels, indices }, k) => {
    const at = [...path, 'variables', k];
    const size = wholeNumber(
      written,
      [...at, 'size'],
      indices && kind === 'vector' ? 0 : 1,
      kind === 'number' ? 1 : LIMITS.variables.most,
    );
    return {
      name,
      size,
      vector: kind !== 'number',
      simplex: kind === 'simplex',
      ...(labels && { labels }),
      ...(indices && { indices: decodeIndices(indices, [...at, 'indices'], size) }),
    };
  });
  const size = variables.reduce((total, variable) => total + variable.size, 0);
  if (size === 0) throw new Fault('a player needs at least one variable', [...path, 'variables']);
  const [lower, upper] = (['lower', 'upper'] as const).map((key) => numbers(data[key], [...path, key], BOUND, size));
  if (lower.some((value, k) => value > upper[k])) throw new Fault('"lower" is above "upper"', [...path, 'lower']);
  const reading = decodeReads(data, path);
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
    ...reading,
    ...(data.generalized && {
      generalized: decodeGeneralized(data.generalized, [...path, 'generalized'], size, reading.reads.length),
    }),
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
