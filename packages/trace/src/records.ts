import type { Label, ProcessStatus, ProfileFunction, Result } from '@kyfan/game';
import type { Progress, Settings } from '@kyfan/methods';

export const FORMAT = 'kyfan-trace';
export const VERSION = 1;

/** JSON has no infinity and no NaN: both are null. */
export type Figure = number | null;

export interface ShownCoordinate {
  label: string;
  /** Its owner's position in the game. */
  player: number;
  lower: Figure;
  upper: Figure;
  /** The simplex that it belongs to, known by where that begins in the profile. */
  simplex?: { start: number; size: number };
}

export interface ShownConstraint {
  label: string;
  equality: boolean;
  /** The size of its constant term, against which its use is measured. */
  limit: number;
  /** The part of g that varies with the shown coordinates, as a function of them. Absent if it is not one. */
  part?: ProfileFunction;
}

/**
 * An indexed aggregate, price or variable, as lines along its last index. Its values are a list: for each of `lines`
 * one at each of `labels`, and then, if lines are left out, the least, the mean and the greatest of all of them.
 */
export interface ShownSeries {
  kind: 'aggregate' | 'price' | 'variable';
  name: string;
  /** The last index, and its set. */
  index: string;
  set?: string;
  /** An even sample of the index's values, and how many it has. */
  labels: Label[];
  allLabels: number;
  /** An even sample of the lines, each named by its owner and its other indices, and how many there are. */
  lines: string[];
  allLines: number;
  /** Whether each iteration has its values, and not only the result. */
  followed: boolean;
}

/** As much of a game's public half as a replay needs. Its size does not grow with the game's. */
export interface Sketch {
  name: string;
  players: number;
  dimension: number;
  coordinates: ShownCoordinate[];
  /** The shared constraints come first. */
  constraints: ShownConstraint[];
  /** How many of `constraints` are shared, and how many shared ones the game has. */
  priced: number;
  shared: number;
  /** How many constraints may bound the shown coordinates but have no `part` here. */
  undrawn: number;
  series?: ShownSeries[];
}

/** The graph of a run without a centre: its first players, the links among them, and the totals that frames follow. */
export interface ShownGraph {
  players: string[];
  links: [number, number][];
  allLinks: number;
  totals: string[];
}

export interface Header {
  type: 'header';
  format: typeof FORMAT;
  version: number;
  started: string;
  settings: Settings;
  seed: number | null;
  network: object | null;
  game: Sketch;
  graph?: ShownGraph;
}

export const FIGURES = [
  'rounds',
  'messages',
  'bytes',
  'seconds',
  'residual',
  'gap',
  'violation',
  'rho',
  'tau',
] as const;
export const POINTS = ['x', 'prediction', 'stepX', 'stepY', 'compromise', 'next'] as const;
export type PointName = (typeof POINTS)[number];

/** One iteration. Points follow the sketch's `coordinates`; `price` and `excess` follow its `constraints`. */
export interface Frame
  extends Record<(typeof FIGURES)[number], Figure>, Partial<Record<PointName | 'price' | 'excess', Figure[]>> {
  type: 'iteration';
  iteration: number;
  move: Progress['move'];
  staleness?: Progress['staleness'];
  /** `errors` follows the graph's `players`, `targets` its `totals`, and `estimates` has a list of players for each total. */
  consensus?: { exchanges: number; disagreement: Figure; errors: Figure[]; targets: Figure[]; estimates: Figure[][] };
  /** The least entry, the quartiles and the greatest entry of x, when only some of it is shown. */
  spread?: Figure[];
  /** The values of each of the sketch's `series`. */
  series?: Figure[][];
}

/** A process that seats `players` players, of whom `name` is the first. */
export type ShownProcess = Omit<ProcessStatus, 'players'> & { name: string; players: number };

export interface SeatRecord extends Pick<ShownProcess, 'name' | 'players' | 'host'> {
  type: 'seat';
  iteration: number;
  event: 'seated' | 'lost';
  reason?: string;
}

/** The player processes at one moment. If there are many, the lost, late and slow ones are shown. */
export interface SeatingRecord {
  type: 'seating';
  iteration: number;
  processes: number;
  /** How many players have no connection. */
  missing: number;
  firstMissing: string | null;
  shown: ShownProcess[];
}

/** A long result keeps the shown players and those with the largest regrets, and the shown prices. */
export interface ResultRecord {
  type: 'result';
  result: Omit<Result, 'players' | 'prices' | 'aggregates' | 'indices'> & {
    players: {
      name: string;
      strategy: [label: string, value: Figure][];
      omitted: number;
      cost: Figure;
      payoff?: Figure;
      regret: Figure;
      multipliers?: [label: string, multiplier: Figure][];
    }[];
    prices: [label: string, price: Figure][];
    aggregates?: [label: string, value: Figure][];
    series?: Figure[][];
  };
}

export type TraceRecord = Header | Frame | SeatRecord | SeatingRecord | ResultRecord;
