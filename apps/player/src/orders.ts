import type { Seat } from '@kyfan/game';
import type { Hello } from '@kyfan/protocol';

/** What a local run hands each of its player processes, through a pipe. */
export interface Orders {
  url: string;
  token: string;
  seats: Seat[];
  pulseAfter: number;
}

/** A local run needs no fingerprint: no other game's players have its token. */
export const LOCAL_GAME = 'local';
export const TOKEN_LENGTH = 64;

/** It names no host or pid, which the launcher knows, so a run's bytes are the same on any machine. */
export function localHello(players: string[], token: string): Hello {
  return { game: LOCAL_GAME, players, secrets: [token], marginals: true, peers: true };
}
