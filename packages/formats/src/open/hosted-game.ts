import { dirname, parse } from 'node:path';
import { type DenseBlock, onceEach, type OpenGame, type PublicGame } from '@kyfan/game';
import { readDocument } from '../document/document';
import { reportingFaults, type Path } from '../document/fault';
import { buildGame } from '../game/build';
import { Files } from '../game/files';
import { isFiniteGame, readGame, validSpec, type ReadOptions } from '../game/read-game';
import type { GameSpec } from '../game/spec';
import type { Table } from '../tables/table';
import { type Briefing, briefingOf } from './briefing';
import { checkSliders, plainNumber, type Slider, slidersOf } from './sliders';

/** A game in which every seat with a formula has names, so that a phone can change its cost. */
export interface RoomGame extends OpenGame {
  /** The seats that the file itself calls open. */
  open: number[];
  briefing(seat: number): Briefing;
}

/** A game that can be built again, with other values for its public parameters. */
export interface HostedGame {
  description?: string;
  sliders: Slider[];
  at(parameters: Record<string, number>): RoomGame;
}

/** Reads the players' tables and the matrices once, so that the game stays the same if someone edits one. */
class KeptFiles extends Files {
  private readonly kept = new Map<string, Table | DenseBlock>();

  override table(source: Parameters<Files['table']>[0], path: Path): Table {
    return this.once(path, () => super.table(source, path));
  }

  /** The caller may give it other entries, as for a payoff. */
  override matrix(written: Parameters<Files['matrix']>[0], path: Path): DenseBlock {
    return { ...this.once(path, () => super.matrix(written, path)) };
  }

  private once<T extends Table | DenseBlock>(path: Path, read: () => T): T {
    const key = JSON.stringify(path);
    if (!this.kept.has(key)) this.kept.set(key, read());
    return this.kept.get(key) as T;
  }
}

/** `checkSize` may refuse the game, before the work that is done for each seat. */
export function readHostedGame(path: string, options: ReadOptions, checkSize: (game: PublicGame) => void): HostedGame {
  if (isFiniteGame(path)) {
    const game = readGame(path, options);
    checkSize(game.public);
    return { sliders: [], at: () => ({ ...game, names: [], open: [], briefing: () => ({ sliders: [] }) }) };
  }
  return readDocument(path, options, (data) => {
    const spec = validSpec(data, options);
    const files = new KeptFiles(dirname(path), { ...options, onWarning: onceEach(options.onWarning) });
    const build = (game: GameSpec, parameters?: Record<string, number>): ReturnType<typeof buildGame> =>
      buildGame(game, parse(path).name, files, { ...options.parameters, ...parameters });
    const written = build(spec);
    checkSize(written.public);
    const open = [...written.public.players.keys()].filter((seat) => written.names[seat]);
    const players = spec.players.map((player) =>
      typeof (player.cost ?? player.payoff ?? 0) === 'object' ? player : { ...player, open: true },
    );
    const at = (parameters?: Record<string, number>): RoomGame => {
      const { scope, ...game } = build({ ...spec, players }, parameters);
      checkSize(game.public);
      const groups = scope.roster.groups.flatMap((group) => group.names.map(() => group));
      return {
        ...game,
        open,
        briefing: (seat) => briefingOf(spec, groups[seat], game.public.players[seat], game.names[seat]),
      };
    };

    const numbers = written.scope
      .ofKind('parameter')
      .map((declaration) => [declaration.name, plainNumber(declaration)] as const);
    const sliders = slidersOf(spec, new Map(numbers.filter((pair): pair is [string, number] => pair[1] !== undefined)));
    const first = at();
    const own = first.public.players.flatMap((_, seat) => first.briefing(seat).sliders);
    checkSliders(spec, new Set([...sliders, ...own].map(({ name }) => name)), [
      ...written.scope.declared.keys(),
      ...written.scope.roster.everyName(),
    ]);
    return { description: spec.description, sliders, at: (parameters) => reportingFaults(() => at(parameters)) };
  });
}
