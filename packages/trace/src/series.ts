import {
  evenly,
  indicesByName,
  namedAggregatesAt,
  ownValue,
  Pivot,
  type Indices,
  type Label,
  type ProfileFunction,
  type PublicGame,
  type Result,
} from '@kyfan/game';
import { shortened } from './labels';
import type { ShownSeries } from './records';

/** Of each kind: aggregates, prices and variables. */
const MOST_SERIES = 8;
const MOST_LINES = 10;
const MOST_LABELS = 200;
/** How many numbers an iteration's record may spend on them. */
const MOST_FOLLOWED = 600;
/** Aggregates that take more operations than this are worked out only at the end. */
const MOST_OPERATIONS = 200_000;

/** A point of a run. `prices` has one for each row of the shared constraints. */
interface Point {
  x: Float64Array;
  prices: Float64Array;
  aggregates(): number[][];
}

interface Source {
  kind: ShownSeries['kind'];
  name: string;
  set?: string;
  owners: { name?: string; indices: Indices }[];
  /** All its entries, owner after owner. */
  during(point: Point): ArrayLike<number>;
  after(result: Result): (number | null | undefined)[];
}

function aggregateSources({ named }: PublicGame): Source[] {
  return (named?.list ?? []).flatMap(({ name, indices }, k): Source[] => {
    if (!indices) return [];
    const [owners, { set }] = [[{ indices: indicesByName(indices) }], indices[indices.length - 1]];
    const after: Source['after'] = ({ aggregates }) => [ownValue(aggregates, name)].flat();
    return [{ kind: 'aggregate', name, set, owners, during: (point) => point.aggregates()[k], after }];
  });
}

function priceSources({ shared, sharedIndices = [] }: PublicGame): Source[] {
  return sharedIndices.map(({ name, indices }) => ({
    kind: 'price',
    name,
    set: indices[indices.length - 1].set,
    owners: [{ indices: indicesByName(indices) }],
    during({ prices }) {
      const rows = new Float64Array(indices[0].labels.length);
      shared.forEach((constraint, k) => constraint.name === name && (rows[constraint.row ?? 0] += prices[k]));
      return rows;
    },
    after: ({ prices }) => [ownValue(prices, name)].flat(),
  }));
}

/** The variables of one name and the same indices make one series, whoever has them. */
function variableSources({ players }: PublicGame): Source[] {
  const groups = new Map<
    string,
    Pick<Source, 'name' | 'set' | 'owners'> & { players: number[]; positions: number[] }
  >();
  players.forEach((player, i) => {
    let at = player.offset;
    for (const { name, size, indices } of player.variables) {
      at += size;
      if (!indices || size === 0) continue;
      const key = [name, ...indices.map(({ name }) => name)].join();
      const group = groups.get(key) ?? {
        name,
        set: indices[indices.length - 1].set,
        owners: [],
        players: [],
        positions: [],
      };
      groups.set(key, group);
      group.owners.push({ name: player.name, indices: indicesByName(indices) });
      group.players.push(i);
      for (let j = at - size; j < at; j++) group.positions.push(j);
    }
  });
  return Array.from(groups.values(), ({ players, positions, ...group }) => ({
    ...group,
    kind: 'variable',
    during: ({ x }) => positions.map((j) => x[j]),
    after: (result) => players.flatMap((i) => result.players[i].strategy[group.name]),
  }));
}

function operationsOf({ aggregates, named }: PublicGame): number {
  const all: ProfileFunction[] = [
    aggregates.map(({ sum }) => sum),
    named?.sums ?? [],
    (named?.list ?? []).flatMap(({ entries }) => entries),
  ].flat();
  return all.reduce(
    (sum, { index, terms }) => terms.reduce((sum, { formula }) => sum + formula.steps.length, sum + index.length),
    0,
  );
}

interface Sampled {
  source: Source;
  shown: ShownSeries;
  /** The shown entries of all the source's, line after line. */
  sample(values: ArrayLike<number>): number[];
}

function sampled(source: Source, met: Map<Label, number>): Sampled {
  const { kind, name, set, owners } = source;
  const pivot = new Pivot(owners, met);
  const [lines, labels] = [evenly(pivot.lines.length, MOST_LINES), evenly(pivot.labels.length, MOST_LABELS)];
  const shown: ShownSeries = {
    kind,
    name: shortened(name),
    index: shortened(pivot.index),
    set: set && shortened(set),
    labels: labels.map((k) => pivot.labels[k]).map((label) => (typeof label === 'number' ? label : shortened(label))),
    allLabels: pivot.labels.length,
    lines: lines.map((k) => shortened(pivot.lines[k])),
    allLines: pivot.lines.length,
    followed: false,
  };
  const rows = (values: ArrayLike<number>): number[][] => [
    ...pivot.pick(values, lines),
    ...(lines.length < shown.allLines ? pivot.spread(values) : []),
  ];
  return { source, shown, sample: (values) => rows(values).flatMap((row) => labels.map((k) => row[k])) };
}

/** A game's indexed aggregates, prices and variables as lines along their last index, at a bounded size. */
export class Series {
  readonly shown: ShownSeries[];
  private readonly all: Sampled[];

  constructor(private readonly game: PublicGame) {
    const hasEntries = ({ owners: [{ indices }] }: Source): boolean => Object.values(indices)[0].length > 0;
    const kinds = [aggregateSources(game), priceSources(game), variableSources(game)];
    const met = new Map<Label, number>();
    this.all = kinds
      .flatMap((sources) => sources.filter(hasEntries).slice(0, MOST_SERIES))
      .map((source) => sampled(source, met));
    this.shown = this.all.map(({ shown }) => shown);
    const cheap = kinds[0].length === 0 || operationsOf(game) <= MOST_OPERATIONS;
    let room = MOST_FOLLOWED;
    for (const shown of this.shown) {
      const size = shown.labels.length * (shown.lines.length + (shown.lines.length < shown.allLines ? 3 : 0));
      shown.followed = size <= room && (cheap || shown.kind !== 'aggregate');
      if (shown.followed) room -= size;
    }
  }

  /** For an iteration: the followed ones to five digits, and an empty list for each other. */
  during(x: Float64Array, prices: Float64Array): number[][] | undefined {
    if (!this.shown.some(({ followed }) => followed)) return undefined;
    let values: number[][] | undefined;
    const point = { x, prices, aggregates: () => (values ??= namedAggregatesAt(this.game, x)) };
    return this.all.map(({ source, shown, sample }) =>
      shown.followed ? sample(source.during(point)).map((value) => Number(value.toPrecision(5))) : [],
    );
  }

  after(result: Result): number[][] | undefined {
    if (this.all.length === 0) return undefined;
    return this.all.map(({ source, sample }) => sample(source.after(result).map((value) => value ?? NaN)));
  }
}
