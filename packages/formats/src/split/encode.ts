import { type Formula, isPlainName, printFormula } from '@kyfan/formula';
import {
  type Constraint,
  type CostDescription,
  type Index,
  InputError,
  type NamedAggregates,
  type ProfileFunction,
  type PublicGame,
  type PublicPlayer,
  type SeatNames,
} from '@kyfan/game';
import { quoted } from '../text/excerpt';
import { numbers, rowsOf, some, someNumbers } from './encode-numbers';
import type {
  ConstraintData,
  CoordinatorFileData,
  CostData,
  FormulaData,
  FunctionData,
  IndexData,
  OpenData,
  PlayerData,
} from './schema';

/** Gives the names for the variables of a term. */
type Naming = (variables: number[]) => (variable: number) => string;

const LATER_STEPS = ['tanh', 'sin', 'cos', 'norm'];

/** Writes the parts of one game as plain data. Whatever is empty or has its usual value is left out. */
export class Encoder {
  /** For each coordinate, its player, and its variable's name with the entry. */
  private readonly coordinates: { player: PublicPlayer; name: string }[];
  private readonly printed = new Map<Formula, { wanted: string[]; data: FormulaData; isLater: boolean }>();
  private readonly indexData = new Map<Index[], IndexData[]>();
  private needed = 1;

  constructor(private readonly game: PublicGame) {
    this.coordinates = game.players.flatMap((player) =>
      player.variables.flatMap(({ name, size, vector }, v) => {
        const plain = isPlainName(name) ? name : `x${v + 1}`;
        return Array.from({ length: size }, (_, k) => ({ player, name: vector ? `${plain}[${k + 1}]` : plain }));
      }),
    );
  }

  /** The parts that `work` encodes, with the earliest format that can hold them. */
  file<T>(work: () => T): T & { format: number } {
    this.needed = 1;
    const data = work();
    return { format: this.needed, ...data };
  }

  player(player: PublicPlayer): PlayerData {
    const { offset, taken, generalized } = player;
    const naming = this.onSlots(player);
    if (taken || generalized) this.needed = 2;
    return {
      name: player.name,
      variables: player.variables.map(({ name, size, vector, simplex, labels, indices }) =>
        vector
          ? { name, kind: simplex ? 'simplex' : 'vector', size, labels, indices: indices && this.indices(indices) }
          : { name, kind: 'number' },
      ),
      lower: numbers(player.lower),
      upper: numbers(player.upper),
      start: player.start.every(Number.isNaN) ? undefined : numbers(player.start),
      weight: player.weight === 1 ? undefined : player.weight,
      goal: player.maximizes ? 'payoff' : undefined,
      constraints: this.constraints(player.constraints, naming),
      reads: someNumbers(player.reads),
      taken: taken && numbers(taken),
      generalized: generalized && {
        constraints: this.constraints(generalized.constraints, naming)!,
        shares: this.shares(generalized.shares, naming),
      },
      offset,
    };
  }

  open({ sets, names, shares }: SeatNames, player: PublicPlayer): OpenData {
    const naming = this.onSlots(player);
    this.needed = 2;
    return {
      sets: some(sets.map(({ name, members }) => ({ name, members: JSON.stringify(members) }))),
      names: names.map(({ name, keys, entries }) => ({
        name,
        keys: keys && JSON.stringify(keys),
        entries: entries.map((entry) => this.sum(entry, naming)),
      })),
      shares: this.shares(shares, naming),
    };
  }

  indices(indices: Index[]): IndexData[] {
    this.needed = 2;
    if (!this.indexData.has(indices)) {
      this.indexData.set(
        indices,
        indices.map(({ name, set, labels }) => ({ name, set, labels: JSON.stringify(labels) })),
      );
    }
    return this.indexData.get(indices)!;
  }

  named({ sums, list }: NamedAggregates): CoordinatorFileData['named'] {
    this.needed = 2;
    const { dimension } = this.game;
    const nameOf = (k: number): string => (k < dimension ? this.nameAt(k) : `sum${k - dimension + 1}`);
    return {
      sums: some(sums.map((sum) => this.sum(sum))),
      list: list.map(({ name, indices, entries }) => ({
        name,
        indices: indices && this.indices(indices),
        entries: entries.map((entry) => this.sum(entry, () => nameOf)),
      })),
    };
  }

  constraints(constraints: Constraint[], naming?: Naming): ConstraintData[] | undefined {
    return some(
      constraints.map(({ name, row, equality, g }) => ({
        name,
        row,
        ...this.sum(g, naming),
        is: equality ? '== 0' : '<= 0',
      })),
    );
  }

  sum({ constant, index, coefficient, terms }: ProfileFunction, naming = this.inProfile): FunctionData {
    const encoded = terms.map(({ formula, variables, parameters }) => ({
      ...this.formula(formula, variables.map(naming(variables))),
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
    const taken = new Set(player.taken?.map((input) => player.lower.length + input));
    const nameOf = (position: number, slot: number): string =>
      taken.has(slot) ? this.nameAt(position).replace('others.', 'taken.') : this.nameAt(position, player);
    const whole = this.formula(cost.formula, positions.map(nameOf));
    const shares = cost.shares.map(({ input, formula }) => {
      const { text, parts } = printFormula(formula, whole.slots.split(' '));
      return { input, formula: text, parts: some(parts) };
    });
    return { ...whole, parameters: someNumbers(cost.parameters), shares: some(shares) };
  }

  private shares(shares: SeatNames['shares'], naming: Naming): OpenData['shares'] {
    return some(shares.map(({ input, sum }) => ({ input, ...this.sum(sum, naming) })));
  }

  /** For functions of a player's coordinates and then its inputs. */
  private onSlots(player: PublicPlayer): Naming {
    const { offset, lower, reads } = player;
    return () => (k) => this.nameAt(k < lower.length ? offset + k : reads[k - lower.length], player);
  }

  /** A term of the profile is written as its first player would write it. */
  private readonly inProfile: Naming =
    ([first]) =>
    (position) =>
      this.nameAt(position, this.coordinates[first].player);

  private nameAt(position: number, viewer?: PublicPlayer): string {
    if (position >= this.game.dimension) {
      const { name } = this.game.aggregates[position - this.game.dimension];
      return `others.${isPlainName(name.replace(/\[\d+\]$/, '')) ? name : `sum${position - this.game.dimension + 1}`}`;
    }
    const { player, name } = this.coordinates[position];
    return player === viewer ? name : `${isPlainName(player.name) ? player.name : `at${player.offset}`}.${name}`;
  }

  /**
   * The slots after those in `wanted` are parameters. A name that would clash gives way to a number. The rows of a table
   * want the same names, so their formula is printed once.
   */
  private formula(formula: Formula, wanted: string[]): FormulaData {
    let printed = this.printed.get(formula);
    if (!printed?.wanted.every((name, k) => name === wanted[k])) {
      const slots = new Set<string>();
      for (let k = 0; k < formula.slots; k++) {
        const name = wanted[k] ?? `k${k - wanted.length + 1}`;
        slots.add(slots.has(name) || name.startsWith('_') ? `_slot${k + 1}` : name);
      }
      const { text, parts } = printFormula(formula, [...slots]);
      const data = { formula: text, parts: some(parts), slots: [...slots].join(' ') };
      printed = { wanted, data, isLater: formula.steps.some(({ op }) => LATER_STEPS.includes(op)) };
      this.printed.set(formula, printed);
    }
    if (printed.isLater) this.needed = 2;
    return printed.data;
  }
}
