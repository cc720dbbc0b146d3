import type { Players, PublicGame, Result, RunBroken, Seating } from '@kyfan/game';
import { listen } from './listener';
import type { Listener } from './listener';
import type { CoordinatorOptions } from './options';
import { Table } from './table';

/** The players of a game, reached over WebSockets. */
export interface Coordinator extends Players, Pick<Listener, 'url' | 'warning'> {
  /** Settles once every player has sat down. `ask` waits for them too. */
  seated(): Promise<void>;
  seating(): Seating;
  /** Ends the run from outside: the open round and all later ones reject with this. */
  fail(error: RunBroken): void;
  /** With a result, each player is told its outcome and leaves. Without, they wait for the run to be resumed. */
  close(result?: Result): Promise<void>;
}

/** Opens the port, and returns without waiting for the players. */
export async function openCoordinator(game: PublicGame, options: CoordinatorOptions): Promise<Coordinator> {
  const table = new Table(game, options);
  const { close, ...address } = await listen(options, table.limit, table);
  table.awaitPlayers();

  return {
    ...address,
    ask: (question) => table.ask(question),
    askQuorum: (question, quorum) => table.askQuorum(question, quorum),
    peers: table.peers,
    traffic: () => ({ ...table.traffic, processes: table.seats.links.size }),
    seated: () => table.seated,
    seating: () => table.seats.seating(),
    fail: (error) => table.fail(error),
    close: (result) => table.dismiss(result).finally(close),
  };
}
