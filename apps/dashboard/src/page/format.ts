import type { Figure } from '@kyfan/trace';

const NONE = '–';

export function figure(value: Figure | undefined, digits = 5): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return NONE;
  const plain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  const text = plain ? String(Number(value.toPrecision(digits))) : value.toExponential(Math.min(digits - 1, 3));
  return text.replace(/\.0+e/, 'e').replace('e+', 'e').replaceAll('-', '−');
}

const GROUPED = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

export function count(value: Figure | undefined): string {
  return typeof value === 'number' ? GROUPED.format(value) : NONE;
}

export function bytes(value: Figure | undefined): string {
  if (typeof value !== 'number') return NONE;
  const power = Math.max(0, Math.min(4, Math.floor(Math.log10(value) / 3)));
  return `${figure(value / 1000 ** power, 3)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function duration(seconds: Figure | undefined): string {
  if (typeof seconds !== 'number') return NONE;
  if (seconds < 1) return `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms`;
  return seconds < 600 ? `${seconds.toFixed(1)} s` : `${count(seconds / 60)} min`;
}

/** A mark on an axis, with just the digits that tell it from the marks a `step` away. */
export function tick(value: number, step: number): string {
  if (Math.abs(value) < step / 2) return '0';
  const digits = Math.floor(Math.log10(Math.abs(value)) + 1e-9) - Math.floor(Math.log10(step) + 1e-9);
  const plain = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6;
  const text = plain
    ? value.toFixed(Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9))))
    : value.toExponential(Math.min(15, Math.max(0, digits)));
  return text.replace('e+', 'e').replaceAll('-', '−');
}

/** The players of one process. */
export function party({ name, players }: { name: string; players: number }): string {
  return players > 1 ? `${name} + ${count(players - 1)}` : name;
}

const LONGEST_NAME = 12;

/** A name that is short enough to stand in a picture. */
export function clipped(name: string): string {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : name;
}
