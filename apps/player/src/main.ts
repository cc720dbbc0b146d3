/** A player process of a local run. It waits for its orders, and lives no longer than its parent. */
import { keepYoungGenerationSmall, tuneV8 } from './v8-settings';
import { readOrders } from './handover';
import { runLocalPlayer } from './player';

// Ctrl-C reaches the whole process group, and what it means is for the parent to decide.
process.on('SIGINT', () => {});
tuneV8();
keepYoungGenerationSmall();
const orders = readOrders(0) ?? process.exit();
process.stdin.on('close', () => process.exit()).resume();
runLocalPlayer(orders).then(
  () => process.exit(),
  (error: Error) => process.stderr.write(error.message, () => process.exit(4)),
);
