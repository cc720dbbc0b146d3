import { ProtocolError } from '@kyfan/protocol';
import { ROOM_LIMITS } from '../limits';
import { Holder } from './holder';

/** Who holds each of the room's seats. */
export class Seats {
  readonly holders: (Holder | undefined)[];
  /** Whether newcomers are given seats. */
  isAdmitting = true;
  /** The tickets of the latest phones that the host sent away, which must not come back unasked. */
  private readonly dismissed: string[] = [];

  /** `reserved` are the seats whose files were written for programs. */
  constructor(
    count: number,
    readonly reserved: number[],
  ) {
    this.holders = new Array<Holder | undefined>(count).fill(undefined);
  }

  all(): Holder[] {
    return this.holders.filter((holder) => holder !== undefined);
  }

  withTicket(ticket: unknown): Holder | undefined {
    return this.all().find((holder) => holder.ticket === ticket && !holder.isProgram);
  }

  /** The seat that the ticket is for, or else a free one, or else the one whose phone has been gone the longest. */
  forPhone(ticket: unknown): Holder {
    const known = this.withTicket(ticket);
    if (known) return known;
    if (this.dismissed.includes(ticket as string)) throw freed();
    if (!this.isAdmitting) throw new ProtocolError('unknown-player', 'The host has closed the room to newcomers.');
    const free = this.holders.findIndex((holder, seat) => !holder && !this.reserved.includes(seat));
    const longAgo = performance.now() - 1000 * ROOM_LIMITS.keepSeconds;
    const gone = this.all().filter(({ line, leftAt, isProgram }) => !line && !isProgram && leftAt < longAgo);
    const seat = free >= 0 ? free : gone.sort((a, b) => a.leftAt - b.leftAt)[0]?.seat;
    if (seat === undefined) throw new ProtocolError('unknown-player', 'Every seat is taken.');
    return (this.holders[seat] = new Holder(seat, false));
  }

  forProgram(seat: number): Holder {
    return (this.holders[seat] ??= new Holder(seat, true));
  }

  free(seat: number): void {
    const holder = this.holders[seat];
    if (!holder) return;
    this.holders[seat] = undefined;
    if (this.dismissed.push(holder.ticket) > ROOM_LIMITS.seats) this.dismissed.shift();
    holder.line?.connection.close(freed());
  }
}

function freed(): ProtocolError {
  return new ProtocolError('replaced', 'The host has freed your seat.');
}
