import { didYouMean } from '@kyfan/formula';
import { newerFormat } from '@kyfan/game';
import * as z from 'zod/mini';
import { quoted } from '../text/excerpt';
import { Fault, type Path } from './fault';

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  object: 'a map of keys and values',
  map: 'a map of names and values',
  array: 'a list',
  string: 'text',
};

/** Throws the first fault in `data`. An unknown key comes first, since it is often why another is missing. */
export function validate(schema: z.ZodMiniType, data: unknown): void {
  const { error } = z.safeParse(schema, data, { reportInput: true });
  if (error) throw faultOf(error.issues, []);
}

/** Comes before `validate`: a newer file may well have keys that this version does not know. */
export function checkFormat(data: unknown, current: number): void {
  const format = (data as { format?: unknown } | null)?.format ?? current;
  const version = typeof format === 'string' || typeof format === 'number' ? Number(format) : NaN;
  if (Number.isInteger(version) && version >= 1 && version <= current) return;
  throw new Fault(
    version > current
      ? newerFormat('file', version, current)
      : `format must be ${current > 1 ? 'from 1 to ' : ''}${current}`,
    ['format'],
  );
}

function faultOf(issues: Issue[], base: Path): Fault {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...base, ...(issue.path as Path)];
  if (issue.code === 'unrecognized_keys') return new Fault(issue.message, [...path, issue.keys[0]], 'key');
  if (issue.code === 'invalid_union') {
    // The option that the author meant is the one that has the value's type.
    const meant = issue.errors.find((option) =>
      option.some((it) => it.path.length > 0 || it.code === 'unrecognized_keys'),
    );
    if (meant) return faultOf(meant, path);
  }
  const key = path.findLast((part) => typeof part === 'string');
  const subject =
    key === undefined ? 'the whole' : typeof path.at(-1) === 'number' ? `each entry of ${quoted(key)}` : quoted(key);
  if (issue.input === undefined && key !== undefined) return new Fault(`${subject} is missing`, path);
  const wanted = issue.code === 'invalid_type' ? (KINDS[issue.expected] ?? issue.expected) : issue.message;
  const hint =
    issue.code === 'invalid_value' && typeof issue.input === 'string'
      ? didYouMean(issue.input, issue.values.map(String))
      : '';
  return new Fault(`${subject} must be ${wanted}, not ${shown(issue.input)}${hint}`, path);
}

function shown(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a map';
  return typeof value === 'function' ? 'a function' : String(value);
}
