import { element } from './markup';

/** How a series is drawn. Colour, dashes and marker each tell series apart, so they survive grey print. */
export interface Stroke {
  colour: string;
  dashes: string;
  marker: string;
}

/** Okabe and Ito's palette for colour-blind readers, less the yellow that fades on white. */
const COLOURS = ['#000000', '#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const DASHES = ['none', '7 3', '2 2.5', '9 3 2 3', '4 3'];
/** A circle, a square, a triangle, a diamond, a triangle upside down and a star, around the origin. */
const MARKERS = [
  'M-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z',
  'M-3.2-3.2h6.4v6.4h-6.4z',
  'M0-4.4l4.2 7.4h-8.4z',
  'M0-4.6l4.2 4.6-4.2 4.6-4.2-4.6z',
  'M0 4.4l4.2-7.4h-8.4z',
  'M0-5l1.5 3 3.3.5-2.4 2.3.6 3.3-3-1.6-3 1.6.6-3.3-2.4-2.3 3.3-.5z',
];

/** The three lists have coprime lengths, so 210 series differ. */
export function strokeOf(series: number): Stroke {
  const pick = (list: string[]): string => list[series % list.length];
  return { colour: pick(COLOURS), dashes: pick(DASHES), marker: pick(MARKERS) };
}

export type Spot = [x: number, y: number];

const pair = (spot: Spot): string => spot.map((v) => Number(v.toFixed(1))).join(',');

export function line(spots: Spot[], { colour, dashes }: Stroke): string {
  return element('polyline', {
    points: spots.map(pair).join(' '),
    fill: 'none',
    stroke: colour,
    'stroke-width': 1.5,
    'stroke-linejoin': 'round',
    'stroke-dasharray': dashes,
  });
}

export function band(outline: Spot[], { colour }: Stroke): string {
  return element('polygon', { points: outline.map(pair).join(' '), fill: colour, 'fill-opacity': 0.2 });
}

export function marker(spot: Spot, { colour, marker: d }: Stroke, filled: boolean): string {
  const fill = filled ? colour : '#fff';
  return element('path', { d, transform: `translate(${pair(spot)})`, fill, stroke: colour, 'stroke-width': 1.3 });
}
