/** A player process of a local run. It waits for its orders, and lives no longer than its parent. */
import type { Orders } from './orders';
import { runLocalPlayer } from './player';

// Ctrl-C reaches the whole process group, and what it means is for the parent to decide.
process.on('SIGINT', () => {});
process.on('disconnect', () => process.exit());
process.once('message', (orders: Orders) => {
  runLocalPlayer(orders).then(
    () => process.exit(),
    (error: Error) => process.stderr.write(error.message, () => process.exit(4)),
  );
});
