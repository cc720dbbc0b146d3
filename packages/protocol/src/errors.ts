import type { WebSocket } from 'ws';

/** Why a socket closes, with the WebSocket close code that says so. Neither names nor numbers ever change. */
export const CLOSE_CODES = {
  finished: 1000,
  suspended: 1001,
  cut: 1006,
  'too-large': 1009,
  malformed: 4000,
  'wrong-length': 4001,
  'non-finite': 4002,
  unexpected: 4003,
  version: 4010,
  'wrong-game': 4011,
  'unknown-player': 4012,
  'bad-secret': 4013,
  replaced: 4014,
  reconnected: 4020,
  silent: 4021,
  'player-failed': 4030,
} as const;

export type ErrorCode = keyof typeof CLOSE_CODES;

/** What ends one connection. Its message holds no secret and nothing of a cost. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError';

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function closeWith(socket: WebSocket, { code, message }: ProtocolError): void {
  // A close frame has room for 123 bytes of reason.
  const room = new Uint8Array(123);
  const { written } = new TextEncoder().encodeInto(`${code}: ${message}`, room);
  socket.close(CLOSE_CODES[code], Buffer.from(room.subarray(0, written)));
}

/** Why the other side closed. */
export function closedBecause(number: number, reason: Buffer): ProtocolError {
  const codes = Object.keys(CLOSE_CODES) as ErrorCode[];
  const code = codes.find((name) => CLOSE_CODES[name] === number) ?? 'cut';
  const text = reason.toString().replace(`${code}: `, '');
  return new ProtocolError(code, text || (code === 'too-large' ? 'a frame was too large' : 'the connection was cut'));
}

/** The meaning of an error that ws raised on an open socket, which it then closes. */
export function socketFault(error: NodeJS.ErrnoException): ProtocolError {
  if (error.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH')
    return new ProtocolError('too-large', 'a frame was too large');
  return new ProtocolError(error.code?.startsWith('WS_ERR') ? 'malformed' : 'cut', error.message);
}
