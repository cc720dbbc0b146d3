import { printable } from '@kyfan/game';
import { ProtocolError, afterAttentive, LIMITS } from '@kyfan/protocol';
import type { Connection, Contact, Envelope, FrameLimit } from '@kyfan/protocol';
import { dial } from '../dial';
import { callerTls, checkGreeting, writeGreeting } from './link-security';

const BACKOFF_MS = { first: 10, longest: 1000 };

/** What the links of one process have in common. */
export interface LinkContext {
  /** The first player of this process. */
  self: number;
  limit: FrameLimit;
  silence: number;
  grace: number;
  onMessage(message: Envelope, link: NeighbourLink): void;
  onResent(frame: Buffer): void;
  /** The link has been down for the time of grace. It is said again after each such time. */
  onUnreachable(link: NeighbourLink, reason: string): void;
}

/** The link to one other process, which outlasts its connections. The process with the earlier first player calls. */
export class NeighbourLink {
  private connection?: Connection;
  /** The other end is at most one round behind, so after a cut it lacks no frames but those of the last two rounds. */
  private recent: { round: number; frame: Buffer; hasGone: boolean }[] = [];
  private reason = 'it has not called';
  private backoff = BACKOFF_MS.first;
  private cancelCall?: () => void;
  private cancelGrace?: () => void;
  private isClosed = false;

  constructor(
    readonly contact: Contact,
    private readonly context: LinkContext,
  ) {
    this.awaitReturn();
    if (this.isCaller) this.call();
  }

  private get isCaller(): boolean {
    return this.context.self < this.contact.players[0];
  }

  send(round: number, frame: Buffer): void {
    if (this.recent[0]?.round < round - 1) this.recent = this.recent.filter((sent) => sent.round >= round - 1);
    this.recent.push({ round, frame, hasGone: this.connection !== undefined });
    this.connection?.send(frame);
  }

  /** Takes a message from a connection, of which the first must be the other end's greeting. */
  receive(connection: Connection, message: Envelope): void {
    if (connection === this.connection) return this.context.onMessage(message, this);
    if (this.isClosed) throw new ProtocolError('finished', 'the session is over');
    const { contact, context } = this;
    checkGreeting(message, contact.key, contact.players[0]);
    this.connection?.close(new ProtocolError('reconnected', 'a newer connection has come'));
    this.connection = connection;
    this.backoff = BACKOFF_MS.first;
    this.cancelGrace?.();
    connection.watch(context.silence);
    if (!this.isCaller) connection.send(writeGreeting(contact.key, context.self));
    for (const sent of this.recent) {
      if (sent.hasGone) context.onResent(sent.frame);
      sent.hasGone = true;
      connection.send(sent.frame);
    }
  }

  lose(connection: Connection | undefined, { message }: Error): void {
    this.reason = printable(message);
    if (this.isClosed || !connection || connection !== this.connection) return;
    this.connection = undefined;
    this.awaitReturn();
  }

  close(): void {
    this.isClosed = true;
    this.cancelGrace?.();
    this.cancelCall?.();
    this.connection?.close(new ProtocolError('finished', 'the session is over'));
  }

  private awaitReturn(): void {
    this.cancelGrace = afterAttentive(Math.max(this.context.grace, LIMITS.handshakeSeconds), () => {
      this.awaitReturn();
      if (this.isCaller) this.context.onUnreachable(this, this.reason);
    });
  }

  private call(): void {
    const { contact, context } = this;
    const url = new URL(contact.url);
    let opened: Connection | undefined;
    const callAgain = (error: Error): void => {
      this.lose(opened, error);
      if (this.isClosed) return;
      const timer = setTimeout(() => this.call(), this.backoff);
      this.cancelCall = () => clearTimeout(timer);
      this.backoff = Math.min(2 * this.backoff, BACKOFF_MS.longest);
    };
    const tls = url.protocol === 'wss:' ? callerTls(contact.key, context.self) : undefined;
    const { settle, hangUp } = dial({ url, tls }, context.limit, {
      onOpen: (connection) => (opened = connection).send(writeGreeting(contact.key, context.self)),
      onMessage: (message) => {
        this.receive(opened!, message);
        settle();
      },
      onEnd: callAgain,
      onFailure: callAgain,
    });
    this.cancelCall = hangUp;
  }
}
