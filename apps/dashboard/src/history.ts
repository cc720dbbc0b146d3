import type { Frame, Header, SeatingRecord, ResultRecord, SeatRecord, TraceRecord } from '@kyfan/trace';

const MOST_FRAMES = 2000;
/** The first iterations are where the most happens, so none of them is thinned out. */
const OPENING_FRAMES = 200;
const MOST_EVENTS = 200;

/** All that is remembered of a run. However long the run, its size is bounded. */
export class History {
  header?: Header;
  frames: Frame[] = [];
  seats: SeatRecord[] = [];
  seatings: SeatingRecord[] = [];
  result?: ResultRecord;

  add(record: TraceRecord): void {
    switch (record.type) {
      case 'header':
        // A resumed run goes on under a header of its own. What came before belongs to it only if the game is the same.
        if (JSON.stringify(record.game) !== JSON.stringify(this.header?.game)) this.forgetFrom(0);
        this.header = record;
        this.result = undefined;
        return;
      case 'iteration':
        if (record.iteration <= (this.frames.at(-1)?.iteration ?? -1)) this.forgetFrom(record.iteration);
        if (this.frames.push(record) > MOST_FRAMES) this.frames = this.framesAfter(-1);
        return;
      case 'seat':
        if (this.seats.push(record) > MOST_EVENTS) this.seats.shift();
        return;
      case 'seating':
        return this.addSeating(record);
      case 'result':
        this.result = record;
    }
  }

  /** The records that rebuild this history in another, with at most so many of the frames after an iteration. */
  records(iteration = -1, most = MOST_FRAMES): TraceRecord[] {
    const frames = this.framesAfter(iteration);
    const stride = Math.ceil(frames.length / most);
    const sample = frames.filter((_, k) => (frames.length - 1 - k) % stride === 0);
    return [this.header ?? [], sample, this.seats, this.seatings, this.result ?? []].flat();
  }

  /** The opening frames, an even sample of the others, and the last. */
  private framesAfter(iteration: number): Frame[] {
    const { frames } = this;
    if (!frames.length) return [];
    const span = frames[frames.length - 1].iteration - frames[0].iteration + 1;
    // A power of 2, so that a later, coarser sample is part of an earlier one.
    const stride = 2 ** Math.ceil(Math.log2(span / (0.75 * MOST_FRAMES)));
    const bucket = (k: number): number => Math.floor(frames[k].iteration / stride);
    const kept = (k: number): boolean => k < OPENING_FRAMES || k === frames.length - 1 || bucket(k) !== bucket(k - 1);
    return frames.filter((frame, k) => frame.iteration > iteration && kept(k));
  }

  /** One record is kept for an iteration: the last, unless an earlier one saw a player lost. */
  private addSeating(record: SeatingRecord): void {
    const troubled = ({ shown }: SeatingRecord): boolean => shown.some(({ connected }) => !connected);
    const last = this.seatings.at(-1);
    if (last?.iteration === record.iteration && (troubled(record) || !troubled(last))) this.seatings.pop();
    if (this.seatings.length >= MOST_EVENTS) {
      const thinned = this.seatings.filter(({ missing }, k, all) => k % 2 === 0 || missing !== all[k - 1].missing);
      this.seatings = thinned.slice(1 - MOST_EVENTS);
    }
    this.seatings.push(record);
  }

  private forgetFrom(iteration: number): void {
    const earlier = (record: { iteration: number }): boolean => record.iteration < iteration;
    this.frames = this.frames.filter(earlier);
    this.seats = this.seats.filter(earlier);
    this.seatings = this.seatings.filter(earlier);
  }
}
