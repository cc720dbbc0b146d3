import type { Briefing, Slider } from '@kyfan/formats';
import type { CostDescription, PublicPlayer, SeatNames, Status } from '@kyfan/game';
import { Packr } from 'msgpackr';

/** Who plays a seat. A stand-in does unless it is `playing`. */
export type Presence = 'free' | 'joining' | 'playing' | 'away' | 'benched';

/** How the latest solve ended, and the figures of it that everyone sees. */
export interface Summary {
  /** `waiting` is for a seat that has no stand-in. */
  status: Status | 'waiting';
  message?: string;
  /** `use` is the part of the constraint's limit that is taken, where it has one. */
  prices: { label: string; price: number; use?: number }[];
  aggregates: { label: string; value: number }[];
}

/** What a phone is told after each solve. The vectors are bins, in the view and own layouts. */
export interface State extends Summary {
  revision: number;
  presence: Presence;
  /** Why it is benched. */
  trouble?: string;
  profile?: Uint8Array;
  tilt?: Uint8Array;
}

/** Besides these, the two exchange the protocol's questions and answers. */
export type ToPhone =
  | { type: 'seated'; ticket: string; revision: number }
  | { type: 'begin'; round: number; revision: number }
  | ({ type: 'state' } & State)
  | { type: 'alive' };

/** None of these holds anything of a cost: `changed` only asks for another solve. */
export type FromPhone =
  | { type: 'join'; ticket?: string; name: string }
  | { type: 'name'; name: string }
  | { type: 'ready'; round: number }
  | { type: 'changed' | 'alive' };

/** What a phone fetches about its own seat, and again whenever the host has moved a parameter. */
export interface Handout extends Briefing {
  revision: number;
  title: string;
  player: PublicPlayer;
  /** The game file's. */
  cost?: CostDescription;
  /** Absent where the game file's cost is a matrix or a table, which a phone plays as it is. */
  names?: SeatNames;
}

/** Unlike JSON it keeps infinite bounds and typed arrays. */
export const handoutCodec = new Packr({ useRecords: false, moreTypes: true });

export interface SeatView {
  player: string;
  presence: Presence;
  /** The name that its holder gave. */
  name: string;
  trouble?: string;
  isProgram: boolean;
  /** The first numbers of its strategy. */
  strategy: number[];
}

/** What the host's page shows. */
export interface HostView extends Summary {
  title: string;
  description?: string;
  link: string;
  isAdmitting: boolean;
  isSolving: boolean;
  sliders: Slider[];
  /** Why the last move of a slider was undone. */
  refusal?: string;
  seats: SeatView[];
  rounds?: number;
  seconds?: number;
}
