import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { readCheckpoint, type Checkpoint } from '@kyfan/coordinator';
import { InputError } from '@kyfan/game';
import { resolveSettings, SETTINGS, type RunOptions, type Settings } from '@kyfan/methods';

export interface CheckpointPlan {
  checkpoint?: string;
  /** Seconds between checkpoints. */
  checkpointEvery?: number;
  resume?: boolean;
}

/** These only say when to stop, so a method's saved state does not depend on them. */
const LIMITS: (keyof Settings)[] = ['tol', 'maxRounds', 'timeLimit'];

/** The checkpoint to go on from, if the plan asks for that, under the plan's new limits. */
export function earlierRun(
  plan: CheckpointPlan & Partial<Settings> & Pick<RunOptions, 'start'>,
  fingerprint: string,
): Checkpoint | undefined {
  const { checkpoint: file, resume, checkpointEvery, start } = plan;
  if (file === undefined) {
    if (!resume && checkpointEvery === undefined) return undefined;
    throw new InputError(`${resume ? '--resume' : '--checkpoint-every'} needs --checkpoint FILE`);
  }
  if (!resume) {
    if (!existsSync(dirname(file))) throw new InputError('cannot write it: its folder does not exist', { file });
    if (!existsSync(file)) return undefined;
    throw new InputError('it exists already: add --resume to go on from it, or remove it to start again', { file });
  }
  if (start) throw new InputError('give --resume or --start, but not both');

  const saved = readCheckpoint(file, fingerprint);
  const given = (Object.keys(SETTINGS) as (keyof Settings)[]).filter((name) => plan[name] !== undefined);
  const changed = given.find((name) => !LIMITS.includes(name) && String(plan[name]) !== String(saved.settings[name]));
  if (changed) {
    const was = saved.settings[changed] ?? 'not given';
    throw new InputError(`${changed} cannot change when a run is resumed, and here it was ${was}`, { file });
  }
  const limits = Object.fromEntries(given.map((name) => [name, plan[name]]));
  return { ...saved, settings: resolveSettings({ ...saved.settings, ...limits }) };
}
