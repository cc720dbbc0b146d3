import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { InputError, RunBroken, fileFault, newerFormat, writeDraft } from '@kyfan/game';
import type { Players, Traffic } from '@kyfan/game';
import type { RunState, Settings } from '@kyfan/methods';
import { tickLength } from '@kyfan/protocol';

export interface Checkpoint {
  fingerprint: string;
  settings: Settings;
  traffic: Traffic;
  state: RunState;
}

/** A file is the line "kyfan-checkpoint VERSION SHA-256", then the checkpoint as V8 serializes it, which keeps every bit. */
const MAGIC = 'kyfan-checkpoint';
const VERSION = 1;
const DEFAULT_EVERY = 30;

function checksum(body: Buffer): string {
  return createHash('sha256').update(body).digest('hex');
}

/** Refuses a file that is damaged, newer or from another game. It never changes the file. */
export function readCheckpoint(file: string, fingerprint: string): Checkpoint {
  const refusal = (reason: string): InputError => new InputError(reason, { file });
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw refusal(`cannot read the checkpoint: ${fileFault(error)}`);
  }
  const end = bytes.subarray(0, 256).indexOf('\n');
  const [magic, version, sum] = bytes.toString('latin1', 0, Math.max(end, 0)).split(' ');
  if (magic !== MAGIC) throw refusal('this is not a kyfan checkpoint, or it is damaged');
  if (Number(version) > VERSION) throw refusal(newerFormat('checkpoint', Number(version), VERSION));
  const body = bytes.subarray(end + 1);
  if (version !== String(VERSION) || sum !== checksum(body)) throw refusal('the checkpoint is damaged');
  let checkpoint: Checkpoint;
  try {
    checkpoint = deserialize(body);
  } catch {
    throw refusal('the checkpoint was written by a newer Node.js than this one');
  }
  if (checkpoint.fingerprint !== fingerprint) {
    throw refusal('the checkpoint is from another game, or from another split of it');
  }
  return checkpoint;
}

/** The file holds either the old checkpoint or the new one, whenever the process or the machine stops. */
export function writeCheckpoint(file: string, checkpoint: Checkpoint): void {
  const body = serialize(checkpoint);
  const draft = `${file}.partial`;
  try {
    rmSync(draft, { force: true });
    writeDraft(draft, [`${MAGIC} ${VERSION} ${checksum(body)}\n`, body], 0o600, file);
  } catch (error) {
    throw new RunBroken(`cannot write the checkpoint ${file}: ${fileFault(error)}. Any earlier one there is kept.`);
  }
}

export interface KeeperOptions extends Pick<Checkpoint, 'fingerprint' | 'settings'> {
  players: Pick<Players, 'traffic'>;
  /** Seconds between checkpoints. */
  every?: number;
  /** A periodic checkpoint failed. The run goes on, and the next one is tried in its turn. */
  onFailure(error: RunBroken): void;
}

export interface CheckpointKeeper {
  /** For `RunOptions.onState`. Writes the first checkpoint, so that a bad path shows at once, and starts the clock. */
  watch(state: () => RunState): void;
  /** Writes the last checkpoint, if the run ever began. Throws `RunBroken` if it cannot. */
  close(): void;
}

export function keepCheckpoints(file: string, options: KeeperOptions): CheckpointKeeper {
  const { fingerprint, settings, players, every = DEFAULT_EVERY, onFailure } = options;
  if (!(every > 0)) throw new InputError(`checkpoints cannot be ${every} seconds apart: the time must be positive`);
  let save: (() => void) | undefined;
  let timer: NodeJS.Timeout | undefined;
  const attempt = (): void => {
    try {
      save?.();
    } catch (error) {
      if (!(error instanceof RunBroken)) throw error;
      onFailure(error);
    }
    // The wait begins after the write, so that a slow disk cannot starve the run.
    timer = setTimeout(attempt, tickLength(every, 1)).unref();
  };
  return {
    watch(state) {
      save = () => writeCheckpoint(file, { fingerprint, settings, traffic: players.traffic(), state: state() });
      attempt();
    },
    close() {
      clearTimeout(timer);
      save?.();
    },
  };
}
