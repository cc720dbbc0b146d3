import { setImmediate as turn } from 'node:timers/promises';
import { Agents } from '@kyfan/agent';
import { RunBroken } from '@kyfan/game';
import type { AnswerTo, Fields, Players, Question, Route, Traffic } from '@kyfan/game';
import { checkNumbers, expectType } from '@kyfan/protocol';
import type { Holder } from './holder';
import type { Revision } from './revisions';
import type { Roster } from './roster';

/** The players of one solve: these holders over their lines, and a stand-in in every other seat. */
export class RoomPlayers implements Players {
  private readonly standIns?: { agents: Agents; route: Route };
  private readonly stores = new Map<Route, Fields>();

  constructor(
    private readonly revision: Revision,
    private readonly roster: Roster,
    private readonly holders: Holder[],
  ) {
    const { game, router } = revision;
    const unheld = [...game.public.players.keys()].filter((seat) => !holders.some((holder) => holder.seat === seat));
    const seats = unheld.map((index) => ({ index, player: game.public.players[index], cost: game.costs[index]! }));
    if (seats.length) this.standIns = { agents: new Agents(seats), route: router.route(unheld) };
  }

  async ask<Q extends Question>(question: Q): Promise<AnswerTo<Q>> {
    const { standIns, holders } = this;
    const { router, routes, frames } = this.revision;
    checkQuestion(question);
    const answer = router.blankAnswer(question);
    if (standIns) router.place(standIns.agents.answer(this.slice(question, standIns.route)), standIns.route, answer);
    // Stand-ins alone wait for no socket, and would never let the server answer.
    if (!holders.length) await turn();
    const isWhole = await this.roster.round(
      holders,
      ({ seat }, round) => frames[seat].writeQuestion(round, this.slice(question, routes[seat])),
      ({ seat }, reply) => {
        expectType(reply, 'answer');
        router.place(frames[seat].readAnswer(reply, question), routes[seat], answer);
      },
    );
    if (!isWhole) throw new RunBroken('a participant has left the solve');
    return answer as AnswerTo<Q>;
  }

  traffic(): Traffic {
    return { ...this.roster.traffic, processes: this.holders.length };
  }

  private slice<Q extends Question>(question: Q, route: Route): Q {
    if (!this.stores.has(route)) this.stores.set(route, {});
    return this.revision.router.slice(question, route, this.stores.get(route)!);
  }
}

/** One participant's wild answers can spoil the next question. The others would take it for a fault, and hang up. */
function checkQuestion(question: Question): void {
  try {
    for (const [field, values] of Object.entries(question))
      if (values instanceof Float64Array) checkNumbers(field, values);
  } catch {
    throw new RunBroken("the players' answers led to numbers that are out of range");
  }
}
