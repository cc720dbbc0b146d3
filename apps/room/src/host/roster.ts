import type { Traffic } from '@kyfan/game';
import { encode, expectType, type Envelope } from '@kyfan/protocol';
import { ROOM_LIMITS } from '../limits';
import type { ToPhone } from '../messages';
import type { Holder } from './holder';
import type { Line } from './line';

/** The holders who take part in finding one equilibrium, over the lines that they had when it began. It only shrinks. */
export class Roster {
  private readonly places: Map<Holder, { line: Line; patience: number }>;
  readonly traffic: Traffic = { extraRounds: 0, messages: 0, bytes: 0, processes: 0 };

  constructor(
    holders: Holder[],
    patience: number,
    private readonly nextRound: () => number,
  ) {
    this.places = new Map(holders.map((holder) => [holder, { line: holder.line!, patience }]));
  }

  has(holder: Holder): boolean {
    return this.places.has(holder) && this.places.get(holder)!.line === holder.line;
  }

  /** Has each phone take up its newest cost, which it then keeps until the next beginning. */
  async begin(revision: number): Promise<void> {
    const phones = [...this.places.keys()].filter(({ isProgram }) => !isProgram);
    const frame = (_: Holder, round: number): Buffer => encode({ type: 'begin', round, revision } satisfies ToPhone);
    if (phones.length) this.traffic.extraRounds++;
    await this.round(phones, frame, (_, reply) => expectType(reply, 'ready'));
  }

  /** One scatter and gather. Whoever does not answer is dropped, and the result says whether all did. */
  async round(
    holders: Holder[],
    frameFor: (holder: Holder, round: number) => Buffer,
    read: (holder: Holder, reply: Envelope) => void,
  ): Promise<boolean> {
    const round = this.nextRound();
    const { promptSeconds } = ROOM_LIMITS;
    const answered = holders.map(async (holder) => {
      const place = this.places.get(holder)!;
      const [frame, began] = [frameFor(holder, round), performance.now()];
      const fate = await place.line.ask(frame, round, promptSeconds + Math.max(0, place.patience), (reply) =>
        read(holder, reply),
      );
      place.patience -= Math.max(0, (performance.now() - began) / 1000 - promptSeconds);
      this.traffic.messages += fate === 'answered' ? 2 : 1;
      this.traffic.bytes += frame.length + (fate === 'answered' ? place.line.bytes : 0);
      if (fate === 'answered') return true;
      this.places.delete(holder);
      if (fate === 'late') holder.bench('Its answers took too long.');
      else if (performance.now() - began > 1000 * promptSeconds) holder.rest();
      return false;
    });
    return (await Promise.all(answered)).every(Boolean);
  }
}
