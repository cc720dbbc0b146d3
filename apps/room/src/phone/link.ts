import { CLOSE_CODES, decode, encode, type Envelope } from '@kyfan/protocol';
import { ROOM_LIMITS } from '../limits';
import type { FromPhone } from '../messages';

const RETRY_MILLISECONDS = { first: 250, longest: 2000 };
const FINAL: number[] = [CLOSE_CODES.finished, CLOSE_CODES.replaced, CLOSE_CODES['unknown-player']];

interface Listener {
  onOpen(): void;
  onMessage(message: Envelope): void;
  /** With a reason, the room has sent the phone away. Without, the link tries again. */
  onEnd(reason?: string): void;
}

/** A phone's connection to the room. It gives signs of life, and connects again when it is cut or falls silent. */
export class Link {
  private socket?: WebSocket;
  private beat?: ReturnType<typeof setInterval>;
  private retry?: ReturnType<typeof setTimeout>;
  private delay = RETRY_MILLISECONDS.first;

  constructor(
    private readonly url: string,
    private readonly listener: Listener,
    private readonly Socket: typeof WebSocket,
  ) {
    this.connect();
  }

  send(message: FromPhone | Uint8Array): void {
    const { socket } = this;
    if (socket?.readyState === 1)
      socket.send((message instanceof Uint8Array ? message : encode(message)) as Uint8Array<ArrayBuffer>);
  }

  /** Gives this connection up, and makes another. */
  reconnect(): void {
    this.close();
    this.listener.onEnd();
    this.retry = setTimeout(() => this.connect(), this.delay * (1 + Math.random()));
    this.delay = Math.min(2 * this.delay, RETRY_MILLISECONDS.longest);
  }

  close(): void {
    clearInterval(this.beat);
    clearTimeout(this.retry);
    if (this.socket) Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null }).close();
  }

  private connect(): void {
    const socket = (this.socket = new this.Socket(this.url));
    let missed = 0;
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => this.listener.onOpen();
    // A close follows every error.
    socket.onerror = () => {};
    socket.onmessage = ({ data }) => {
      [missed, this.delay] = [0, RETRY_MILLISECONDS.first];
      this.listener.onMessage(decode(Buffer.from(data), true, { bytes: Infinity, values: Infinity }));
    };
    socket.onclose = ({ code, reason }) => {
      if (!FINAL.includes(code)) return this.reconnect();
      this.close();
      this.listener.onEnd(reason.replace(/^[a-z-]+: /, ''));
    };
    this.beat = setInterval(() => {
      if (++missed * ROOM_LIMITS.beatSeconds > ROOM_LIMITS.silenceSeconds) this.reconnect();
      else this.send({ type: 'alive' });
    }, 1000 * ROOM_LIMITS.beatSeconds);
  }
}
