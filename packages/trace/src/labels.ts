import { labelsAt, type Indices } from '@kyfan/game';

const MOST_CHARACTERS = 60;

export function shortened(name: string): string {
  return name.length > MOST_CHARACTERS ? `${[...name.slice(0, MOST_CHARACTERS)].slice(0, -1).join('')}…` : name;
}

/** The name of one entry of a vector: by its indices or its label, or else by its position counted from 1. */
export function entryLabel(name: string, k: number | undefined, indices?: Indices, labels?: string[]): string {
  if (k === undefined) return shortened(name);
  return `${shortened(name)}[${shortened(indices ? labelsAt(indices, k) : labels?.[k] || String(k + 1))}]`;
}
