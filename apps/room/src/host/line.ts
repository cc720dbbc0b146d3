import type { Socket } from 'node:net';
import { Connection, ProtocolError, afterAttentive, encode, roundOf } from '@kyfan/protocol';
import type { Envelope, FrameLimit } from '@kyfan/protocol';
import type { WebSocket } from 'ws';
import { ROOM_LIMITS } from '../limits';
import type { ToPhone } from '../messages';

interface Listener {
  /** Any message but the reply to a question. To throw a `ProtocolError` closes the line. */
  onMessage(message: Envelope): void;
  onEnd(): void;
}

interface OpenQuestion {
  round: number;
  read(reply: Envelope): void;
  settle(fate: Fate): void;
}

export type Fate = 'answered' | 'late' | 'lost';

/** The connection of one participant, held to the room's limits. */
export class Line {
  readonly connection: Connection;
  /** The bytes of the last message that came in. */
  bytes = 0;
  private question?: OpenQuestion;
  private isOpen = true;
  private window = { since: 0, count: 0 };

  constructor(
    private readonly socket: WebSocket,
    stream: Socket,
    limit: FrameLimit,
    listener: Listener,
  ) {
    this.connection = new Connection(socket, stream, limit, {
      recognize: () => undefined,
      onMessage: (message, bytes) => {
        this.bytes = bytes;
        const isReply = message.type === 'answer' || message.type === 'ready';
        const { question } = this;
        if (isReply && roundOf(message) === question?.round) {
          question.read(message);
          question.settle('answered');
        } else if (this.admit() && !isReply) listener.onMessage(message);
      },
      onEnd: () => {
        this.isOpen = false;
        this.question?.settle('lost');
        listener.onEnd();
      },
    });
  }

  /** Counts one message or request against the rate, and closes the line if it is one too many. */
  admit(): boolean {
    const now = performance.now();
    if (now - this.window.since > 1000) this.window = { since: now, count: 0 };
    if (++this.window.count <= ROOM_LIMITS.rate) return true;
    this.connection.close(new ProtocolError('too-large', `more than ${ROOM_LIMITS.rate} messages came in a second`));
    return false;
  }

  tell(message: ToPhone): void {
    if (this.socket.bufferedAmount < ROOM_LIMITS.backlog) this.connection.send(encode(message));
    else this.connection.close(new ProtocolError('silent', 'it does not read what it is sent'));
  }

  /** Sends a question, and gives its reply to `read` if that comes within so many seconds. */
  ask(frame: Buffer, round: number, seconds: number, read: OpenQuestion['read']): Promise<Fate> {
    if (!this.isOpen) return Promise.resolve('lost');
    return new Promise((resolve) => {
      const settle = (fate: Fate): void => {
        cancel();
        this.question = undefined;
        resolve(fate);
      };
      const cancel = afterAttentive(seconds, () => settle('late'));
      this.question = { round, read, settle };
      this.connection.send(frame);
    });
  }
}
