import { type PackedFormula, packFormula, unpackFormula } from '@kyfan/formula';
import type { CostDescription, FormulaCost, PublicPlayer, Seat } from './model';

/**
 * Seats as they are handed to another process: by columns, since V8 pays for each object and each number that it
 * serializes. What seats share stays shared.
 */
export interface PackedSeats {
  /** For each seat its index, offset and weight, and then its bounds, start and parameters, each after its length. */
  numbers: Float64Array;
  names: string[];
  variables: PublicPlayer['variables'][];
  reads: (number[] | Int32Array)[];
  /** Undefined where a player has none of these. */
  rest: (Partial<Pick<PublicPlayer, 'constraints' | 'maximizes' | 'taken' | 'generalized'>> | undefined)[];
  /** A formula stands for its cost, together with `shares` and the parameters. */
  costs: (Exclude<CostDescription, FormulaCost> | PackedFormula)[];
  shares: (FormulaCost['shares'] | undefined)[];
}

/** A longer list of reads goes as a typed array. */
const SHORT = 64;

/** Converts each value once. */
function once<From, To>(convert: (value: From) => To): (value: From) => To {
  const known = new Map<From, To>();
  return (value) => known.get(value) ?? known.set(value, convert(value)).get(value)!;
}

const NO_PARAMETERS: number[] = [];

function listsOf({ player, cost }: Seat): number[][] {
  return [player.lower, player.upper, player.start, cost.kind === 'formula' ? cost.parameters : NO_PARAMETERS];
}

export function packSeats(seats: Seat[]): PackedSeats {
  let size = 3 * seats.length;
  for (const seat of seats) for (const list of listsOf(seat)) size += 1 + list.length;
  const numbers = new Float64Array(size);
  let at = 0;
  for (const seat of seats) {
    numbers[at++] = seat.index;
    numbers[at++] = seat.player.offset;
    numbers[at++] = seat.player.weight;
    for (const list of listsOf(seat)) {
      numbers[at++] = list.length;
      for (let k = 0; k < list.length; k++) numbers[at++] = list[k];
    }
  }
  const formula = once(packFormula);
  const typed = once((list: number[]) => new Int32Array(list));
  return {
    numbers,
    names: seats.map(({ player }) => player.name),
    variables: seats.map(({ player }) => player.variables),
    reads: seats.map(({ player: { reads } }) => (reads.length > SHORT ? typed(reads) : reads)),
    rest: seats.map(({ player: { constraints, maximizes, taken, generalized } }) =>
      constraints.length > 0 || maximizes || taken || generalized
        ? { constraints, maximizes, ...(taken && { taken }), ...(generalized && { generalized }) }
        : undefined,
    ),
    costs: seats.map(({ cost }) => (cost.kind === 'formula' ? formula(cost.formula) : cost)),
    shares: seats.map(({ cost }) => (cost.kind === 'formula' ? cost.shares : undefined)),
  };
}

export function unpackSeats({ numbers, names, variables, reads, rest, costs, shares }: PackedSeats): Seat[] {
  let at = 0;
  const nextList = (): number[] => {
    const list = new Array<number>(numbers[at++]);
    for (let k = 0; k < list.length; k++) list[k] = numbers[at++];
    return list;
  };
  const formula = once(unpackFormula);
  const listed = once((list: Int32Array) => Array.from(list));
  return names.map((name, i) => {
    const [read, cost] = [reads[i], costs[i]];
    const index = numbers[at++] | 0;
    const player: PublicPlayer = {
      name,
      variables: variables[i],
      offset: numbers[at++] | 0,
      weight: numbers[at++],
      lower: nextList(),
      upper: nextList(),
      start: nextList(),
      constraints: [],
      maximizes: false,
      reads: Array.isArray(read) ? read : listed(read),
    };
    const parameters = nextList();
    return {
      index,
      player: Object.assign(player, rest[i]),
      cost: 'kind' in cost ? cost : { kind: 'formula', formula: formula(cost), parameters, shares: shares[i]! },
    };
  });
}
