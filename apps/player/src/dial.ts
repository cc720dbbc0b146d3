import type { Socket } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { InputError, printable } from '@kyfan/game';
import { Connection, LIMITS, ProtocolError, afterAttentive, socketOptions } from '@kyfan/protocol';
import type { FrameLimit, Handler } from '@kyfan/protocol';
import { WebSocket } from 'ws';

/** Where the coordinator is, and the certificate authority to trust in place of the usual ones. */
export interface Target {
  url: URL;
  ca?: string | Buffer;
  /** For a neighbour, in place of an authority. */
  tls?: ConnectionOptions;
  /** It is this process's parent. Masking guards the proxies on a frame's way, and here there are none. */
  isLocal?: boolean;
}

export function targetOf(address: string, ca: Target['ca']): Target {
  const text = address.includes('://') ? address : `${ca ? 'wss' : 'ws'}://${address}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && (url.username || url.password)) throw new InputError("the coordinator's address must hold no credentials");
  if (!url || !/^wss?:$/.test(url.protocol) || url.hash) {
    throw new InputError(`"${printable(address)}" is not a coordinator's address, such as ws://host:7400`);
  }
  if (ca !== undefined && url.protocol === 'ws:')
    throw new InputError('a certificate authority needs a wss:// address');
  if (ca !== undefined && !ca.includes('-----BEGIN'))
    throw new InputError('the certificate authority is not in PEM form');
  return { url, ca };
}

/** A failure to connect is worth another try, unless it shows that the user has something to mend. */
function failureOf({ code = '', message }: NodeJS.ErrnoException, { url }: Target): Error {
  if (/CERT|SIGNATURE|SIGNED|INVALID_CA|INVALID_PURPOSE/.test(code)) {
    const remedy = 'It must name that host, and come from the authority given with --ca';
    return new InputError(`the certificate of ${url.origin} is not trusted: ${printable(message)}. ${remedy}`);
  }
  if (code === 'EPROTO') return new InputError(`${url.host} does not speak TLS; try ws://${url.host}`);
  if (/^Unexpected server response: [1-4]/.test(message)) {
    return new InputError(`${url.origin} is not a kyfan coordinator (${message.toLowerCase()})`);
  }
  const hint =
    code === 'ECONNRESET' && url.protocol === 'ws:' ? '; if the coordinator uses TLS, connect to wss://' : '';
  return new ProtocolError(
    'cut',
    code === 'ECONNREFUSED' ? 'nothing is listening there yet' : (message || code) + hint,
  );
}

export interface Call extends Handler {
  onOpen(connection: Connection): void;
  /** The connection never opened: an `InputError`, or a `ProtocolError` if it may open later. */
  onFailure(error: Error): void;
}

/** One attempt to connect. `settle` stops the handshake's clock, and `hangUp` cuts the connection in any state. */
export function dial(target: Target, limit: FrameLimit, call: Call): { settle(): void; hangUp(): void } {
  const socket = new WebSocket(target.url, {
    ...socketOptions(limit),
    ca: target.ca,
    ...(target.isLocal && { generateMask: (key: Buffer) => void key.fill(0) }),
    ...(target.tls as object),
  });
  let late = false;
  const settle = afterAttentive(LIMITS.handshakeSeconds, () => {
    late = true;
    socket.terminate();
  });
  const fail = (error: Error): void =>
    call.onFailure(late ? new ProtocolError('silent', 'it does not answer') : failureOf(error, target));
  let stream: Socket;
  socket.on('error', fail);
  socket.on('close', settle);
  socket.on('upgrade', (response) => (stream = response.socket));
  socket.on('open', () => {
    socket.off('error', fail);
    call.onOpen(new Connection(socket, stream, limit, call));
  });
  return { settle, hangUp: () => socket.terminate() };
}
