import { FIGURES, POINTS, type Figure, type Frame, type PointName, type Sketch } from './records';

const SPREAD = ['min', 'q1', 'median', 'q3', 'max'];

/** These stay as they are in a row. */
const NESTED = ['series', 'consensus'] as const;
const STALENESS = ['late', 'mean', 'most'] as const;

type VectorName = PointName | 'price' | 'excess' | 'spread';

/** A frame as one flat row, with a column `vector.label` for each entry of its vectors, and back. */
export class Columns {
  private readonly vectors: { vector: VectorName; names: string[]; keys: string[] }[];

  constructor({ coordinates, constraints, priced }: Sketch) {
    const columns = (vector: VectorName, labels: string[]): Columns['vectors'][number] => {
      const names = labels.map((label) => `${vector}.${label}`);
      return { vector, names, keys: names.map((name) => `,${JSON.stringify(name)}:`) };
    };
    const labels = (items: { label: string }[]): string[] => items.map(({ label }) => label);
    this.vectors = [
      ...POINTS.map((point) => columns(point, labels(coordinates))),
      columns('price', labels(constraints.slice(0, priced))),
      columns('excess', labels(constraints)),
      columns('spread', SPREAD),
    ];
  }

  json(frame: Frame): string {
    const number = (value: Figure): string => (Number.isFinite(value) ? String(value) : 'null');
    let text = `{"type":"iteration","iteration":${frame.iteration},"move":"${frame.move}"`;
    for (const figure of FIGURES) text += `,"${figure}":${number(frame[figure])}`;
    for (const { vector, keys } of this.vectors)
      frame[vector]?.forEach((value, k) => (text += keys[k] + number(value)));
    if (frame.staleness) for (const name of STALENESS) text += `,"staleness.${name}":${number(frame.staleness[name])}`;
    for (const name of NESTED) if (frame[name]) text += `,"${name}":${JSON.stringify(frame[name])}`;
    return `${text}}`;
  }

  frame(row: Record<string, unknown>): Frame {
    const figure = (name: string): Figure => (typeof row[name] === 'number' ? row[name] : null);
    const frame = { type: 'iteration', iteration: row.iteration, move: row.move } as Frame;
    for (const name of FIGURES) frame[name] = figure(name);
    for (const { vector, names } of this.vectors) if (Object.hasOwn(row, names[0])) frame[vector] = names.map(figure);
    for (const name of NESTED) if (row[name]) Object.assign(frame, { [name]: row[name] });
    if ('staleness.late' in row) {
      const [late, mean, most] = STALENESS.map((name) => figure(`staleness.${name}`) ?? NaN);
      frame.staleness = { late, mean, most };
    }
    return frame;
  }
}
