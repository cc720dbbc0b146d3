import { pick } from '@kyfan/numerics';
import type { PublicGame, PublicPlayer } from './model';
import { ANSWER_LAYOUTS, QUESTION_LAYOUTS, answerFields } from './round';
import type { Answer, Layout, Question } from './round';

/** The length of a field in each layout. */
export type Sizes = Record<Layout, number>;

/** For each layout, where one process's numbers stand among the whole game's. */
export type Route = Record<Layout, Int32Array>;

/** A question's or an answer's arrays, by field. */
export type Fields = Partial<Record<string, Float64Array>>;

/** Each player's coordinates and then its reads, as positions in the extended profile. */
export function positionsOf(players: PublicPlayer[]): Int32Array {
  const all = new Int32Array(players.reduce((sum, { lower, reads }) => sum + lower.length + reads.length, 0));
  let filled = 0;
  for (const { offset, lower, reads } of players) {
    for (let j = 0; j < lower.length; j++) all[filled++] = offset + j;
    all.set(reads, filled);
    filled += reads.length;
  }
  return all;
}

/** The ascending positions of the extended profile that these players own or read. */
export function viewOf(players: PublicPlayer[]): Int32Array {
  const all = positionsOf(players);
  let end = 0;
  for (let k = 0; k < all.length; k++) if (all[k] >= end) end = all[k] + 1;
  if (end > 8 * all.length) return all.sort().filter((position, k) => k === 0 || position !== all[k - 1]);
  const isInView = new Uint8Array(end);
  for (let k = 0; k < all.length; k++) isInView[all[k]] = 1;
  let count = 0;
  for (let position = 0; position < end; position++) if (isInView[position]) all[count++] = position;
  return all.slice(0, count);
}

/** The ascending positions of the extended profile that some player reads. */
export function readPositions({ players }: PublicGame): number[] {
  const read = new Set<number>();
  for (const { reads } of players) for (const position of reads) read.add(position);
  return [...read].sort((a, b) => a - b);
}

export function sizesOf(players: PublicPlayer[]): Sizes {
  return {
    view: viewOf(players).length,
    own: players.reduce((sum, player) => sum + player.lower.length, 0),
    read: players.reduce((sum, player) => sum + player.reads.length, 0),
    player: players.length,
  };
}

/** The players, out of `count`, that process `rank` of `size` seats: a run of neighbours, which may be empty. */
export function shareOf(count: number, rank: number, size: number): number[] {
  const [first, end] = [rank, rank + 1].map((r) => Math.ceil((r * count) / size));
  return Array.from({ length: end - first }, (_, k) => first + k);
}

/** The array that `fields` keeps for a field, made on first use so that later rounds allocate nothing. */
export function kept(fields: Fields, field: string, length: number): Float64Array {
  return (fields[field] ??= new Float64Array(length));
}

/** The positions of these runs, one after another. */
function inRuns(runs: [first: number, length: number][]): Int32Array {
  const positions = new Int32Array(runs.reduce((sum, [, length]) => sum + length, 0));
  let filled = 0;
  for (const [first, length] of runs) for (let k = 0; k < length; k++) positions[filled++] = first + k;
  return positions;
}

/** Whether ascending positions leave no gap, and are enough to be worth copying as a block. */
function isLongRun(positions: Int32Array): boolean {
  return positions.length >= 64 && positions[positions.length - 1] - positions[0] === positions.length - 1;
}

/** The answers to fill in, made once for each shape of question so that later rounds allocate nothing. */
export class BlankAnswers {
  private readonly arrays: Fields = {};
  private readonly answers = new Map<object, Fields>();

  constructor(private readonly sizes: Sizes) {}

  /** Answers share the arrays of the fields that they have in common. */
  to(question: Question): Fields {
    const fields = answerFields(question);
    let answer = this.answers.get(fields);
    if (!answer) {
      answer = {};
      for (const field of fields) answer[field] = kept(this.arrays, field, this.sizes[ANSWER_LAYOUTS[field]]);
      this.answers.set(fields, answer);
    }
    return answer;
  }
}

/** Cuts the whole game's questions down to one process's, and gathers the processes' answers into one. */
export class Router {
  /** Where each player's `read` numbers begin, and where the last one's end. */
  private readonly firstRead = [0];
  private readonly gathered: BlankAnswers;
  readonly sizes: Sizes;

  constructor(private readonly game: PublicGame) {
    const { players, dimension, aggregates } = game;
    players.forEach(({ reads }, i) => this.firstRead.push(this.firstRead[i] + reads.length));
    const read = this.firstRead[players.length];
    this.sizes = { view: dimension + aggregates.length, own: dimension, read, player: players.length };
    this.gathered = new BlankAnswers(this.sizes);
  }

  /** The route of a process that seats these players, in ascending order. */
  route(indices: number[]): Route {
    const players = indices.map((index) => this.game.players[index]);
    const own = inRuns(players.map(({ offset, lower }) => [offset, lower.length]));
    const read = inRuns(players.map(({ reads }, k) => [this.firstRead[indices[k]], reads.length]));
    return { view: viewOf(players), own, read, player: Int32Array.from(indices) };
  }

  /** One process's part of a question. Its arrays live in `store`. */
  slice<Q extends Question>(question: Q, route: Route, store: Fields): Q {
    const part: Record<string, unknown> = { kind: question.kind };
    for (const field in QUESTION_LAYOUTS) {
      const whole = (question as unknown as Fields)[field];
      if (!whole) continue;
      const positions = route[QUESTION_LAYOUTS[field as keyof typeof QUESTION_LAYOUTS]];
      const values = kept(store, field, positions.length);
      if (isLongRun(positions)) values.set(whole.subarray(positions[0], positions[0] + positions.length));
      else pick(whole, positions, values);
      part[field] = values;
    }
    return part as Q;
  }

  /** The whole game's answer to a question, for `place` to fill. The next answer reuses its arrays. */
  blankAnswer(question: Question): Answer {
    return this.gathered.to(question) as unknown as Answer;
  }

  /** Each number has its own place, so the order in which processes answer cannot change the whole. */
  place(part: Answer, route: Route, answer: Answer): void {
    for (const field in answer) {
      const whole = answer[field as keyof Answer];
      const values = part[field as keyof Answer];
      const positions = route[ANSWER_LAYOUTS[field as keyof Answer]];
      if (isLongRun(positions)) whole.set(values, positions[0]);
      else for (let k = 0; k < positions.length; k++) whole[positions[k]] = values[k];
    }
  }
}
