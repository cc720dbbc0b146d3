import { randomBytes } from 'node:crypto';
import type { Fields, ProcessStatus, Question, Route } from '@kyfan/game';
import { kept } from '@kyfan/game';
import { PULSE, RoundFrames, TICKET_LENGTH } from '@kyfan/protocol';
import type { Connection, Hello } from '@kyfan/protocol';

/** One process's hold on its seats. It outlasts its connection, until others have taken them all. */
export class Link {
  readonly ticket = randomBytes(TICKET_LENGTH / 2).toString('hex');
  readonly frames: RoundFrames;
  /** The arrays of its part of a question. */
  readonly store: Fields = {};
  readonly host: string;
  readonly pid?: number;
  private readonly takesMarginals: boolean;
  connected = true;
  /** How many of its seats no later link has taken. */
  held: number;
  /** The last round that it answered. */
  answered = 0;
  /** The round whose question it has been sent, while it has not answered. A quorum may have ended that round. */
  pending?: number;
  /** When it was asked, in milliseconds, while it has not answered. */
  askedAt?: number;
  /** What it was last sent. */
  question?: Question;
  askedBytes = 0;
  roundSeconds = 0;
  /** Set while the simulated network holds its answer back. */
  cancelHold?: () => void;
  /** The simulated network has dropped it, though its socket is open. */
  away = false;
  /** How often that has happened in the open round. */
  dropouts = 0;
  cancelGrace?: () => void;
  /** Its last pulse is kept open, to have a way of saying that the round is abandoned. */
  answerPulse?: (status: number) => void;
  /** It was left with a question, and has sent nothing since. */
  isOverdue = false;

  constructor(
    readonly connection: Connection,
    readonly players: number[],
    readonly route: Route,
    { host, pid, marginals = false }: Hello,
    address: string,
  ) {
    const { view, own, read, player } = route;
    this.frames = new RoundFrames({ view: view.length, own: own.length, read: read.length, player: player.length });
    this.host = host ?? address;
    this.pid = pid;
    this.takesMarginals = marginals;
    this.held = players.length;
  }

  /** Its part of a question, in a form that it understands. The answer to a prediction holds the marginal costs too. */
  understood(part: Question): Question {
    if (part.kind !== 'marginal' || this.takesMarginals) return part;
    return { kind: 'predict', profile: part.profile, rho: kept(this.store, 'rho', this.route.own.length).fill(1) };
  }

  abandon(): void {
    this.isOverdue ||= this.askedAt !== undefined && !this.cancelHold;
    this.cancelHold?.();
    this.answerPulse?.(PULSE.abandoned);
    this.pending = this.askedAt = this.cancelHold = this.answerPulse = undefined;
    this.away = false;
  }

  status(): ProcessStatus {
    const { players, host, pid, roundSeconds, askedAt } = this;
    const connected = this.connected && !this.away;
    const holdingSeconds = askedAt === undefined ? 0 : (performance.now() - askedAt) / 1000;
    return { players, host, pid, connected, roundSeconds, holdingSeconds };
  }
}
