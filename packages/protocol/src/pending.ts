import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { LIMITS } from './limits';
import { afterAttentive } from './timer';

export interface PendingConnections {
  /** The way to lift the limits from a request's connection, if it is still under them. */
  admission(stream: Socket): (() => void) | undefined;
  /** Frees the port, and cuts whatever connections are left. */
  close(): Promise<void>;
}

/** Under TLS a request's socket wraps the accepted one, so they are matched by their ends. */
function endsOf({ remoteAddress, remotePort, localAddress }: Socket): string {
  return `${remoteAddress} ${remotePort} ${localAddress}`;
}

/** Limits how many of a server's connections may be open without having shown a right to it, and for how long. */
export function pendingConnections(server: Server): PendingConnections {
  const streams = new Set<Socket>();
  const pending = new Map<string, () => void>();

  server.on('connection', (stream) => {
    if (pending.size >= LIMITS.pending) return void stream.destroy();
    const ends = endsOf(stream);
    const cancel = afterAttentive(LIMITS.handshakeSeconds, () => stream.destroy());
    const admit = (): void => {
      cancel();
      if (pending.get(ends) === admit) pending.delete(ends);
    };
    pending.set(ends, admit);
    streams.add(stream);
    stream.once('close', () => {
      admit();
      streams.delete(stream);
    });
  });

  return {
    admission: (stream) => pending.get(endsOf(stream)),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const stream of streams) stream.destroy();
      }),
  };
}
