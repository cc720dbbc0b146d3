import { Peer, type Message } from '@kyfan/agent';
import type { CommonPlan, PlayerPlan, Report, Seat } from '@kyfan/game';
import { ProtocolError, writeExchange, type Exchange } from '@kyfan/protocol';

/** The players of one process, who go through the rounds together. A message between two of them needs no socket. */
export class PeerGroup {
  round = 0;
  /** Its first player, by whom other processes know it. */
  readonly first: number;
  /** What its players have sent, to neighbours here and elsewhere. */
  readonly sent = { messages: 0, bytes: 0 };
  private readonly peers = new Map<number, { peer: Peer; slots: Map<number, number> }>();
  /** The messages of this round and the next: by the round's parity, the player, and the sender's place among its neighbours. */
  private readonly inboxes = [0, 1].map(() => ({ count: 0, byPlayer: new Map<number, Message[]>() }));
  private readonly expected: number;
  private hasSent = false;

  /** `send` takes a frame to a neighbour in another process. */
  constructor(
    seats: Seat[],
    common: CommonPlan,
    plans: PlayerPlan[],
    private readonly send: (to: number, round: number, frame: Buffer) => void,
  ) {
    seats.forEach((seat, k) => {
      const slots = new Map(plans[k].neighbours.map((neighbour, slot) => [neighbour, slot]));
      this.peers.set(seat.index, { peer: new Peer(seat, common, plans[k]), slots });
    });
    this.first = seats[0].index;
    this.expected = plans.reduce((sum, { neighbours }) => sum + neighbours.length, 0);
  }

  /** Sends this round's messages if they have not gone yet, and ends the round if all have come. Says whether it did. */
  advance(): boolean {
    if (!this.hasSent) this.sendAll();
    const inbox = this.inboxes[this.round % 2];
    if (inbox.count < this.expected) return false;
    for (const [index, { peer }] of this.peers) peer.receive(inbox.byPlayer.get(index) ?? []);
    inbox.byPlayer.clear();
    inbox.count = 0;
    this.hasSent = false;
    this.round++;
    return true;
  }

  /** A message that has come before is passed over, so after a cut it can be sent again. */
  deliver({ from, to, round, ...message }: Exchange): void {
    const slot = this.peers.get(to)?.slots.get(from);
    if (slot === undefined) throw new ProtocolError('unexpected', `player ${from} is no neighbour of player ${to}`);
    if (round > this.round + 1) throw new ProtocolError('unexpected', `round ${round} cannot have begun`);
    if (round < this.round) return;
    const inbox = this.inboxes[round % 2];
    const messages = inbox.byPlayer.get(to) ?? inbox.byPlayer.set(to, []).get(to)!;
    if (messages[slot]) return;
    messages[slot] = message;
    inbox.count++;
  }

  /** Its counts are those since the start. */
  report(): Report {
    const peers = Array.from(this.peers.values(), ({ peer }) => peer);
    const gather = (part: (peer: Peer) => Iterable<number>): Float64Array =>
      Float64Array.from(peers.flatMap((peer) => [...part(peer)]));
    return {
      strategies: gather(({ game }) => game.x),
      estimates: gather(({ estimates }) => estimates.values),
      damping: gather(({ damping }) => [damping.factor]),
      singular: gather(({ isSingular }) => [Number(isSingular)]),
      ...this.sent,
    };
  }

  private sendAll(): void {
    const { round, sent } = this;
    this.hasSent = true;
    for (const [from, { peer }] of this.peers) {
      peer.messages().forEach((message, slot) => {
        const exchange = { from, to: peer.plan.neighbours[slot], round, ...message };
        const frame = writeExchange(exchange);
        sent.messages++;
        sent.bytes += frame.length;
        if (this.peers.has(exchange.to)) this.deliver(exchange);
        else this.send(exchange.to, round, frame);
      });
    }
  }
}
