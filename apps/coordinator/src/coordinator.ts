import { RunBroken } from '@kyfan/game';
import type { Players, PublicGame, Result, Seating } from '@kyfan/game';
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

  const { signal } = options;
  const interrupt = (): void => table.fail(new RunBroken('the run was interrupted'));
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);

  return {
    ...address,
    ask: (question) => table.ask(question),
    traffic: () => ({ ...table.traffic, processes: table.seats.links.size }),
    seated: () => table.seated,
    seating: () => table.seats.seating(),
    fail: (error) => table.fail(error),
    async close(result) {
      signal?.removeEventListener('abort', interrupt);
      await table.dismiss(result).finally(close);
    },
  };
}
