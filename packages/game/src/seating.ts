/** A process that seats some of the players. */
export interface ProcessStatus {
  /** Ascending positions in the game. The first is a key that outlasts restarts. */
  players: number[];
  /** The name that the process gave, or else its address. It is the user's text. */
  host: string;
  pid?: number;
  connected: boolean;
  /** How long its last answer took, from the coordinator's side. 0 before the first. */
  roundSeconds: number;
  /** How long the open round has waited for it. 0 if it is not holding up a round. */
  holdingSeconds: number;
}

export interface Seating {
  /** In player order. A lost process stays listed until all its players sit down again. */
  processes: ProcessStatus[];
  /** The players who have no connection now. */
  missing: number[];
}

export type SeatEvent =
  | { type: 'seated'; process: ProcessStatus }
  | { type: 'lost'; process: ProcessStatus; code: string; reason: string }
  | { type: 'refused'; host: string; code: string; reason: string };
