import { InputError } from './errors';

/** A setting's meaning, default and check. The library, the flags and the docs are all fed from these. */
export interface Setting<All = never> {
  meaning: string;
  /** How a flag's text is read: one of these words, a number, numbers between commas, or as it is. */
  type: readonly string[] | 'number' | 'schedule' | 'text';
  default?: string | number;
  /** Names the condition that a number breaks. A text is checked where it is used. */
  fault?(value: number, all: All): string | false;
}

function faultOf<All>(setting: Setting<All>, value: unknown, all: All): string | false {
  if (typeof setting.type !== 'string') {
    return !setting.type.includes(value as string) && `it must be one of ${setting.type.join(', ')}`;
  }
  if (setting.type === 'text') return typeof value !== 'string' && 'it must be text';
  const values: unknown[] = setting.type === 'schedule' && Array.isArray(value) && value.length ? value : [value];
  const faults = values.map((v) => (typeof v === 'number' ? setting.fault?.(v, all) : 'it must be a number'));
  return faults.find(Boolean) ?? false;
}

/** Fills in the defaults, and refuses a value with the condition that it breaks. Other keys are passed over. */
export function resolveTable<All>(table: Record<keyof All, Setting<All>>, given: Partial<All>): All {
  const settings = Object.entries(table) as [keyof All & string, Setting<All>][];
  const entries = settings.map(([name, setting]) => [name, given[name] ?? setting.default]);
  const all = Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as All;
  for (const [name, setting] of settings) {
    const fault = all[name] !== undefined && faultOf(setting, all[name], all);
    if (fault) throw new InputError(`${name} cannot be ${String(all[name])}: ${fault}`);
  }
  return all;
}
