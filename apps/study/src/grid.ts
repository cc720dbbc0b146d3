import { InputError, type Setting } from '@kyfan/game';
import { METHOD_NAMES, SETTINGS, type MethodName } from '@kyfan/methods';
import { NETWORK_SETTINGS } from '@kyfan/network';

/** Undefined leaves the choice to the solver or to the game file. */
export type Value = string | number | undefined;

/** The values to try for each name, as numbers or as they were typed. */
export type Lists = Record<string, (string | number)[]>;

export interface Axis {
  kind: 'setting' | 'network' | 'parameter';
  name: string;
  values: Value[];
  /** The only method that has this setting. Any other runs once, without it. */
  method?: string;
}

/** One value for each axis. */
export type Point = Value[];

const MAX_POINTS = 10_000;

/** A study compares, so it tries every method; and it gives up on a slow one sooner than a solve does. */
const DEFAULTS: Lists = { method: ['all'], maxRounds: [20_000] };

const METHOD_OF: Partial<Record<string, MethodName>> = {
  quorum: 'asynchronous',
  maxDelay: 'asynchronous',
  graph: 'consensus',
};

/** `1..5` stands for five seeds. */
function seedsOf(given: string | number): (string | number)[] {
  const [, first, last] = /^\s*(-?\d+)\.\.(-?\d+)\s*$/.exec(String(given))?.map(Number) ?? [];
  if (first === undefined) return [given];
  if (last >= first && last - first < MAX_POINTS) return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  throw new InputError(`seed cannot be "${given}": a range must rise, and hold at most ${MAX_POINTS} seeds`);
}

export function isSeed({ kind, name }: Pick<Axis, 'kind' | 'name'>): boolean {
  return kind === 'network' && name === 'seed';
}

function valueOf(name: string, given: string | number, type: Setting['type']): Value {
  const text = String(given).trim();
  if (text === 'auto') return undefined;
  if (typeof type !== 'string') {
    if (type.includes(text)) return text;
    throw new InputError(`${name} cannot be "${text}": it must be all, or among ${type.join(', ')}`);
  }
  if (type === 'text') return text;
  if (text && Number.isFinite(Number(text))) return Number(text);
  throw new InputError(`${name} cannot be "${text}": it must be a number, or auto`);
}

function axisOf(kind: Axis['kind'], name: string, list: Lists[string], type: Setting['type']): Axis {
  if (!list.length) throw new InputError(`${name} needs at least one value`);
  const spelled = (isSeed({ kind, name }) ? list.flatMap(seedsOf) : list).flatMap<string | number>((given) =>
    given === 'all' && typeof type !== 'string' ? type : [given],
  );
  const values = [...new Set(spelled.map((given) => valueOf(name, given, type)))];
  return { kind, name, values, method: kind === 'setting' ? METHOD_OF[name] : undefined };
}

/** Settings, then network conditions, then parameters. A value that breaks a condition is left for its run to refuse. */
export function axesOf(vary: Lists, parameters: Lists, ownMethods: string[] = []): Axis[] {
  const lists = { ...DEFAULTS, ...vary };
  const from = (kind: Axis['kind'], table: Record<string, Pick<Setting, 'type'>>): Axis[] =>
    Object.entries(table).flatMap(([name, { type }]) => (lists[name] ? [axisOf(kind, name, lists[name], type)] : []));
  const axes = [
    ...from('setting', { ...SETTINGS, method: { type: [...METHOD_NAMES, ...ownMethods] } }),
    ...from('network', NETWORK_SETTINGS),
    ...Object.entries(parameters).map(([name, list]) => axisOf('parameter', name, list, 'number')),
  ];
  for (const { name, method } of axes) {
    if (method && !axes[0].values.includes(method))
      throw new InputError(`${name} is for the method ${method}, which is not among the methods of this study`);
  }
  const sizeFor = (method: Value): number =>
    axes.slice(1).reduce((product, axis) => product * (applies(axis, [method]) ? axis.values.length : 1), 1);
  const size = axes[0].values.reduce<number>((sum, method) => sum + sizeFor(method), 0);
  if (size > MAX_POINTS) throw new InputError(`the grid has ${size} points, and the limit is ${MAX_POINTS}`);
  return axes;
}

/** Whether a point's method has an axis's setting. */
export function applies({ method }: Axis, point: Point): boolean {
  return method === undefined || method === point[0];
}

/** Every combination. The first axis varies fastest, so that runs which differ only in method stand together. */
export function pointsOf(axes: Axis[]): Point[] {
  const extended = (points: Point[], axis: Axis): Point[] =>
    axis.values.flatMap((value, v) =>
      points.flatMap((point) => (applies(axis, point) ? [[...point, value]] : v ? [] : [[...point, undefined]])),
    );
  return axes.reduce(extended, [[]]);
}

/** What a point gives for the axes of one kind, by name. */
export function chosen<T>(axes: Axis[], point: Point, kind: Axis['kind']): T {
  const given = axes.flatMap((axis, k) =>
    axis.kind === kind && point[k] !== undefined ? [[axis.name, point[k]]] : [],
  );
  return Object.fromEntries(given);
}

/** The positions of the axes that tell runs apart, and of the method always. */
export function telling(axes: Axis[]): number[] {
  return axes.flatMap(({ values }, k) => (k === 0 || values.length > 1 ? [k] : []));
}

const SYMBOLS: Record<string, string> = { rho: 'ρ', gamma: 'γ' };
const UNITS: Record<string, string> = {
  latency: ' ms',
  jitter: ' ms',
  straggler: ' ms',
  downtime: ' ms',
  bandwidth: ' Mbit/s',
  timeLimit: ' s',
};

/** A point's values on some axes, as in "algorithm1, ρ = 0.1, latency = 20 ms". */
export function describe(axes: Axis[], point: Point, positions: number[]): string {
  const words = positions
    .filter((k) => applies(axes[k], point))
    .map((k) => {
      const [{ kind, name }, value] = [axes[k], point[k]];
      if (kind === 'parameter') return `${name} = ${value ?? 'auto'}`;
      if (name === 'method') return value ?? METHOD_NAMES[0];
      return `${SYMBOLS[name] ?? name} = ${value === undefined ? 'auto' : value + (UNITS[name] ?? '')}`;
    });
  return words.join(', ');
}
