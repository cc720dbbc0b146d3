import { type PackedFormula, packFormula, unpackFormula } from '@kyfan/formula';
import type { CostDescription, FormulaCost, Seat } from './model';

/** A seat whose cost's formula, if it has one, is in some form. */
interface SeatWith<Form> extends Omit<Seat, 'cost'> {
  cost: Exclude<CostDescription, FormulaCost> | (Omit<FormulaCost, 'formula'> & { formula: Form });
}

/** Converts each cost's formula, once for all the seats that share it. */
function converted<From, To>(seats: SeatWith<From>[], convert: (formula: From) => To): SeatWith<To>[] {
  const known = new Map<From, To>();
  return seats.map(({ index, player, cost }) => {
    if (cost.kind !== 'formula') return { index, player, cost };
    if (!known.has(cost.formula)) known.set(cost.formula, convert(cost.formula));
    return { index, player, cost: { ...cost, formula: known.get(cost.formula)! } };
  });
}

/** The seats as they are handed to another process. */
export function packSeats(seats: Seat[]): SeatWith<PackedFormula>[] {
  return converted(seats, packFormula);
}

export function unpackSeats(seats: SeatWith<PackedFormula>[]): Seat[] {
  return converted(seats, unpackFormula);
}
