import { Peer } from '@kyfan/agent';
import type { Seat } from '@kyfan/game';
import { ProtocolError, encode, exchangeLimit, readExchange, writeReport } from '@kyfan/protocol';
import type { FrameLimit, Introduction } from '@kyfan/protocol';
import { NeighbourLink, type LinkContext } from './neighbour-link';
import type { Callers } from './neighbour-port';
import { PeerGroup } from './peer-group';

/** How long rounds may follow one another before the sockets get their turn. */
const TURN_MS = 20;

/** The way to the coordinator, which may change or be cut while a session goes on. */
export interface Uplink {
  silence: number;
  send(frame: Buffer): void;
  /** Runs players' work. Gives nothing if that was cancelled or failed. */
  compute<T>(work: () => T): T | undefined;
}

/** A process's part in the iteration, from one introduction to the next: its players, and its links to their neighbours. */
export class PeerSession implements Callers {
  readonly id: string;
  readonly limit: FrameLimit;
  private readonly group: PeerGroup;
  private readonly links: NeighbourLink[];
  private readonly linkOf = new Map<number, NeighbourLink>();
  /** The round after which the coordinator wants a report. The players wait there until it asks for the next. */
  private wanted?: number;
  private turn?: NodeJS.Immediate;

  constructor(
    seats: Seat[],
    { session, common, players, contacts, grace }: Introduction,
    private readonly uplink: () => Uplink,
  ) {
    const totals = common.totals.length;
    this.id = session;
    this.limit = exchangeLimit(totals);
    this.group = new PeerGroup(seats, common, players, (to, round, frame) => this.linkOf.get(to)!.send(round, frame));
    const { sent } = this.group;
    const context: LinkContext = {
      self: seats[0].index,
      limit: this.limit,
      silence: uplink().silence,
      grace,
      onMessage: (message, link) => {
        const exchange = readExchange(message, totals, Peer.sumsLength(totals));
        if (this.linkOf.get(exchange.from) !== link) throw new ProtocolError('unexpected', 'that is not its player');
        this.group.deliver(exchange);
        if (!this.turn) this.run();
      },
      onResent: ({ length }) => Object.assign(sent, { messages: sent.messages + 1, bytes: sent.bytes + length }),
      onUnreachable: ({ contact }, reason) =>
        uplink().send(encode({ type: 'unreachable', session, player: contact.players[0], reason })),
    };
    this.links = contacts.map((contact) => new NeighbourLink(contact, context));
    for (const link of this.links) for (const player of link.contact.players) this.linkOf.set(player, link);
  }

  linkFrom(player: number): NeighbourLink | undefined {
    return player < this.group.first ? this.linkOf.get(player) : undefined;
  }

  watch(round: number): void {
    if (round < this.group.round) throw new ProtocolError('unexpected', `round ${round} is past`);
    this.wanted = round;
    if (!this.turn) this.run();
  }

  close(): void {
    this.wanted = undefined;
    clearImmediate(this.turn);
    for (const link of this.links) link.close();
  }

  private run(): void {
    const { group, wanted } = this;
    this.turn = undefined;
    if (wanted === undefined) return;
    for (const began = performance.now(); group.round < wanted;) {
      if (performance.now() - began > TURN_MS) return void (this.turn = setImmediate(() => this.run()));
      if (!this.uplink().compute(() => group.advance())) return;
    }
    this.wanted = undefined;
    this.uplink().send(writeReport(this.id, wanted, group.report()));
  }
}
