import { randomBytes } from 'node:crypto';
import { ProtocolError, TICKET_LENGTH } from '@kyfan/protocol';
import { ROOM_LIMITS } from '../limits';
import type { Presence } from '../messages';
import type { Line } from './line';

/** Whoever holds a seat: a phone, or a program with the seat's file. It outlasts its connection. */
export class Holder {
  /** Gets a phone its seat back. */
  readonly ticket = randomBytes(TICKET_LENGTH / 2).toString('hex');
  name = '';
  line?: Line;
  /** When its line ended, in milliseconds. */
  leftAt = 0;
  /** It has a cost to play with, over its present line. */
  isReady = false;
  /** A solve has begun with its present cost. */
  isTried = false;
  /** It played in the solve that is on the screens. */
  isPlaying = false;
  /** Why it is benched. */
  trouble?: string;
  restsUntil = 0;
  private rests = 0;

  constructor(
    readonly seat: number,
    readonly isProgram: boolean,
  ) {}

  get presence(): Presence {
    if (this.trouble && (this.line || this.isProgram)) return 'benched';
    return !this.line ? 'away' : this.isPlaying ? 'playing' : 'joining';
  }

  offerCost(): void {
    [this.isReady, this.isTried, this.trouble] = [true, false, undefined];
  }

  /** It has held the room up, and sits out for twice as long each time. */
  rest(): void {
    this.restsUntil = performance.now() + 1000 * Math.min(2 ** this.rests++, ROOM_LIMITS.restSeconds);
  }

  /** Hands the seat to its stand-in until another cost is offered, unless one has been since the solve began. */
  bench(trouble: string): void {
    this.rest();
    if (!this.isTried) return;
    [this.isReady, this.trouble] = [false, trouble];
    if (this.isProgram) this.line?.connection.close(new ProtocolError('player-failed', trouble));
  }
}
