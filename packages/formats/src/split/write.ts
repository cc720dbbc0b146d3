import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileFault, fingerprint, type Game, hashSecret, InputError } from '@kyfan/game';
import { stringify } from 'yaml';
import { checkLimit } from '../limits';
import { Encoder } from './encode';
import { type CoordinatorFileData, type PlayerFileData, SPLIT_FORMAT } from './schema';

const PLAYER_NOTE = `# Keep this file private: it holds one player's cost, and the secret that takes its seat.
# A formula's slots are the player's variables, then what it reads, then its parameters.
`;
const COORDINATOR_NOTE = `# The public half of a game: no cost and no secret. To change it, split the game again.
`;

/** Above this many players the coordinator's file keeps to the JSON subset of YAML, which is read much faster. */
const MANY_PLAYERS = 1000;

/** Writes coordinator.yaml and players/NAME.yaml for their owner alone, and returns their paths. Replaces nothing. */
export function writeSplit(game: Game, folder: string): { coordinator: string; players: string[] } {
  const { name, players, aggregates, shared } = game.public;
  const encoder = new Encoder(game.public);
  const randomHex = (): string => randomBytes(32).toString('hex');
  const id = randomHex();
  const print = fingerprint(game.public, id);
  const secrets = players.map(randomHex);
  const paths = {
    coordinator: join(folder, 'coordinator.yaml'),
    players: fileNames(players.map((player) => player.name)).map((file) => join(folder, 'players', file)),
  };

  const playerText = (index: number): string => {
    const { name, ...rest } = encoder.player(players[index]);
    const cost = encoder.cost(game.costs[index], players[index]);
    return (
      PLAYER_NOTE +
      yamlText({ format: SPLIT_FORMAT, name, index, fingerprint: print, secret: secrets[index], cost, ...rest })
    );
  };
  const coordinatorText = (): string => {
    const data: CoordinatorFileData = {
      format: SPLIT_FORMAT,
      name,
      fingerprint: print,
      id,
      players: players.map((player, k) => ({
        ...encoder.player(player),
        secretHash: hashSecret(secrets[k]),
      })),
      aggregates: aggregates.map(({ name, sum }) => ({ name, ...encoder.sum(sum) })),
      shared: encoder.constraints(shared),
    };
    return players.length > MANY_PLAYERS
      ? `${JSON.stringify(data, null, 1).replace(/\n {3,}|\n {2}(?=\})/g, ' ')}\n`
      : COORDINATOR_NOTE + yamlText(data);
  };

  const written: string[] = [];
  const write = (file: string, text: string): void => {
    checkLimit('fileBytes', Buffer.byteLength(text), { file });
    // The file is made first, so that one which a full disk cuts short is removed too.
    writeFileSync(file, '', { flag: 'wx', mode: 0o600 });
    written.push(file);
    writeFileSync(file, text);
  };
  try {
    const seats = join(folder, 'players');
    if (existsSync(paths.coordinator) || (existsSync(seats) && readdirSync(seats).length > 0)) {
      throw new InputError(
        'it already has coordinator.yaml or files in players/; remove them, or choose another folder',
        { file: folder },
      );
    }
    mkdirSync(folder, { recursive: true });
    mkdirSync(seats, { recursive: true, mode: 0o700 });
    paths.players.forEach((file, index) => write(file, playerText(index)));
    write(paths.coordinator, coordinatorText());
  } catch (error) {
    for (const file of written) rmSync(file, { force: true });
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError(`cannot write there: ${fileFault(error)}`, { file: folder });
  }
  return paths;
}

function yamlText(data: PlayerFileData | CoordinatorFileData): string {
  // As YAML 1.1 it quotes more, such as `no`, and so reads the same in parsers of either version.
  return stringify(data, { lineWidth: 0, aliasDuplicateObjects: false, blockQuote: false, compat: 'yaml-1.1' });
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
