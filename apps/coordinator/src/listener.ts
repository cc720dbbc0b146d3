import type { IncomingMessage } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { PULSE, bind, makeServer, pendingConnections, socketOptions, webSocketUrl } from '@kyfan/protocol';
import type { FrameLimit } from '@kyfan/protocol';
import { WebSocketServer } from 'ws';
import type { WebSocket } from 'ws';
import type { CoordinatorOptions } from './options';

/** A WebSocket that has not yet shown a right to any seat. */
export interface Caller {
  socket: WebSocket;
  stream: Socket;
  address: string;
  /** Lifts the limits on pending connections from it. */
  admit(): void;
}

/** A busy process says that it is alive, and perhaps which round it is answering. */
export interface Pulse extends Pick<Caller, 'admit'> {
  ticket: string;
  round?: number;
  reply(status: number): void;
}

export interface Reception {
  onCaller(caller: Caller): void;
  onPulse(pulse: Pulse): void;
  onRefusal(address: string, code: string, reason: string): void;
}

export interface Listener {
  /** What a player connects to. */
  url: string;
  /** Set when secrets and strategies would cross a network unencrypted. */
  warning?: string;
  /** Frees the port, and cuts whatever connections are left. */
  close(): Promise<void>;
}

function publicAddress(host: string, { address, port }: AddressInfo, secure: boolean): Omit<Listener, 'close'> {
  const url = webSocketUrl(address === '0.0.0.0' || address === '::' ? address : host, port, secure);
  if (secure || /^(::1$|(::ffff:)?127\.)/.test(address)) return { url };
  return {
    url,
    warning: 'listening beyond loopback without TLS: anyone on the network can read secrets and strategies',
  };
}

function addressOf(stream: Socket): string {
  return stream.remoteAddress?.replace(/^::ffff:/, '') ?? 'an unknown address';
}

/** Opens the port, and keeps the limits that hold before a connection has a seat. */
export async function listen(options: CoordinatorOptions, limit: FrameLimit, reception: Reception): Promise<Listener> {
  const { host = '127.0.0.1', port = 0, tls } = options;
  const server = await makeServer(tls);
  const upgrader = new WebSocketServer({ noServer: true, clientTracking: false, ...socketOptions(limit) });
  const pending = pendingConnections(server);

  server.on('request', ({ method, url, headers, socket }, response) => {
    const reply = (status: number, text?: string): void =>
      void response.writeHead(status, { connection: 'close', 'content-type': 'text/plain' }).end(text);
    if (method !== 'POST' || !url?.endsWith('/pulse') || headers.origin !== undefined) {
      return reply(426, 'This is a kyfan coordinator. Join it with `kyfan player`.\n');
    }
    const ticket = headers.authorization?.replace('Bearer ', '') ?? '';
    const round = Number(headers[PULSE.roundHeader]) || undefined;
    reception.onPulse({ ticket, round, reply, admit: () => pending.admission(socket)?.() });
  });

  server.on('upgrade', (request: IncomingMessage, stream: Socket, head: Buffer) => {
    const address = addressOf(stream);
    // The coordinator serves no page at this port, so every browser's origin is foreign.
    if ((request.headers.origin ?? request.headers['sec-websocket-origin']) !== undefined) {
      stream.on('error', () => stream.destroy());
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
      return reception.onRefusal(address, 'origin', 'web pages may not connect');
    }
    const admit = pending.admission(stream);
    if (!admit) return void stream.destroy();
    upgrader.handleUpgrade(request, stream, head, (socket) => reception.onCaller({ socket, stream, address, admit }));
  });

  return {
    ...publicAddress(host, await bind(server, host, port, 'listen'), Boolean(tls)),
    close: pending.close,
  };
}
