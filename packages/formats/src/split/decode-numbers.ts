import type { DenseBlock } from '@kyfan/game';
import { Fault, type Path } from '../document/fault';
import { literalNumber } from '../game/literal';
import { quoted } from '../text/excerpt';
import type { Numbers } from './schema';

/** Which numbers may stand in a place. */
export interface Kind {
  wanted: string;
  allows(value: number): boolean;
}

export const FINITE: Kind = { wanted: 'a finite number', allows: (value) => Number.isFinite(value) };
export const BOUND: Kind = { wanted: 'a number or inf', allows: (value) => !Number.isNaN(value) };
export const START: Kind = { wanted: 'a finite number or none', allows: (value) => Math.abs(value) !== Infinity };
export const ANY: Kind = { wanted: 'a number', allows: () => true };
export const POSITIVE: Kind = { wanted: 'a positive number', allows: (value) => value > 0 && value < Infinity };

export function whole(least = 0, most = 2 ** 31 - 1): Kind {
  return {
    wanted: `a whole number from ${least} to ${most}`,
    allows: (value) => Number.isInteger(value) && value >= least && value <= most,
  };
}

export function numbers(data: Numbers | undefined, path: Path, kind: Kind, count?: number): number[] {
  const words = String(data ?? '').match(/\S+/g) ?? [];
  if (count !== undefined && words.length !== count)
    throw new Fault(`${count} numbers belong here, not ${words.length}`, path);
  return words.map((word) => {
    const value = word === 'none' ? NaN : literalNumber(word);
    if (value === undefined || !kind.allows(value)) throw new Fault(`${quoted(word)} is not ${kind.wanted}`, path);
    return value;
  });
}

export function wholeNumber(data: Numbers, path: Path, least?: number, most?: number): number {
  return numbers(data, path, whole(least, most), 1)[0];
}

export function positions(data: Numbers | undefined, path: Path, end: number): number[] {
  const values = numbers(data, path, whole(0, end - 1));
  if (values.some((value, k) => k > 0 && value <= values[k - 1])) throw new Fault('these positions must ascend', path);
  return values;
}

export function block(rows: Numbers[], path: Path, count: number, width?: number): DenseBlock {
  if (rows.length !== count) throw new Fault(`${count} rows belong here, not ${rows.length}`, path);
  const columns = width ?? numbers(rows[0], [...path, 0], FINITE).length;
  const read = rows.map((row, i) => numbers(row, [...path, i], FINITE, columns));
  const entries = new Float64Array(count * columns);
  read.forEach((row, i) => entries.set(row, i * columns));
  return { rows: count, columns, entries };
}
