import { ANSWER_LAYOUTS, QUESTION_LAYOUTS } from '@kyfan/game';
import type { PublicPlayer, Sizes } from '@kyfan/game';

export const PROTOCOL_VERSION = 1;

export const LIMITS = {
  /** Maps and arrays inside one another. */
  depth: 8,
  /** Connections that are open and have no seat yet. */
  pending: 256,
  /** From the TCP connection to the welcome. */
  handshakeSeconds: 10,
  /** How long a close frame waits for its echo. */
  closeSeconds: 2,
  /** Characters in a secret, a host's name or an outcome's message. */
  text: 4096,
} as const;

/** After how many seconds without a sign of life a link counts as lost, unless the user says otherwise. */
export const DEFAULT_SILENCE = 15;

/** The most bytes, and the most msgpack values, that one frame may hold. */
export interface FrameLimit {
  bytes: number;
  values: number;
  /** In place of the usual limit on nesting. */
  depth?: number;
}

/** Room for the largest valid message that concerns these players, in either direction. */
export function frameLimit(players: PublicPlayer[], sizes: Sizes): FrameLimit {
  const layouts = [...Object.values(QUESTION_LAYOUTS), ...Object.values(ANSWER_LAYOUTS)];
  const numbers = layouts.reduce((sum, layout) => sum + sizes[layout], 0);
  const seats = players.reduce((sum, { name }) => sum + Buffer.byteLength(name) + 128, 0);
  return { bytes: 65_536 + Math.max(8 * numbers, seats), values: 1024 + 2 * players.length };
}

/** The options of ws that both ends share. */
export function socketOptions(limit: FrameLimit): {
  maxPayload: number;
  perMessageDeflate: false;
  closeTimeout: number;
} {
  return { maxPayload: limit.bytes, perMessageDeflate: false, closeTimeout: 1000 * LIMITS.closeSeconds };
}
