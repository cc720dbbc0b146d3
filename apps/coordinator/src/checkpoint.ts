import { readFileSync, rmSync } from 'node:fs';
import { InputError, RunBroken, fileFault, writeDraft, type Players } from '@kyfan/game';
import type { RunState } from '@kyfan/methods';
import { tickLength } from '@kyfan/protocol';
import { decodeCheckpoint, encodeCheckpoint, type Checkpoint } from './checkpoint-format';

const DEFAULT_EVERY = 30;

/** Refuses a file that is damaged, newer or from another game. It never changes the file. */
export function readCheckpoint(file: string, fingerprint: string, dimension: number): Checkpoint {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read the checkpoint: ${fileFault(error)}`, { file });
  }
  const checkpoint = decodeCheckpoint(bytes, dimension, file);
  if (checkpoint.fingerprint !== fingerprint) {
    throw new InputError('the checkpoint is from another game, or from another split of it', { file });
  }
  return checkpoint;
}

/** The file holds either the old checkpoint or the new one, whenever the process or the machine stops. */
export function writeCheckpoint(file: string, checkpoint: Checkpoint): void {
  const bytes = encodeCheckpoint(checkpoint);
  const draft = `${file}.partial`;
  try {
    rmSync(draft, { force: true });
    writeDraft(draft, [bytes], 0o600, file);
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
