import type { TableOptions } from '../tables/table-options';

/** How to read the CSV file named beside them, where the file itself leaves that open. */
export type CsvKeys = Omit<TableOptions, 'onWarning'>;

/** A number, or a formula of parameters such as `'capacity/2'`. */
export type Quantity = number | string;

/** One value for every entry of a vector, or a list with one for each. */
export type Quantities = Quantity | Quantity[];

/** A list of rows, or the path of a CSV file. */
export type MatrixSpec = Quantity[][] | string | ({ from: string } & CsvKeys);

/** A range such as `'1..24'`, a subset such as `'n in buses if consumes[n] == 1'`, a list, or a table's first column. */
export type SetSpec = string | (string | number)[] | ({ from: string } & Omit<CsvKeys, 'labels'>);

/** A long table, or a matrix with labels on both sides. */
export interface ParameterTableSpec extends Omit<CsvKeys, 'labels'> {
  from: string;
  /** The value of an entry that the table lacks. */
  default?: Quantity;
}

/** A parameter whose key has indices, as in `'tariff[t in hours]'`, may also be a table, or a list of its entries. */
export type ParameterSpec = Quantity | Quantity[] | Quantity[][] | ParameterTableSpec;

export interface VariableSpec {
  min?: Quantities;
  max?: Quantities;
  start?: Quantities;
  /** Makes it a vector. */
  size?: Quantity;
  /** Its entries are non-negative and add up to 1. */
  simplex?: boolean;
  labels?: string[];
}

/** linear·xᵢ + Σⱼ xᵢᵀ blocks[j] xⱼ, with no factor ½. */
export interface MatrixCostSpec {
  linear?: Quantities;
  blocks?: Record<string, MatrixSpec>;
}

/** A function of the game's numbers by name, as in `v.q`, `v.Q` or `v['south.y']`. Vectors are in the second argument. */
export type ValueFunction<T = number> = (
  v: Readonly<Record<string, number>>,
  vectors: Readonly<Record<string, number[]>>,
) => T;

export interface FunctionCostSpec {
  /** The other players' variables and the aggregates that it reads. Without this list it may read them all. */
  reads?: string[];
  value: ValueFunction;
  /** The partial derivative by each own variable and each of `reads`. Without it they are taken by differences. */
  gradient?: ValueFunction<Record<string, number | number[]>>;
}

export type CostSpec = Quantity | MatrixCostSpec | FunctionCostSpec | ValueFunction;

export interface PlayerSpec extends Omit<CsvKeys, 'labels'> {
  name?: string;
  /** A CSV table with a player for each row, in place of `name`. */
  from?: string;
  /** Its story, for its page in a room. */
  description?: string;
  /** Its owner may bring the cost, so it needs none here. */
  open?: boolean;
  /** What an open seat reads of the others, in place of all the aggregates. */
  reads?: string | string[];
  sets?: Record<string, SetSpec>;
  parameters?: Record<string, ParameterSpec>;
  variables: Record<string, VariableSpec>;
  /** Named parts of its formulas. */
  expressions?: Record<string, Quantity>;
  /** The aggregates that it treats as given. */
  takes?: string | string[];
  cost?: CostSpec;
  /** What the player maximizes, in place of `cost`. */
  payoff?: CostSpec;
  /** Rosen's weight. */
  weight?: Quantity;
  constraints?: string | string[];
}

/** min <= Σⱼ blocks[j] xⱼ <= max, or that sum equals `equals`. */
export interface BlockConstraintSpec {
  blocks: Record<string, MatrixSpec>;
  min?: Quantities;
  max?: Quantities;
  equals?: Quantities;
}

export type ConstraintSpec = string | BlockConstraintSpec;

export interface SliderSpec {
  min?: Quantity;
  max?: Quantity;
  step?: Quantity;
  label?: string;
}

/** The content of a cost file, in which the owner of an open seat writes its cost. */
export interface CostFileSpec extends Pick<PlayerSpec, 'sets' | 'parameters' | 'expressions'> {
  cost?: Quantity;
  payoff?: Quantity;
}

/** A game as its author writes it: the content of a game file. */
export interface GameSpec {
  format?: Quantity;
  name?: string;
  description?: string;
  sets?: Record<string, SetSpec>;
  parameters?: Record<string, ParameterSpec>;
  /** The parameters that can be moved in a room. */
  sliders?: Record<string, SliderSpec>;
  aggregates?: Record<string, Quantity>;
  players: PlayerSpec[];
  /** Those in a list are named c1, c2 and so on. */
  shared?: Record<string, ConstraintSpec> | ConstraintSpec[];
}
