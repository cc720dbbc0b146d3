export const ROOM_LIMITS = {
  seats: 200,
  /** Numbers in all strategies together. */
  dimension: 10_000,
  /** Characters in a participant's name, and in its formula. */
  name: 24,
  formula: 2000,
  /** Messages and requests a second from one participant, besides the answers that it was asked for. */
  rate: 40,
  /** Solves a second. A phone asks for each one once, and fetches its seat at most once for it, which keeps it under `rate`. */
  solves: 15,
  /** Bytes that may wait for a participant who does not read them. */
  backlog: 1_000_000,
  /** A phone gives a sign of life this often, and is taken for gone after a silence this long. */
  beatSeconds: 1,
  silenceSeconds: 5,
  /** An answer may take this long without counting against the room's patience. */
  promptSeconds: 0.1,
  /** The defaults of `--patience` and `--time-limit`. */
  patienceSeconds: 3,
  solveSeconds: 10,
  /** The longest that a seat sits out after it has held the room up. */
  restSeconds: 30,
  /** In a full room, a newcomer gets a seat whose phone has been gone for this long. */
  keepSeconds: 60,
} as const;
