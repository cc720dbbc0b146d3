import { timingSafeEqual } from 'node:crypto';
import { hashSecret } from '@kyfan/game';
import type { PublicGame } from '@kyfan/game';
import { ProtocolError, malformed } from '@kyfan/protocol';
import type { Hello } from '@kyfan/protocol';
import type { CoordinatorOptions } from './options';

/** Makes the check that gives the seats a hello has a right to, in ascending order, and refuses it otherwise. */
export function credentialCheck(
  game: PublicGame,
  { fingerprint, secretHashes }: CoordinatorOptions,
): (hello: Hello) => number[] {
  const indexOf = new Map(game.players.map(({ name }, index) => [name, index]));
  return ({ game: claimed, players, secrets }) => {
    if (claimed !== fingerprint) {
      throw new ProtocolError('wrong-game', "the player's file is from another game, or from another split of it");
    }
    const shown = secrets.map((secret) => Buffer.from(hashSecret(secret), 'hex'));
    const indices = players.map((name, k) => {
      const index = indexOf.get(name);
      if (index === undefined) throw new ProtocolError('unknown-player', `the game has no player ${name.slice(0, 80)}`);
      if (!timingSafeEqual(shown[k % shown.length], Buffer.from(secretHashes[index], 'hex'))) {
        throw new ProtocolError('bad-secret', `the secret is not that of ${name}`);
      }
      return index;
    });
    if (new Set(indices).size < indices.length) throw malformed('a player is named twice');
    return indices.sort((a, b) => a - b);
  };
}
