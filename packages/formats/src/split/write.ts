import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { fingerprint, type Game, hashSecret, type OpenGame, type PublicGame } from '@kyfan/game';
import { type ScalarTag, stringify } from 'yaml';
import { Encoder } from './encode';
import type { CoordinatorFileData, PlayerFileData } from './schema';
import { COORDINATOR, writeTogether } from './write-together';

const PLAYER_NOTE = `# Keep this file private: it holds one player's cost, and the secret that takes its seat.
# A formula's slots are the player's variables, then what it reads, then its parameters.
`;
const COORDINATOR_NOTE = `# The public half of a game: no cost and no secret. To change it, split the game again.
`;

/** Above this many players, constraints and sums, the coordinator's file keeps to JSON, which is read much faster. */
const MANY_ITEMS = 1000;

type SplitGame = OpenGame | (Game & { names?: undefined });

/** It covers the named aggregates too, since an edit to them would change the results. */
export function splitFingerprint(game: PublicGame, id: string): string {
  return fingerprint(game, game.named ? [id, game.named] : id);
}

/**
 * Writes coordinator.yaml and players/NAME.yaml for their owner alone, and returns their paths. It writes all of them or
 * none, and replaces nothing. `onProgress` is told how many players' files are done.
 */
export function writeSplit(
  game: SplitGame,
  folder: string,
  onProgress?: (done: number) => void,
): { coordinator: string; players: string[] } {
  const { encoder, id, print, secrets, files, playerText } = seatFiles(game);
  writeTogether(folder, (write) => {
    files.forEach((file, index) => {
      write(file, playerText(index));
      onProgress?.(index + 1);
    });
    write(COORDINATOR, coordinatorText(encoder.file(() => coordinatorData(game.public, encoder, print, id, secrets))));
  });
  return { coordinator: join(folder, COORDINATOR), players: files.map((file) => join(folder, file)) };
}

/** Writes the files of these players alone, for a coordinator that keeps the game and the secrets' hashes in memory. */
export function writeSeats(
  game: SplitGame,
  seats: number[],
  folder: string,
): { fingerprint: string; secretHashes: string[]; paths: string[] } {
  const { print, secrets, files, playerText } = seatFiles(game);
  writeTogether(folder, (write) => seats.forEach((index) => write(files[index], playerText(index))));
  return {
    fingerprint: print,
    secretHashes: secrets.map(hashSecret),
    paths: seats.map((index) => join(folder, files[index])),
  };
}

interface SeatFiles {
  encoder: Encoder;
  id: string;
  print: string;
  secrets: string[];
  files: string[];
  playerText(index: number): string;
}

/** New secrets for all players, with the names and the texts of their files. */
function seatFiles(game: SplitGame): SeatFiles {
  const { players } = game.public;
  const encoder = new Encoder(game.public);
  const randomHex = (): string => randomBytes(32).toString('hex');
  const id = randomHex();
  const print = splitFingerprint(game.public, id);
  const secrets = players.map(randomHex);
  const files = fileNames(players.map((player) => player.name)).map((file) => join('players', file));
  const playerData = (index: number): Omit<PlayerFileData, 'format'> => {
    const [player, cost, names] = [players[index], game.costs[index], game.names?.[index]];
    const { name, ...rest } = encoder.player(player);
    return {
      name,
      index,
      fingerprint: print,
      secret: secrets[index],
      cost: cost && encoder.cost(cost, player),
      ...rest,
      open: names && encoder.open(names, player),
    };
  };
  const playerText = (index: number): string => PLAYER_NOTE + yamlText(encoder.file(() => playerData(index)));
  return { encoder, id, print, secrets, files, playerText };
}

function coordinatorData(
  game: PublicGame,
  encoder: Encoder,
  print: string,
  id: string,
  secrets: string[],
): Omit<CoordinatorFileData, 'format'> {
  return {
    name: game.name,
    fingerprint: print,
    id,
    players: game.players.map((player, k) => ({ ...encoder.player(player), secretHash: hashSecret(secrets[k]) })),
    aggregates: game.aggregates.map(({ name, sum }) => ({ name, ...encoder.sum(sum) })),
    shared: encoder.constraints(game.shared),
    sharedIndices: game.sharedIndices?.map(({ name, indices }) => ({ name, indices: encoder.indices(indices) })),
    named: game.named && encoder.named(game.named),
  };
}

function coordinatorText(data: CoordinatorFileData): string {
  const { players, aggregates, shared, named } = data;
  const lists = [
    players,
    aggregates,
    shared,
    ...players.map((player) => player.constraints),
    ...(named?.list ?? []).map(({ entries }) => entries),
  ];
  if (lists.reduce((items, list) => items + (list?.length ?? 0), 0) <= MANY_ITEMS)
    return COORDINATOR_NOTE + yamlText(data);
  const json = JSON.stringify(data, null, 1).replace(/(": -?\d)(e[-+]\d+,?)$/gm, '$1.0$2');
  return `${json.replace(/\n {3,}|\n {2}(?=\})/g, ' ')}\n`;
}

/** YAML 1.1 takes `1e-7` for text, and `1.0e-7` for a number. */
const EXPONENT: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => typeof value === 'number' && /^-?\de/.test(String(value)),
  test: /^-?\d\.0e[-+]\d+$/,
  resolve: (text) => Number(text),
  stringify: ({ value }) => String(value).replace('e', '.0e'),
};

function yamlText(data: PlayerFileData | CoordinatorFileData): string {
  // As YAML 1.1 it quotes more, such as `no`, and so reads the same in parsers of either version.
  const options = { lineWidth: 0, aliasDuplicateObjects: false, blockQuote: false, compat: 'yaml-1.1' };
  return stringify(data, { ...options, customTags: (tags) => [EXPONENT, ...tags] });
}

/** Names that are safe in a shell and on any disk, and that stay distinct where case and accents are ignored. */
function fileNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, index) => {
    const plain = [...name.replace(/[^\p{L}\p{M}\p{N}_-]+|^-/gu, '_')].slice(0, 48).join('');
    const stem = /^(?:con|prn|aux|nul|com\d|lpt\d|)$/i.test(plain) ? `_${plain}` : plain;
    const key = stem.normalize('NFKD').toUpperCase().toLowerCase();
    const isFirst = !taken.has(key);
    taken.add(key);
    return isFirst ? `${stem}.yaml` : `${stem}.${index + 1}.yaml`;
  });
}
