import * as z from 'zod/mini';
import { keys } from '../document/keys';

/**
 * Format 2 adds indices, named aggregates, `taken`, `generalized`, open seats, and the functions tanh, sin, cos and norm. A file that
 * needs none of these is written as format 1, so that an earlier kyfan can still take its seat.
 */
export const SPLIT_FORMAT = 2;

/** One number, or several with spaces between them: a long list of YAML values would be slow to read. */
export type Numbers = string | number;

/** A formula, the names of its slots, and the parts `_1`, `_2`, … that it uses. */
export interface FormulaData {
  formula: string;
  slots: string;
  parts?: string[];
}

export interface FunctionData {
  constant?: Numbers;
  index?: Numbers;
  coefficient?: Numbers;
  terms?: (FormulaData & { variables: Numbers; parameters?: Numbers })[];
}

export interface ConstraintData extends FunctionData {
  name: string;
  row?: Numbers;
  is: '<= 0' | '== 0';
}

/** `labels` is a JSON list as text, which keeps the number 1 apart from the label "1". */
export interface IndexData {
  name: string;
  set?: string;
  labels: string;
}

export interface PlayerData {
  name: string;
  variables: {
    name: string;
    kind: 'number' | 'vector' | 'simplex';
    size?: Numbers;
    labels?: string[];
    indices?: IndexData[];
  }[];
  lower: Numbers;
  upper: Numbers;
  start?: Numbers;
  weight?: Numbers;
  goal?: 'payoff';
  constraints?: ConstraintData[];
  reads?: Numbers;
  taken?: Numbers;
  generalized?: { constraints: ConstraintData[]; shares?: (FunctionData & { input: Numbers })[] };
  offset: Numbers;
}

export type CostData =
  | (FormulaData & { parameters?: Numbers; shares?: { input: Numbers; formula: string; parts?: string[] }[] })
  | { linear: Numbers; own?: Numbers[]; blocks?: { input: Numbers; rows: Numbers[] }[] }
  | { shape: Numbers; position: Numbers; table: Numbers[] };

/** The `SeatNames` of an open seat. `members` and `keys` are JSON lists as text. */
export interface OpenData {
  sets?: { name: string; members: string }[];
  names: { name: string; keys?: string; entries: FunctionData[] }[];
  shares?: (FunctionData & { input: Numbers })[];
}

export interface PlayerFileData extends PlayerData {
  format: Numbers;
  index: Numbers;
  fingerprint: string;
  secret: string;
  /** An open seat needs none. */
  cost?: CostData;
  open?: OpenData;
}

export interface CoordinatorFileData {
  format: Numbers;
  name: string;
  fingerprint: string;
  /** Random, so that the fingerprint tells apart games that differ only in their costs. */
  id: string;
  players: (PlayerData & { secretHash: string })[];
  aggregates?: (FunctionData & { name: string })[];
  shared?: ConstraintData[];
  sharedIndices?: { name: string; indices: IndexData[] }[];
  named?: { sums?: FunctionData[]; list: { name: string; indices?: IndexData[]; entries: FunctionData[] }[] };
}

export function splitSchemas(): Record<'player' | 'coordinator', z.ZodMiniType> {
  const numbers = z.union([z.string(), z.number()], { error: 'one or more numbers' });
  const maybe = z.optional(numbers);
  const list = (type: z.ZodMiniType): z.ZodMiniType => z.optional(z.array(type));
  const choice = (...values: string[]): z.ZodMiniType => z.enum(values, { error: values.join(' or ') });
  const hex = z.string().check(z.regex(/^[\da-f]{64}$/, { error: '64 hex digits' }));
  const text = { formula: z.string(), parts: list(z.string()) };
  const formula = { ...text, slots: z.string(), parameters: maybe };
  const name = z.string();
  const indices = z.array(keys({ name, set: z.optional(name), labels: z.string() }));
  const sum = {
    constant: maybe,
    index: maybe,
    coefficient: maybe,
    terms: list(keys({ ...formula, variables: numbers })),
  };
  const constraints = z.array(keys({ name, ...sum, row: maybe, is: choice('<= 0', '== 0') }));
  const shares = list(keys({ input: numbers, ...sum }));
  const player = {
    name: z.string(),
    variables: z.array(
      keys({
        name: z.string(),
        kind: choice('number', 'vector', 'simplex'),
        size: maybe,
        labels: list(z.string()),
        indices: z.optional(indices),
      }),
    ),
    lower: numbers,
    upper: numbers,
    start: maybe,
    weight: maybe,
    goal: z.optional(choice('payoff')),
    constraints: z.optional(constraints),
    reads: maybe,
    taken: maybe,
    generalized: z.optional(keys({ constraints, shares })),
    offset: numbers,
  };
  const cost = z.union(
    [
      keys({ ...formula, shares: list(keys({ ...text, input: numbers })) }),
      keys({ linear: numbers, own: list(numbers), blocks: list(keys({ input: numbers, rows: z.array(numbers) })) }),
      keys({ shape: numbers, position: numbers, table: z.array(numbers) }),
    ],
    { error: 'a map' },
  );
  const open = keys({
    sets: list(keys({ name, members: z.string() })),
    names: z.array(keys({ name, keys: z.optional(z.string()), entries: z.array(keys(sum)) })),
    shares,
  });
  return {
    player: keys({
      format: numbers,
      index: numbers,
      fingerprint: hex,
      secret: hex,
      cost: z.optional(cost),
      open: z.optional(open),
      ...player,
    }),
    coordinator: keys({
      format: numbers,
      name: z.string(),
      fingerprint: hex,
      id: hex,
      players: z.array(keys({ ...player, secretHash: hex })),
      aggregates: list(keys({ name, ...sum })),
      shared: z.optional(constraints),
      sharedIndices: list(keys({ name, indices })),
      named: z.optional(
        keys({
          sums: list(keys(sum)),
          list: z.array(keys({ name, indices: z.optional(indices), entries: z.array(keys(sum)) })),
        }),
      ),
    }),
  };
}
