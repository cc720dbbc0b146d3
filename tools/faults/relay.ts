import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import type { AddressInfo, Socket } from 'node:net';

/** Anything shorter from a player is a heartbeat or a close frame. */
const SHORTEST_ANSWER = 64;

/** A TCP relay between the players and whichever coordinator is running. It sees their pace, and can cut them. */
export class Relay {
  /** The coordinator's port. */
  target?: number;
  /** How many times a player has been heard. It counts hellos and repeated answers too. */
  heard = 0;
  /** Called after each of those, before the coordinator gets it. */
  onHeard?: () => void;
  readonly callers = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (caller) => this.join(caller));

  async listen(): Promise<string> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return `ws://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.server.close();
    for (const caller of this.callers) caller.destroy();
  }

  private join(caller: Socket): void {
    if (this.target === undefined) return void caller.destroy();
    const coordinator = connect({ port: this.target, host: '127.0.0.1', noDelay: true });
    this.callers.add(caller);
    caller.on('data', ({ length }) => {
      if (length < SHORTEST_ANSWER) return;
      this.heard++;
      this.onHeard?.();
    });
    caller.on('close', () => this.callers.delete(caller));
    for (const [from, to] of [
      [caller, coordinator],
      [coordinator, caller],
    ]) {
      from.on('error', () => {}).on('close', () => to.destroySoon());
      from.pipe(to);
    }
  }
}
