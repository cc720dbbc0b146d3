import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { readCheckpoint, type Checkpoint } from '@kyfan/coordinator';
import { InputError } from '@kyfan/game';
import { hasUsableMemory, isBuiltIn, methodName, resolveSettings, SETTINGS } from '@kyfan/methods';
import type { GivenSettings, RunOptions, Settings } from '@kyfan/methods';

export interface CheckpointPlan {
  checkpoint?: string;
  /** Seconds between checkpoints. */
  checkpointEvery?: number;
  resume?: boolean;
  onWarning?(message: string): void;
}

/** These only say when to stop, so a method's saved state does not depend on them. */
const LIMITS: (keyof Settings)[] = ['tol', 'maxRounds', 'timeLimit'];

/** The checkpoint to go on from, if the plan asks for that, under the plan's new limits. */
export function earlierRun(
  plan: CheckpointPlan & GivenSettings & Pick<RunOptions, 'start'>,
  fingerprint: string,
  dimension: number,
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

  const saved = readCheckpoint(file, fingerprint, dimension);
  const given = (Object.keys(SETTINGS) as (keyof Settings)[]).filter((name) => plan[name] !== undefined);
  const named = { ...plan, method: plan.method && methodName(plan.method) };
  const changed = given.find((name) => !LIMITS.includes(name) && String(named[name]) !== String(saved.settings[name]));
  if (changed) {
    const was = saved.settings[changed] ?? 'not given';
    throw new InputError(`${changed} cannot change when a run is resumed, and here it was ${was}`, { file });
  }
  // A checkpoint names its method, and never says where code is to be loaded from.
  if (!plan.method && !isBuiltIn(saved.settings.method)) {
    const reason = `this run used the method ${saved.settings.method}, which is not built in: give its file with --method`;
    throw new InputError(reason, { file });
  }
  if (!hasUsableMemory(saved.state)) {
    plan.onWarning?.(
      `${file} was written by another release of kyfan or Node.js. The run goes on from its strategies and prices, ` +
        'and the method learns the rest again.',
    );
  }
  const limits = Object.fromEntries(given.map((name) => [name, plan[name]]));
  return { ...saved, settings: resolveSettings({ ...saved.settings, ...limits }) };
}
