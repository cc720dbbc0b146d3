import { parseNumber, TABLE_OPTIONS } from '@kyfan/formats';
import { SETTINGS } from '@kyfan/methods';
import { NETWORK_SETTINGS } from '@kyfan/network';
import { InvalidArgumentError, Option } from 'commander';
import { isMethodFile } from './method-file';

/** A row of one of the settings tables. */
interface Row {
  meaning: string;
  type: readonly string[] | 'number' | 'schedule' | 'text';
  default?: string | number;
  /** The path of a method's code will do too. */
  orFile?: boolean;
}

const SETTING_ROWS: Record<string, Row> = { ...SETTINGS, method: { ...SETTINGS.method, orFile: true } };

/** The options that no table lists. */
const OTHER_OPTIONS = ['processes', 'restarts', 'grace', 'silence', 'wait', 'pace', 'jobs'];

export interface Address {
  host: string;
  port: number;
}

export function number(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new InvalidArgumentError('It must be a number, such as 0.5 or 1e-6.');
  return value;
}

function schedule(text: string): number | number[] {
  return text.includes(',') ? text.split(',').map(number) : number(text);
}

/** HOST:PORT, with an IPv6 host in brackets. A port alone is on loopback. */
export function address(text: string): Address {
  const [, bracketed, host, port] = /^(?:\[([^\]]+)\]:|([^:/\s]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (!(Number(port) <= 65_535)) throw new InvalidArgumentError('It must be HOST:PORT, such as 0.0.0.0:7400.');
  return { host: bracketed ?? host ?? '127.0.0.1', port: Number(port) };
}

/** Commander would take the next flag for a forgotten value, and `--checkpoint --resume` would start afresh. */
function word(text: string): string {
  if (text === '') throw new InvalidArgumentError('It is empty.');
  if (text.startsWith('--')) throw new InvalidArgumentError('That is a flag: give a value before it.');
  return text;
}

export function flag<T>(usage: string, meaning: string, parse?: (text: string, previous: T) => T): Option {
  const option = new Option(usage, meaning);
  if (parse) return option.argParser(parse);
  return option.required ? option.argParser(word) : option;
}

export function inGroup(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

/** `--set NAME=VALUE`, which may be repeated. */
export function setFlag<T>(usage: string, meaning: string, parse: (text: string) => T): Option {
  return flag(usage, meaning, (text, previous: Record<string, T> | undefined) => {
    const [, name, value] = /^(.+)=(.*)$/.exec(text) ?? [];
    if (name === undefined) throw new InvalidArgumentError('It must be NAME=VALUE.');
    return Object.fromEntries([...Object.entries(previous ?? {}), [name.trim(), parse(value)]]);
  });
}

export const dashed = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const choicesOf = ({ type, orFile }: Row): string =>
  [type, orFile ? 'or a .mjs file of your own' : []].flat().join(', ');
const explained = (row: Row): string =>
  typeof row.type === 'string' ? row.meaning : `${row.meaning}: ${choicesOf(row)}`;

/** The defaults are only shown. They are filled in later, when it is known whether a checkpoint has its own. */
function flagsOf(table: Record<string, Row>): Option[] {
  return Object.entries(table).map(([name, row]) => {
    const meaning = explained(row) + (row.default === undefined ? '' : ` (default: ${row.default})`);
    if (row.type === 'number') return flag(`${dashed(name)} <number>`, meaning, number);
    if (row.type === 'schedule') return flag(`${dashed(name)} <numbers>`, meaning, schedule);
    const words = row.type;
    return flag(`${dashed(name)} <name>`, meaning, (text) => {
      if (words === 'text' || words.includes(text) || (row.orFile && isMethodFile(text))) return text;
      throw new InvalidArgumentError(`It must be one of ${choicesOf(row)}.`);
    });
  });
}

export const list = (text: string, previous: string[] = []): string[] => [...previous, ...text.split(',')];

export const settingFlags = (): Option[] => inGroup('Method:', flagsOf(SETTING_ROWS));
export const networkFlags = (): Option[] => inGroup('Imposed network conditions:', flagsOf(NETWORK_SETTINGS));
export const tableFlags = (): Option[] => inGroup('Reading tables:', flagsOf(TABLE_OPTIONS));

/** For a study: every setting and condition, each taking a list. */
export function gridFlags(): Option[] {
  const rows = Object.entries<Row>({ ...SETTING_ROWS, ...NETWORK_SETTINGS });
  const options = rows.map(([name, row]) => flag(`${dashed(name)} <list>`, explained(row), list));
  return inGroup(
    'The grid (values between commas; "all" is every word, "auto" the default, --seed 1..5 five seeds):',
    options,
  );
}

/** The flags that were given, out of those that a table names. */
export function givenOf<Flags extends object, Name extends keyof Flags>(
  flags: Flags,
  table: Record<Name, unknown>,
): Pick<Flags, Name> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(table, name))) as Pick<Flags, Name>;
}

/** The packages refuse a value under its name in the library, as in "maxRounds cannot be 0". Here it is a flag. */
export function inFlagTerms(refusal: string): string {
  const names = [...Object.keys({ ...SETTINGS, ...NETWORK_SETTINGS, ...TABLE_OPTIONS }), ...OTHER_OPTIONS];
  return refusal.replace(new RegExp(`(?<=^|^Runs? [\\d, ]+: )(${names.join('|')})(?= cannot | is for )`), dashed);
}
