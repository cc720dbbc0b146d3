import {
  constraintName,
  coordinateName,
  edgesOf,
  evenly,
  readPositions,
  type Graph,
  type PublicGame,
} from '@kyfan/game';
import type { Agreement } from '@kyfan/methods';
import { shortened } from './labels';
import type { Frame, ShownGraph } from './records';

const MOST_PLAYERS = 100;
const MOST_TOTALS = 6;

/** What is recorded of a run without a centre: the first players, their links, and their estimates of a few totals. */
export class ConsensusSketch {
  readonly shown: ShownGraph;
  private readonly totals: number[];
  private last?: Frame['consensus'];

  constructor(game: PublicGame, graph: Graph) {
    const read = readPositions(game);
    const half = (count: number): number[] =>
      evenly(count, read.length && game.shared.length ? MOST_TOTALS / 2 : MOST_TOTALS);
    this.totals = [...half(read.length), ...half(game.shared.length).map((k) => read.length + k)];
    const label = (k: number): string => {
      if (k >= read.length) return `price of ${constraintName(game, game.shared[k - read.length])}`;
      return read[k] < game.dimension ? coordinateName(game, read[k]) : game.aggregates[read[k] - game.dimension].name;
    };
    const links = edgesOf(graph);
    this.shown = {
      players: game.players.slice(0, MOST_PLAYERS).map(({ name }) => shortened(name)),
      links: links.filter(([, later]) => later < MOST_PLAYERS),
      allLinks: links.length,
      totals: this.totals.map((k) => shortened(label(k))),
    };
  }

  /** The iteration that ends a run takes no look, and shows the one before it. */
  during(agreement?: Agreement): Frame['consensus'] {
    if (agreement) this.last = this.sampled(agreement);
    return this.last;
  }

  private sampled({ exchanges, disagreement, errors, estimates, targets }: Agreement): Frame['consensus'] {
    const { players } = this.shown;
    return {
      exchanges,
      disagreement,
      errors: players.map((_, i) => Number(errors[i].toPrecision(3))),
      targets: this.totals.map((k) => targets[k]),
      estimates: this.totals.map((k) =>
        players.map((_, i) => Number(estimates[i * targets.length + k].toPrecision(7))),
      ),
    };
  }
}
