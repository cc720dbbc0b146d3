import { Agents } from '@kyfan/agent';
import { compileCost } from '@kyfan/formats/cost';
import { InputError, type Seat } from '@kyfan/game';
import { ROOM_LIMITS } from '../limits';
import type { Handout } from '../messages';

/** What a participant has changed of the game file's cost. It never leaves the device. */
export interface Edits {
  parameters: Record<string, number>;
  formula?: string;
}

/** A cost that is ready to answer rounds. */
export interface OwnCost {
  seat: Seat;
  agents: Agents;
}

/** The game file's cost with the edits in it. There is none while an open seat without a cost has no formula. */
export function ownCost({ player, cost, names, draft }: Handout, edits: Edits): OwnCost | undefined {
  const key = player.maximizes ? 'payoff' : 'cost';
  const formula = edits.formula ?? draft?.[key];
  if (edits.formula && edits.formula.length > ROOM_LIMITS.formula) {
    throw new InputError(`a formula may have at most ${ROOM_LIMITS.formula} characters`);
  }
  const parameters = { ...draft?.parameters, ...edits.parameters };
  const compiled =
    names && formula !== undefined ? compileCost(player, names, { ...draft, parameters, [key]: formula }) : cost;
  const seat = compiled && { index: 0, player, cost: compiled };
  return seat && { seat, agents: new Agents([seat]) };
}
