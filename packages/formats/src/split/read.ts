import { statSync } from 'node:fs';
import { InputError, type PublicGame, type Seat } from '@kyfan/game';
import { readDocument } from '../document/document';
import { Fault } from '../document/fault';
import { checkFormat, validate } from '../document/validate';
import type { FileOptions } from '../game/files';
import { type OwnCost, seatWith } from '../open/own-cost';
import { decodeCost, decodeIndices, decodeNamed, decodeOpen, decodePlayer } from './decode';
import { decodeConstraints, decodeSum } from './decode-functions';
import { wholeNumber } from './decode-numbers';
import { type CoordinatorFileData, type PlayerFileData, SPLIT_FORMAT, splitSchemas } from './schema';
import { splitFingerprint } from './write';

export interface CoordinatorFile {
  game: PublicGame;
  fingerprint: string;
  /** For each player, the SHA-256 of its secret's text, in hex. */
  secretHashes: string[];
}

export interface PlayerFile {
  seat: Seat;
  fingerprint: string;
  secret: string;
}

let schemas: ReturnType<typeof splitSchemas> | undefined;

function check(data: unknown, wanted: 'player' | 'coordinator'): void {
  const has = (key: string): boolean => typeof data === 'object' && data !== null && key in data;
  if (!has('fingerprint') && has('players'))
    throw new Fault('this is a whole game: part it with "kyfan split" first', []);
  checkFormat(data, SPLIT_FORMAT);
  const found = has('secret') ? 'player' : has('players') ? 'coordinator' : wanted;
  if (found !== wanted) throw new Fault(`this is a ${found}'s file: give it to "kyfan ${found}"`, []);
  validate((schemas ??= splitSchemas())[wanted], data);
}

export function readCoordinatorFile(path: string): CoordinatorFile {
  return readDocument(path, { generated: true }, (unchecked) => {
    check(unchecked, 'coordinator');
    const data = unchecked as CoordinatorFileData;
    const players = data.players.map((player, k) => decodePlayer(player, ['players', k]));
    const dimension = players.reduce((total, player) => total + player.lower.length, 0);
    const aggregates = (data.aggregates ?? []).map((sum, k) => ({
      name: sum.name,
      sum: decodeSum(sum, ['aggregates', k], dimension),
    }));
    const game: PublicGame = {
      name: data.name,
      dimension,
      players,
      aggregates,
      shared: decodeConstraints(data.shared, ['shared'], dimension),
    };
    if (data.sharedIndices) {
      game.sharedIndices = data.sharedIndices.map(({ name, indices }, k) => ({
        name,
        indices: decodeIndices(indices, ['sharedIndices', k, 'indices']),
      }));
    }
    if (data.named) game.named = decodeNamed(data.named, dimension, dimension + aggregates.length);
    if (splitFingerprint(game, data.id) !== data.fingerprint) {
      throw new Fault('the file does not match its fingerprint, so it was edited or damaged; split the game again', [
        'fingerprint',
      ]);
    }
    return { game, fingerprint: data.fingerprint, secretHashes: data.players.map((player) => player.secretHash) };
  });
}

/** Refuses a file that others can read, since its secret may be known. `own` is the cost that an open seat's owner brings. */
export function readPlayerFile(path: string, own: OwnCost = {}, options: FileOptions = {}): PlayerFile {
  const { place, ...credentials } = readDocument(path, { generated: true }, (unchecked) => {
    check(unchecked, 'player');
    const data = unchecked as PlayerFileData;
    const player = decodePlayer(data, []);
    if (!data.cost && !data.open) throw new Fault('"cost" is missing', ['cost']);
    const [cost, names] = [
      data.cost && decodeCost(data.cost, ['cost'], player),
      data.open && decodeOpen(data.open, ['open'], player),
    ];
    const place = { path, index: wholeNumber(data.index, ['index']), player, cost, names };
    return { place, fingerprint: data.fingerprint, secret: data.secret };
  });
  // Windows has no such modes.
  if (process.platform !== 'win32' && (statSync(path).mode & 0o077) !== 0) {
    const argument = /^[\w./][\w./-]*$/.test(path) ? path : `-- '${path.replaceAll("'", `'\\''`)}'`;
    throw new InputError(`others can open this file, which holds a secret; run: chmod 600 ${argument}`, { file: path });
  }
  return { seat: seatWith(place, own, options), ...credentials };
}
