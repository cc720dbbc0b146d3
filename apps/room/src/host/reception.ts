import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { credentialCheck, describeSeats, type CoordinatorOptions } from '@kyfan/coordinator';
import { printable } from '@kyfan/game';
import { DEFAULT_SILENCE, LIMITS, ProtocolError, afterAttentive, expectType, frameLimit } from '@kyfan/protocol';
import { malformed, readHello, socketOptions, writeWelcome, type Envelope } from '@kyfan/protocol';
import { WebSocketServer } from 'ws';
import { ROOM_LIMITS } from '../limits';
import type { Holder } from './holder';
import { Line } from './line';
import type { Revisions } from './revisions';
import type { Seats } from './seats';

interface Events {
  /** The game has to be solved again. */
  onChange(): void;
  /** Only the host's page has to follow. */
  onNews(): void;
}

/** Seats whoever connects, and listens to what they say between rounds. */
export class Reception {
  /** Set once files have been written for programs. */
  credentials?: Pick<CoordinatorOptions, 'fingerprint' | 'secretHashes'>;
  private readonly lines = new Set<Line>();

  constructor(
    private readonly revisions: Revisions,
    private readonly seats: Seats,
    private readonly events: Events,
  ) {}

  /** A page has shown the link's token. Any other caller must show a seat's secret. */
  upgrade(request: IncomingMessage, stream: Socket, head: Buffer, isPage: boolean): void {
    const { game, router } = this.revisions.current;
    const limit = frameLimit(game.public.players, router.sizes);
    const upgrader = new WebSocketServer({ noServer: true, clientTracking: false, ...socketOptions(limit) });
    upgrader.handleUpgrade(request, stream, head, (socket) => {
      let holder: Holder | undefined;
      // A browser answers pings even while its phone sleeps, so only the page's own messages show that it is there.
      const expire = (seconds: number): (() => void) =>
        afterAttentive(seconds, () => line.connection.close(new ProtocolError('silent', 'no sign of life')));
      let cancel = expire(LIMITS.handshakeSeconds);
      const line: Line = new Line(socket, stream, limit, {
        onMessage: (message) => {
          cancel();
          if (isPage) cancel = expire(ROOM_LIMITS.silenceSeconds);
          if (holder) this.hear(holder, message);
          else this.seat((holder = isPage ? this.phoneOf(message, line) : this.programOf(message, line)), line);
        },
        onEnd: () => {
          cancel();
          this.lines.delete(line);
          if (holder?.line === line) this.lose(holder);
        },
      });
      this.lines.add(line);
    });
  }

  async close(): Promise<void> {
    const connections = [...this.lines].map(({ connection }) => connection);
    for (const connection of connections) connection.close(new ProtocolError('finished', 'The room has closed.'));
    await Promise.all(connections.map(({ closed }) => closed));
  }

  private phoneOf(message: Envelope, line: Line): Holder {
    expectType(message, 'join');
    const name = nameIn(message.name);
    const holder = Object.assign(this.seats.forPhone(message.ticket), { name });
    line.tell({ type: 'seated', ticket: holder.ticket, revision: this.revisions.current.number });
    return holder;
  }

  private programOf(message: Envelope, line: Line): Holder {
    const hello = readHello(message);
    const { game, router } = this.revisions.current;
    if (!this.credentials) throw new ProtocolError('wrong-game', 'this room has written no seat files');
    const seats = credentialCheck(game.public, this.credentials)(hello);
    if (seats.length > 1) throw new ProtocolError('unknown-player', 'in a room, a process holds one seat');
    const holder = Object.assign(this.seats.forProgram(seats[0]), { name: nameIn(hello.host ?? '') });
    const description = hello.describe ? describeSeats(game.public, router.route(seats)) : undefined;
    line.connection.watch(DEFAULT_SILENCE);
    line.connection.send(writeWelcome({ silence: DEFAULT_SILENCE, ticket: holder.ticket }, description));
    return holder;
  }

  private seat(holder: Holder, line: Line): void {
    holder.line?.connection.close(new ProtocolError('replaced', 'This seat has been opened somewhere else.'));
    holder.line = line;
    if (holder.isProgram) this.offer(holder);
    this.events.onNews();
  }

  private hear(holder: Holder, message: Envelope): void {
    if (holder.isProgram) expectType(message, 'answer');
    expectType(message, 'alive', 'changed', 'name');
    if (message.type === 'alive') return holder.line!.tell({ type: 'alive' });
    if (message.type === 'changed') return this.offer(holder);
    holder.name = nameIn(message.name);
    this.events.onNews();
  }

  private offer(holder: Holder): void {
    holder.offerCost();
    this.events.onChange();
  }

  private lose(holder: Holder): void {
    const { isPlaying } = holder;
    Object.assign(holder, { line: undefined, leftAt: performance.now(), isReady: false, isPlaying: false });
    if (isPlaying) this.events.onChange();
    this.events.onNews();
  }
}

function nameIn(text: unknown): string {
  if (typeof text !== 'string') throw malformed('"name" must be text');
  return [...printable(text.slice(0, 2 * ROOM_LIMITS.name).trim())].slice(0, ROOM_LIMITS.name).join('');
}
