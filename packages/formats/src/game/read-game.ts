import { dirname, extname, parse } from 'node:path';
import { type Game, InputError } from '@kyfan/game';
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

export interface ReadOptions extends FileOptions {
  /** Values that replace those of the game's own parameters. */
  parameters?: Record<string, number>;
}

const MATRIX_ENDINGS = ['.csv', '.tsv', '.tab', '.txt', '.dat', '.m', '.mat', '.xlsx', '.xlsm'];

let schema: ReturnType<typeof specSchema> | undefined;

/** Reads a YAML or JSON game file, a CSV matrix or a Gambit .nfg file, by the ending of its name. */
export function readGame(path: string, options: ReadOptions = {}): Game {
  const ending = extname(path).toLowerCase();
  if (ending === '.nfg' || MATRIX_ENDINGS.includes(ending)) {
    const [name] = Object.keys(options.parameters ?? {});
    if (name !== undefined) throw new InputError(`a matrix or .nfg game has no parameter "${name}"`, { file: path });
    return (ending === '.nfg' ? nfgGame : matrixGame)(path, options);
  }
  return readDocument(path, options, (data) => build(data, parse(path).name, dirname(path), options));
}

/** Builds a game from an object. The CSV files that it names are looked for in `folder`. */
export function gameFromSpec(spec: GameSpec, options: ReadOptions & { folder?: string } = {}): Game {
  return reportingFaults(() => build(spec, 'game', options.folder ?? '.', options));
}

function build(data: unknown, untitled: string, folder: string, options: ReadOptions): Game {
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
  return buildGame(data as GameSpec, untitled, new Files(folder, options), options.parameters ?? {});
}
