import { resolveSettings, solveGame } from '@kyfan/methods';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { launchPlayers } from '../../packages/library/src/launch';
import { closeAfterTest, market } from '../wire/peers';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

function retained() {
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

test("the coordinator's memory stays flat over 100,000 rounds", async () => {
  const game = market(3);
  const players = closeAfterTest(await launchPlayers(game, { processes: 2 }));
  // So small a step keeps the run going to its limit.
  const settings = resolveSettings({ method: 'algorithm1', gamma: 1e-4, maxRounds: 100_000 });
  const samples = [];
  const onProgress = ({ rounds }) => void (rounds >= 9900 * (samples.length + 1) && samples.push(retained()));
  const result = await solveGame(game.public, players, settings, { now: () => 0, onProgress });
  expect(result).toMatchObject({ status: 'round-limit', rounds: 100_000 });
  // A leak of 12 bytes a round would pass a megabyte.
  expect(Math.max(...samples) - samples[0]).toBeLessThan(2 ** 20);
}, 240_000);
