import type { Seat } from '@kyfan/game';
import { ProtocolError, countOf, encode, malformed, readIntroduction, textOf, webSocketUrl } from '@kyfan/protocol';
import type { Envelope } from '@kyfan/protocol';
import { openNeighbourPort, type NeighbourPort } from './neighbour-port';
import { PeerSession, type Uplink } from './peer-session';

/** Where a process listens for its neighbours. By default a free port, at its own end of the link to the coordinator. */
export interface NeighbourAddress {
  host?: string;
  port?: number;
}

/** What a process keeps for the method `consensus`, from one connection to the coordinator to the next. */
export class Neighbourhood {
  private port?: Promise<NeighbourPort>;
  private session?: PeerSession;
  private uplink!: Uplink;
  private pieces: Uint8Array[] = [];

  /** Its links use TLS if `isSecure`. */
  constructor(
    private readonly seats: Seat[],
    private readonly isSecure: boolean,
    private readonly address: NeighbourAddress = {},
  ) {}

  /** Tells a coordinator where the neighbours can call. `localHost` is this end of the connection to it. */
  async join(uplink: Uplink, localHost: string): Promise<void> {
    const { host = localHost, port = 0 } = this.address;
    this.uplink = uplink;
    this.pieces = [];
    const open = await (this.port ??= openNeighbourPort({ host, port }, this.isSecure, () => this.session));
    const url = webSocketUrl(host, open.port, this.isSecure);
    uplink.send(encode({ type: 'address', url, session: this.session?.id }));
  }

  takes({ type }: Envelope): boolean {
    return this.port !== undefined && (type === 'introduce' || type === 'watch');
  }

  receive(message: Envelope): void {
    if (message.type === 'watch') {
      if (textOf(message, 'session') !== this.session?.id) throw new ProtocolError('unexpected', 'no such session');
      return this.session.watch(countOf(message, 'round'));
    }
    const introduction = readIntroduction(message, this.pieces, this.seats.length);
    if (!introduction) return;
    const known = new Set([
      ...this.seats.map(({ index }) => index),
      ...introduction.contacts.flatMap((c) => c.players),
    ]);
    if (!introduction.players.every(({ neighbours }) => neighbours.every((player) => known.has(player))))
      throw malformed('a neighbour has no contact');
    this.session?.close();
    this.session = this.uplink.compute(() => new PeerSession(this.seats, introduction, () => this.uplink));
  }

  async close(): Promise<void> {
    this.session?.close();
    (await this.port?.catch(() => undefined))?.close();
  }
}
