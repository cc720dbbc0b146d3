import type { Frame, PointName } from '@kyfan/trace';
import type { Point } from './camera';
import { svg } from './dom';

interface Mark {
  symbol: string;
  /** In a box from −1 to 1. Each point has a shape of its own, so that colour is never needed. */
  shape: string;
  meaning: string;
}

const CIRCLE = 'M-.85 0a.85 .85 0 1 0 1.7 0a.85 .85 0 1 0 -1.7 0';

/** The points of an iteration, in the order in which the method finds them. */
const MARKS: Record<PointName, Mark> = {
  x: { symbol: 'x', shape: CIRCLE, meaning: 'The coordinator proposes a profile.' },
  prediction: {
    symbol: 'y⁺',
    shape: 'M0 -1.15L1.15 0L0 1.15L-1.15 0z',
    meaning: 'Each player predicts its best reply near x (3.1).',
  },
  stepX: {
    symbol: 'x⁺⁺',
    shape: 'M-.8 -.8h1.6v1.6h-1.6z',
    meaning: 'The coordinator steps to cut the regret L(x,\u00a0y⁺).',
  },
  stepY: { symbol: 'y⁺⁺', shape: 'M0 -1.15L1.1 .8H-1.1z', meaning: 'The players step to cut their own costs.' },
  compromise: { symbol: 'compromise', shape: CIRCLE, meaning: 'The two projected steps are averaged.' },
  next: {
    symbol: 'next x',
    shape: 'M0 -1.35L.4 -.4L1.35 0L.4 .4L0 1.35L-.4 .4L-1.35 0L-.4 -.4z',
    meaning: 'The method moves here.',
  },
};

const UNUSED_PREDICTION = "The players' best replies near x (3.1) test for the end.";

/** Meanings that differ from those in Algorithm 1, by method and by move. */
const VARIANTS = new Map<string, Partial<Record<PointName, string>>>([
  ['algorithm2', { prediction: UNUSED_PREDICTION, stepY: 'The players step to cut their costs against x⁺ of (3.2).' }],
  ['extragradient', { prediction: UNUSED_PREDICTION }],
  ['projected-gradient', { prediction: UNUSED_PREDICTION }],
  ['extrapolation', { next: 'Extrapolated from the predictions so far.' }],
  ['anchored step', { next: 'The step, drawn toward an earlier point.' }],
]);

export type ShownMark = Mark & { name: PointName };

/** The points that a frame has. The next x is one of them only where it is neither the compromise nor x. */
export function marksIn(frame: Frame, method: string): ShownMark[] {
  const repeated = [frame.compromise, frame.x].some((point) => String(point) === String(frame.next));
  const meanings = { ...VARIANTS.get(method), ...VARIANTS.get(frame.move) };
  return (Object.keys(MARKS) as PointName[])
    .filter((name) => frame[name] && !(name === 'next' && repeated))
    .map((name) => ({ ...MARKS[name], name, meaning: meanings[name] ?? MARKS[name].meaning }));
}

export function glyph({ name, shape }: ShownMark, [x, y]: Point, radius: number): SVGElement {
  return svg('path', { class: `mark ${name}`, d: shape, transform: `translate(${x} ${y}) scale(${radius})` });
}

export function arrow(from: Point, to: Point, name: string, em: number): SVGElement[] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const tip = length - 0.6 * em;
  if (!(tip > em)) return [];
  const angle = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
  const transform = `translate(${from[0]} ${from[1]}) rotate(${angle})`;
  return [
    svg('path', { class: `shaft ${name}`, transform, d: `M0 0H${tip - 0.5 * em}` }),
    svg('path', { class: `tip ${name}`, transform, d: `M${tip} 0l${-0.75 * em} ${0.3 * em}v${-0.6 * em}z` }),
  ];
}
