import {
  evenly,
  smoothFunction,
  type Graph,
  type PublicGame,
  type Result,
  type SeatEvent,
  type Seating,
} from '@kyfan/game';
import type { Progress, Settings } from '@kyfan/methods';
import { ConsensusSketch } from './consensus';
import { shortened } from './labels';
import { resultRecord } from './outcome';
import { FORMAT, VERSION, type Frame, type Header, type TraceRecord } from './records';
import { seatingRecord, shownProcess } from './seating';
import { Series } from './series';
import { select, type Selection } from './sketch';

const QUARTILE_SAMPLE = 257;
/** The processes are surveyed after each of the first iterations, and then at intervals. */
const SURVEYED_ITERATIONS = 100;
const SURVEY_MILLISECONDS = 1000;

/** What is known of a run before it begins. */
export interface RunDescription {
  game: PublicGame;
  settings: Settings;
  /** The imposed network conditions, whose seed is the only one that a run has. */
  network?: { seed?: number };
  graph?: Graph;
}

/** Turns what happens in a run into records of bounded size, for a trace or a dashboard. */
export class Recorder {
  readonly header: Header;
  private readonly game: PublicGame;
  private readonly selection: Selection;
  private readonly series: Series;
  private readonly consensus?: ConsensusSketch;
  private readonly ownExcess: ((x: Float64Array) => number)[];
  private readonly sample: number[];
  private poll?: () => Seating;
  private iteration = 0;
  private surveyed = -Infinity;
  private lastSurvey = '';
  private finished = false;

  constructor(
    { game, settings, network, graph }: RunDescription,
    private readonly emit: (record: TraceRecord) => void,
  ) {
    this.game = game;
    this.selection = select(game);
    this.series = new Series(game);
    this.consensus = graph && new ConsensusSketch(game, graph);
    this.sample = evenly(game.dimension, QUARTILE_SAMPLE);
    this.ownExcess = this.selection.own.map(({ player, constraint }) => {
      const g = smoothFunction(constraint.g);
      return (x) => g.value(x.subarray(player.offset));
    });
    this.header = {
      type: 'header',
      format: FORMAT,
      version: VERSION,
      started: new Date().toISOString(),
      settings,
      seed: network?.seed ?? null,
      network: network ?? null,
      game: { ...this.selection.sketch, ...(this.series.shown.length > 0 && { series: this.series.shown }) },
      ...(this.consensus && { graph: this.consensus.shown }),
    };
  }

  /** Names the function that describes the player processes. A run in one process has none. */
  seating(poll: () => Seating): void {
    this.poll = poll;
  }

  progress(progress: Progress): void {
    this.iteration = progress.iteration;
    this.emit(this.frame(progress));
    const due = performance.now() - this.surveyed >= SURVEY_MILLISECONDS;
    if (due || progress.iteration <= SURVEYED_ITERATIONS) this.survey();
  }

  /** Refusals are left out: a stranger could fill the disk with them. */
  seat(event: SeatEvent): void {
    if (this.finished || event.type === 'refused') return;
    const { name, players, host } = shownProcess(event.process, this.game);
    const reason = event.type === 'lost' ? shortened(event.reason) : undefined;
    this.emit({ type: 'seat', iteration: this.iteration, event: event.type, name, players, host, reason });
    if (event.type === 'lost') this.survey();
    this.surveyed = -Infinity;
  }

  /** Records the player processes as they are now, if anything has changed. */
  survey(): void {
    if (!this.poll || this.finished) return;
    this.surveyed = performance.now();
    const record = seatingRecord(this.poll(), this.game, this.iteration);
    const text = JSON.stringify(record);
    if (text !== this.lastSurvey) this.emit(record);
    this.lastSurvey = text;
  }

  finish(result: Result): void {
    this.finished = true;
    this.emit(resultRecord(result, this.game, this.selection, this.series.after(result)));
  }

  private frame(progress: Progress): Frame {
    const { iteration, rounds, messages, bytes, seconds, residual, gap, violation, rho, tau, move } = progress;
    const { from, prediction, stepX, stepY, compromise, next } = progress.geometry;
    const { positions, shared } = this.selection;
    const shown = (point?: Float64Array): number[] | undefined => point && positions.map((j) => point[j]);
    return {
      type: 'iteration',
      iteration,
      rounds,
      messages,
      bytes,
      seconds,
      residual,
      gap,
      violation,
      rho,
      tau,
      move,
      staleness: progress.staleness,
      consensus: this.consensus?.during(progress.agreement),
      x: shown(from),
      prediction: shown(prediction),
      stepX: shown(stepX),
      stepY: shown(stepY),
      compromise: shown(compromise),
      next: shown(next),
      price: shared.map((k) => progress.prices[k]),
      excess: [...shared.map((k) => progress.excess[k]), ...this.ownExcess.map((g) => g(from))],
      spread: positions.length < from.length ? this.spread(from) : undefined,
      series: this.series.during(from, progress.prices),
    };
  }

  /** The extremes are exact. The quartiles come from an even sample, as sorting all of x would outlast a round. */
  private spread(x: Float64Array): number[] {
    let least = Infinity;
    let greatest = -Infinity;
    for (let j = 0; j < x.length; j++) {
      if (x[j] < least) least = x[j];
      if (x[j] > greatest) greatest = x[j];
    }
    const sorted = new Float64Array(this.sample.map((j) => x[j])).sort();
    return [least, ...[0.25, 0.5, 0.75].map((share) => sorted[Math.round(share * (sorted.length - 1))]), greatest];
  }
}
