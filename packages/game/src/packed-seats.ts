import { type Formula, type PackedFormula, packFormula, unpackFormula } from '@kyfan/formula';
import type { CostDescription, FormulaCost, PublicPlayer, Seat } from './model';

/** A seat whose formula, and whose lists of reads and parameters, are in some form. */
interface SeatWith<Form, List> extends Omit<Seat, 'cost' | 'player'> {
  player: Omit<PublicPlayer, 'reads'> & { reads: List };
  cost:
    | Exclude<CostDescription, FormulaCost>
    | (Omit<FormulaCost, 'formula' | 'parameters'> & { formula: Form; parameters: List });
}

type PackedList = number[] | Int32Array | Float64Array;

/** A longer list goes as a typed array. V8 would otherwise box each of its numbers. */
const SHORT = 64;

/** Converts each value once, so that what seats share stays shared. */
function once<From, To>(convert: (value: From) => To): (value: From) => To {
  const known = new Map<From, To>();
  return (value) => known.get(value) ?? known.set(value, convert(value)).get(value)!;
}

/** The seats as they are handed to another process. */
export function packSeats(seats: Seat[]): SeatWith<PackedFormula, PackedList>[] {
  const formula = once(packFormula);
  const reads = once((list: number[]) => (list.length > SHORT ? new Int32Array(list) : list));
  const parameters = (list: number[]): PackedList => (list.length > SHORT ? new Float64Array(list) : list);
  return converted(seats, formula, reads, parameters);
}

export function unpackSeats(seats: SeatWith<PackedFormula, PackedList>[]): Seat[] {
  return converted<PackedFormula, PackedList, Formula, number[]>(seats, once(unpackFormula), once(listed), listed);
}

function listed(packed: PackedList): number[] {
  if (Array.isArray(packed)) return packed;
  const list: number[] = [];
  for (let k = 0; k < packed.length; k++) list.push(packed[k]);
  return list;
}

function converted<Form, List, ToForm, ToList>(
  seats: SeatWith<Form, List>[],
  formula: (formula: Form) => ToForm,
  reads: (list: List) => ToList,
  parameters: (list: List) => ToList,
): SeatWith<ToForm, ToList>[] {
  return seats.map(({ index, player, cost }) => ({
    index,
    player: { ...player, reads: reads(player.reads) },
    cost:
      cost.kind === 'formula'
        ? { ...cost, formula: formula(cost.formula), parameters: parameters(cost.parameters) }
        : cost,
  }));
}
