import { type Formula, isPlainName, printFormula } from '@kyfan/formula';
import {
  type Constraint,
  type CostDescription,
  InputError,
  type ProfileFunction,
  type PublicGame,
  type PublicPlayer,
} from '@kyfan/game';
import { quoted } from '../text/excerpt';
import type { ConstraintData, CostData, FormulaData, FunctionData, Numbers, PlayerData } from './schema';

/** The shortest text that reads back as the same double. */
function numberText(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  return Number.isNaN(value) ? 'none' : value > 0 ? 'inf' : '-inf';
}

function numbers(values: ArrayLike<number>): Numbers {
  const only = values.length === 1 ? values[0] : NaN;
  return Number.isFinite(only) && !Object.is(only, -0) ? only : Array.from(values, numberText).join(' ');
}

function someNumbers(values: number[]): Numbers | undefined {
  return values.length > 0 ? numbers(values) : undefined;
}

function some<T>(list: T[]): T[] | undefined {
  return list.length > 0 ? list : undefined;
}

function rowsOf(entries: Float64Array, columns: number): Numbers[] {
  return Array.from({ length: entries.length / columns }, (_, i) =>
    numbers(entries.subarray(i * columns, (i + 1) * columns)),
  );
}

/** Writes the parts of one game as plain data. Whatever is empty or has its usual value is left out. */
export class Encoder {
  /** For each coordinate, its player, and its variable's name with the entry. */
  private readonly coordinates: { player: PublicPlayer; name: string }[];
  private readonly printed = new Map<Formula, FormulaData>();

  constructor(private readonly game: PublicGame) {
    this.coordinates = game.players.flatMap((player) =>
      player.variables.flatMap(({ name, size, vector }, v) => {
        const plain = isPlainName(name) ? name : `x${v + 1}`;
        return Array.from({ length: size }, (_, k) => ({ player, name: vector ? `${plain}[${k + 1}]` : plain }));
      }),
    );
  }

  player(player: PublicPlayer): PlayerData {
    return {
      name: player.name,
      variables: player.variables.map(({ name, size, vector, simplex, labels }) =>
        vector ? { name, kind: simplex ? 'simplex' : 'vector', size, labels } : { name, kind: 'number' },
      ),
      lower: numbers(player.lower),
      upper: numbers(player.upper),
      start: player.start.every(Number.isNaN) ? undefined : numbers(player.start),
      weight: player.weight === 1 ? undefined : player.weight,
      goal: player.maximizes ? 'payoff' : undefined,
      constraints: this.constraints(player.constraints, player.offset),
      reads: someNumbers(player.reads),
      offset: player.offset,
    };
  }

  constraints(constraints: Constraint[], offset = 0): ConstraintData[] | undefined {
    return some(
      constraints.map(({ name, row, equality, g }) => ({
        name,
        row,
        ...this.sum(g, offset),
        is: equality ? '== 0' : '<= 0',
      })),
    );
  }

  sum({ constant, index, coefficient, terms }: ProfileFunction, offset = 0): FunctionData {
    const encoded = terms.map(({ formula, variables, parameters }) => ({
      ...this.formula(formula, () =>
        variables.map((k) => this.nameAt(offset + k, this.coordinates[offset + variables[0]].player)),
      ),
      variables: numbers(variables),
      parameters: someNumbers(parameters),
    }));
    return {
      constant: Object.is(constant, 0) ? undefined : numbers([constant]),
      index: someNumbers(index),
      coefficient: someNumbers(coefficient),
      terms: some(encoded),
    };
  }

  cost(cost: CostDescription, player: PublicPlayer): CostData {
    if (cost.kind === 'function') {
      throw new InputError(`the cost of ${quoted(player.name)} is a function, which cannot be written to a file`);
    }
    if (cost.kind === 'table') {
      return { shape: numbers(cost.shape), position: cost.position, table: rowsOf(cost.costs, cost.shape[0]) };
    }
    if (cost.kind === 'matrix') {
      const blocks = cost.blocks.map(({ input, matrix }) => ({ input, rows: rowsOf(matrix.entries, matrix.columns) }));
      return {
        linear: numbers(cost.linear),
        own: cost.own && rowsOf(cost.own.entries, cost.own.columns),
        blocks: some(blocks),
      };
    }
    const positions = [...player.lower.map((_, k) => player.offset + k), ...player.reads];
    const whole = this.formula(cost.formula, () => positions.map((position) => this.nameAt(position, player)));
    const shares = cost.shares.map(({ input, formula }) => {
      const { text, parts } = printFormula(formula, whole.slots.split(' '));
      return { input, formula: text, parts: some(parts) };
    });
    return { ...whole, parameters: someNumbers(cost.parameters), shares: some(shares) };
  }

  private nameAt(position: number, viewer: PublicPlayer): string {
    if (position >= this.game.dimension) {
      const { name } = this.game.aggregates[position - this.game.dimension];
      return `others.${isPlainName(name) ? name : `sum${position - this.game.dimension + 1}`}`;
    }
    const { player, name } = this.coordinates[position];
    return player === viewer ? name : `${isPlainName(player.name) ? player.name : `at${player.offset}`}.${name}`;
  }

  /** The slots after those that `namesOf` gives are parameters. A name that would clash gives way to a number. */
  private formula(formula: Formula, namesOf: () => string[]): FormulaData {
    if (!this.printed.has(formula)) {
      const wanted = namesOf();
      const slots = new Set<string>();
      for (let k = 0; k < formula.slots; k++) {
        const name = wanted[k] ?? `k${k - wanted.length + 1}`;
        slots.add(slots.has(name) || name.startsWith('_') ? `_slot${k + 1}` : name);
      }
      const { text, parts } = printFormula(formula, [...slots]);
      this.printed.set(formula, { formula: text, parts: some(parts), slots: [...slots].join(' ') });
    }
    return this.printed.get(formula)!;
  }
}
