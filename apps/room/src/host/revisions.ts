import { isDeepStrictEqual } from 'node:util';
import type { HostedGame, RoomGame, Slider } from '@kyfan/formats';
import { InputError, Router, type OpenGame, type Route, type Sizes } from '@kyfan/game';
import { checkFeasible } from '@kyfan/methods';
import { RoundFrames } from '@kyfan/protocol';

/** The game at one setting of the public parameters. */
export interface Revision {
  number: number;
  sliders: Slider[];
  game: RoomGame;
  router: Router;
  /** For each seat alone. */
  routes: Route[];
  frames: RoundFrames[];
}

/** Builds the game anew when the host moves its parameters, and undoes a move that leaves no game to play. */
export class Revisions {
  current: Revision;
  /** Where the host has put the sliders. */
  wanted: Slider[];
  refusal?: string;
  /** The seats that are given out as files. */
  readonly filed: number[];

  constructor(
    private readonly source: HostedGame,
    withFiles: boolean,
  ) {
    this.wanted = source.sliders;
    this.current = this.build(1);
    this.filed = withFiles ? this.current.game.open : [];
  }

  /** Whether there is such a slider, and the value is on it. */
  move(name: string, value: number): boolean {
    const slider = this.wanted.find((each) => each.name === name);
    if (!slider || !(value >= slider.min && value <= slider.max)) return false;
    this.wanted = this.wanted.map((each) => (each === slider ? { ...each, value } : each));
    return true;
  }

  /** Catches up with the sliders. */
  update(): Revision {
    const { current } = this;
    if (this.wanted === current.sliders) return current;
    try {
      const next = this.build(current.number + 1);
      this.checkFiles(next);
      [this.current, this.refusal] = [next, undefined];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      [this.wanted, this.refusal] = [current.sliders, error.reason];
    }
    return this.current;
  }

  /** The game as the seats' files have it. They cannot follow a slider, so they leave its parameter out. */
  inFiles({ game, sliders }: Revision = this.current): OpenGame {
    const isFixed = ({ name }: { name: string }): boolean => !sliders.some((slider) => slider.name === name);
    return {
      ...game,
      costs: [],
      names: game.names.map((each) => each && { ...each, names: each.names.filter(isFixed) }),
    };
  }

  private checkFiles(next: Revision): void {
    const [before, after] = [this.inFiles(), this.inFiles(next)];
    const fileOf = (game: OpenGame, seat: number): unknown => [game.public.players[seat], game.names[seat]];
    const stale = this.filed.find((seat) => !isDeepStrictEqual(fileOf(before, seat), fileOf(after, seat)));
    if (stale !== undefined)
      throw new InputError(`it would outdate the seat file of ${before.public.players[stale].name}`);
  }

  private build(number: number): Revision {
    const sliders = this.wanted;
    const game = this.source.at(Object.fromEntries(sliders.map(({ name, value }) => [name, value])));
    checkFeasible(game.public);
    const router = new Router(game.public);
    const routes = game.public.players.map((_, seat) => router.route([seat]));
    return { number, sliders, game, router, routes, frames: routes.map((route) => new RoundFrames(sizesIn(route))) };
  }
}

function sizesIn({ view, own, read, player }: Route): Sizes {
  return { view: view.length, own: own.length, read: read.length, player: player.length };
}
