import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { decode } from './codec';
import type { Envelope } from './codec';
import { ProtocolError, closeWith, closedBecause, socketFault } from './errors';
import { Heartbeat } from './heartbeat';
import type { FrameLimit } from './limits';

export interface Handler {
  /** A quicker way than `decode` to the message in a frame, if there is one. */
  recognize?(frame: Buffer): Envelope | undefined;
  /** To throw a `ProtocolError` closes the connection with its code. */
  onMessage(message: Envelope, bytes: number): void;
  /** Called once, whichever side ended it. No message follows. */
  onEnd(error: ProtocolError, byPeer: boolean): void;
}

/** An open WebSocket at either end of the wire: messages come in checked for shape, and any fault ends it once. */
export class Connection {
  /** Settles when the socket is gone, which may be a little after the end. */
  readonly closed: Promise<void>;
  heartbeat?: Heartbeat;
  private ended = false;

  constructor(
    private readonly socket: WebSocket,
    private readonly stream: Socket,
    limit: FrameLimit,
    private readonly handler: Handler,
  ) {
    socket.on('message', (frame: Buffer, binary) => {
      if (this.ended) return;
      try {
        handler.onMessage((binary && handler.recognize?.(frame)) || decode(frame, binary, limit), frame.length);
      } catch (error) {
        if (!(error instanceof ProtocolError)) throw error;
        this.close(error);
      }
    });
    socket.on('error', (error) => this.end(socketFault(error), false));
    socket.on('close', (code, reason) => this.end(closedBecause(code, reason), true));
    this.closed = new Promise((resolve) => socket.on('close', () => resolve()));
  }

  /** The address of this end. */
  get localHost(): string {
    return this.stream.localAddress ?? '127.0.0.1';
  }

  send(frame: Buffer): void {
    this.socket.send(frame);
  }

  /** Starts the heartbeats, which close the connection when the other side falls silent. */
  watch(silence: number): void {
    this.heartbeat = new Heartbeat(this.socket, this.stream, silence, (error) => this.close(error));
  }

  close(error: ProtocolError): void {
    closeWith(this.socket, error);
    this.end(error, false);
  }

  private end(error: ProtocolError, byPeer: boolean): void {
    if (this.ended) return;
    this.ended = true;
    this.heartbeat?.stop();
    this.handler.onEnd(error, byPeer);
  }
}
