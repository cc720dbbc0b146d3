import { dirname } from 'node:path';
import { InputError, type CostDescription, type PublicPlayer, type Seat, type SeatNames } from '@kyfan/game';
import { readDocument } from '../document/document';
import { isMap } from '../document/entries';
import { Fault, reportingFaults } from '../document/fault';
import { checkFormat, validate } from '../document/validate';
import { Files, type FileOptions } from '../game/files';
import { COST_FORMAT, costSchema } from '../game/schema';
import type { CostFileSpec, FunctionCostSpec, ValueFunction } from '../game/spec';
import { quoted } from '../text/excerpt';
import { keyOfCost, ownFormula } from './own-formula';
import { ownFunction } from './own-function';

type Code = ValueFunction | Omit<FunctionCostSpec, 'reads'>;

/** What the owner of an open seat brings: a cost file, or what one holds, with code allowed in place of a formula. */
export interface OwnCost extends Pick<CostFileSpec, 'parameters'> {
  costFile?: string;
  cost?: CostFileSpec['cost'] | Code;
  payoff?: CostFileSpec['cost'] | Code;
}

/** A seat as the player's file at `path` has it. */
interface FiledSeat extends Omit<Seat, 'cost'> {
  path: string;
  cost?: CostDescription;
  names?: SeatNames;
}

/** The seat with its owner's cost if one is given, and otherwise with the file's. */
export function seatWith({ names, path, ...seat }: FiledSeat, own: OwnCost, options: FileOptions): Seat {
  const { costFile, cost, payoff, parameters } = own;
  const who = quoted(seat.player.name);
  if ((costFile ?? cost ?? payoff ?? parameters) === undefined) {
    if (seat.cost) return { ...seat, cost: seat.cost };
    throw new InputError(`the seat of ${who} is open, and needs a cost of your own: give a cost file with --cost`, {
      file: path,
    });
  }
  if (!names)
    throw new InputError(
      `the seat of ${who} is not open; give it "open: true" in the game file, and split that again`,
      { file: path },
    );
  const seated = (data: unknown, folder: string): Seat => {
    const compiled = costOf(seat.player, names, data, new Files(folder, options));
    return {
      index: seat.index,
      player: { ...seat.player, maximizes: keyOfCost(data as OwnCost) === 'payoff' },
      cost: compiled,
    };
  };
  if (costFile === undefined) return reportingFaults(() => seated({ cost, payoff, parameters }, '.'));
  if ((cost ?? payoff ?? parameters) !== undefined)
    throw new InputError('give either a cost file or a cost, but not both');
  return readDocument(costFile, options, (data) => seated(data, dirname(costFile)));
}

function costOf(player: PublicPlayer, names: SeatNames, data: unknown, files: Files): CostDescription {
  if (!isMap(data) || 'players' in data || 'fingerprint' in data) {
    throw new Fault('this is not a cost file, which is a map with a formula under "cost" or "payoff"', []);
  }
  checkFormat(data, COST_FORMAT);
  validate(costSchema(), data);
  const key = keyOfCost(data);
  const written = data[key] as NonNullable<OwnCost['cost']>;
  if (typeof written !== 'function' && typeof written !== 'object') return ownFormula(player, names, data, files);
  if (data.parameters) throw new Fault('parameters are for a formula, and a function holds its own', ['parameters']);
  return ownFunction(
    player,
    names,
    typeof written === 'function' ? { value: written } : written,
    key === 'cost' ? 1 : -1,
  );
}
