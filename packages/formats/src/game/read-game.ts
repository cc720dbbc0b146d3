import { dirname, extname, parse } from 'node:path';
import { type Game, InputError, type OpenGame } from '@kyfan/game';
import { readDocument } from '../document/document';
import { matrixGame } from '../finite/finite-game';
import { nfgGame } from '../finite/nfg';
import { buildGame } from './build';
import { Fault, reportingFaults } from '../document/fault';
import { Files, type FileOptions } from './files';
import { GAME_FORMAT, specSchema } from './schema';
import type { GameSpec } from './spec';
import { checkFormat, validate } from '../document/validate';
import { checkTableOptions } from '../tables/table-options';
import { quoted } from '../text/excerpt';

export interface ReadOptions extends FileOptions {
  /** Values that replace those of the game's own parameters. */
  parameters?: Record<string, number>;
}

const MATRIX_ENDINGS = ['.csv', '.tsv', '.tab', '.txt', '.dat', '.m', '.mat', '.xlsx', '.xlsm'];

let schema: ReturnType<typeof specSchema> | undefined;

/** Whether the file is a matrix or a Gambit .nfg file, by the ending of its name. */
export function isFiniteGame(path: string): boolean {
  return ['.nfg', ...MATRIX_ENDINGS].includes(extname(path).toLowerCase());
}

/** Reads a YAML or JSON game file, a CSV matrix or a Gambit .nfg file. Every player must have a cost. */
export function readGame(path: string, options: ReadOptions = {}): Game {
  return withAllCosts(readOpenGame(path, options), path);
}

/** Builds a game from an object. The CSV files that it names are looked for in `folder`. */
export function gameFromSpec(spec: GameSpec, options: ReadOptions & { folder?: string } = {}): Game {
  return withAllCosts(openGameFromSpec(spec, options));
}

export function readOpenGame(path: string, options: ReadOptions = {}): OpenGame {
  if (!isFiniteGame(path))
    return readDocument(path, options, (data) => build(data, parse(path).name, dirname(path), options));
  const [name] = Object.keys(options.parameters ?? {});
  if (name !== undefined) throw new InputError(`a matrix or .nfg game has no parameter "${name}"`, { file: path });
  return { ...(extname(path).toLowerCase() === '.nfg' ? nfgGame : matrixGame)(path, options), names: [] };
}

export function openGameFromSpec(spec: GameSpec, options: ReadOptions & { folder?: string } = {}): OpenGame {
  return reportingFaults(() => build(spec, 'game', options.folder ?? '.', options));
}

function withAllCosts(game: OpenGame, file?: string): Game {
  const player = game.public.players[game.costs.indexOf(undefined)];
  if (!player) return { public: game.public, costs: game.costs as Game['costs'] };
  const remedy = 'Split the game and let its owner bring one, or give it a "cost" here as a stand-in';
  throw new InputError(`the seat of ${quoted(player.name)} is open, and has no cost. ${remedy}`, { file });
}

function build(data: unknown, untitled: string, folder: string, options: ReadOptions): OpenGame {
  const game = buildGame(validSpec(data, options), untitled, new Files(folder, options), options.parameters ?? {});
  return { public: game.public, costs: game.costs, names: game.names };
}

export function validSpec(data: unknown, options: ReadOptions): GameSpec {
  checkTableOptions(options);
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    const found = data === null ? 'this is empty' : 'this is not a game';
    throw new Fault(`${found}: a game is a map with the key "players", or a .csv or .nfg file`, []);
  }
  if ('fingerprint' in data) {
    const command = 'secret' in data ? 'player' : 'coordinator';
    throw new Fault(`this is one part of a split game: give it to "kyfan ${command}"`, []);
  }
  checkFormat(data, GAME_FORMAT);
  validate((schema ??= specSchema(false)), data);
  return data as GameSpec;
}
