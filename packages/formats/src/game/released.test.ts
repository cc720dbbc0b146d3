import { fingerprint } from '@kyfan/game';
import { plainGame, TABLES } from '../../fixtures/plain-games';
import RELEASED from '../../fixtures/plain-games.json';
import { folder, saved } from '../../fixtures/saved';
import { gameFromSpec } from './read-game';

// A checkpoint is resumed only for a game with its fingerprint, which covers every step and every last bit.
test('games without indices have the fingerprints that release 0.1.0 gave them', () => {
  for (const [name, text] of Object.entries(TABLES)) saved(text, name);
  const now = Object.keys(RELEASED).map((seed) => {
    const game = gameFromSpec(plainGame(Number(seed)), { folder });
    return [seed, fingerprint(game.public, game.costs).slice(0, 12)];
  });
  expect(now.length).toBeGreaterThan(80);
  expect(Object.fromEntries(now)).toEqual(RELEASED);
});
