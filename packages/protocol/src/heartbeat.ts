import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { ProtocolError } from './errors';
import { tickLength } from './timer';

const BEATS = 5;

/** A pulse's optional header, and the HTTP statuses of its reply. */
export const PULSE = { roundHeader: 'kyfan-round', heard: 204, abandoned: 205, refused: 403 } as const;

/** The milliseconds between heartbeats. */
export function beatInterval(silence: number): number {
  return tickLength(silence, BEATS);
}

/**
 * Pings the other side, and reports when nothing has come from it for `silence` seconds. Any byte is a sign of life,
 * so a long frame on a slow link is not silence, and a round pays nothing for the watch. Like `afterAttentive`, it
 * counts beats and not time.
 */
export class Heartbeat {
  private readonly timer: NodeJS.Timeout;
  private bytesRead = 0;
  private missed = 0;

  constructor(socket: WebSocket, stream: Socket, silence: number, onSilence: (error: ProtocolError) => void) {
    this.timer = setInterval(() => {
      if (stream.bytesRead !== this.bytesRead) this.heard();
      else this.missed++;
      this.bytesRead = stream.bytesRead;
      if (this.missed < BEATS) socket.ping();
      else onSilence(new ProtocolError('silent', `no sign of life for ${silence} s`));
    }, beatInterval(silence));
  }

  /** A sign of life that came by another way. */
  heard(): void {
    this.missed = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
