import { createServer, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { Connection, ProtocolError, bind, countOf, pendingConnections, socketOptions } from '@kyfan/protocol';
import type { FrameLimit } from '@kyfan/protocol';
import { WebSocketServer } from 'ws';
import { PRE_SHARED, tlsKey } from './link-security';
import type { NeighbourLink } from './neighbour-link';

/** Who may call now. */
export interface Callers {
  limit: FrameLimit;
  /** The link to the process whose first player this is. */
  linkFrom(player: number): NeighbourLink | undefined;
}

export interface NeighbourPort {
  port: number;
  close(): void;
}

/** Opens the port at which other processes call this one. Before an introduction there are no `callers`. */
export async function openNeighbourPort(
  { host, port }: { host: string; port: number },
  isSecure: boolean,
  callers: () => Callers | undefined,
): Promise<NeighbourPort> {
  const pskCallback = (_: unknown, identity: string): Buffer | null => {
    const link = callers()?.linkFrom(Number(identity));
    return link ? tlsKey(link.contact.key) : null;
  };
  const server = isSecure ? (await import('node:https')).createServer({ ...PRE_SHARED, pskCallback }) : createServer();
  const pending = pendingConnections(server);

  server.on('request', (_, response) => response.writeHead(426, { connection: 'close' }).end());
  server.on('upgrade', (request: IncomingMessage, stream: Socket, head: Buffer) => {
    const [known, admit] = [callers(), pending.admission(stream)];
    if (!known || !admit || request.headers.origin !== undefined) return void stream.destroy();
    const upgrader = new WebSocketServer({ noServer: true, clientTracking: false, ...socketOptions(known.limit) });
    upgrader.handleUpgrade(request, stream, head, (socket) => {
      let link: NeighbourLink | undefined;
      const connection: Connection = new Connection(socket, stream, known.limit, {
        onMessage(message) {
          link ??= known.linkFrom(countOf(message, 'from'));
          if (!link) throw new ProtocolError('unknown-player', 'that process seats no neighbour of this one');
          link.receive(connection, message);
          admit();
        },
        onEnd: (error) => link?.lose(connection, error),
      });
    });
  });

  const address = await bind(server, host, port, 'listen for neighbours');
  return { port: address.port, close: () => void pending.close() };
}
