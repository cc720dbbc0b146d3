import { sampleBetween } from '@kyfan/game';
import { dot, poll, seededRandom, type Random } from '@kyfan/numerics';
import type { BestResponse } from './best-response';

const SAMPLES = 192;
/** The most descents. */
const STARTS = 8;

interface Sample {
  point: Float64Array;
  value: number;
  noise: number;
  slope: Float64Array;
}

const isPushedOut = (k: number): boolean => k % 4 === 3;

/** The k-th trial point: in turn spread over the set, near x at every scale, and pushed out to faces and corners. */
function trialPoint(response: BestResponse, k: number, random: Random): Float64Array {
  const { problem, size } = response;
  const { set, x } = problem;
  const scale = 10 ** (k % 8 < 4 ? random.uniform() : (12 * k) / SAMPLES - 3);
  poll();
  const point = x.map((at, j) => {
    // A coordinate that happens to be near 0 has a tiny typical size, which says little of where else to look.
    const reach = scale * (k % 16 < 8 ? size[j] : Math.max(size[j], 1));
    if (k % 4 === 2) return at + reach * random.normal() * (k % 8 < 4 ? 0.1 : 1);
    const spread = sampleBetween(set.lower[j], set.upper[j], at, reach, random);
    const bound = random.uniform() < 0.5 ? set.lower[j] : set.upper[j];
    return isPushedOut(k) && Number.isFinite(bound) && random.uniform() < 0.7 ? bound : spread;
  });
  for (const { start, size: count } of k % 4 < 2 ? set.simplices : []) {
    const mix = point.subarray(start, start + count);
    mix.forEach((_, j) => (mix[j] = (-Math.log(1 - random.uniform())) ** (1 + (k % 5))));
    const total = mix.reduce((sum, entry) => sum + entry);
    mix.forEach((entry, j) => (mix[j] = entry / total));
  }
  return response.nearest(point);
}

function sampleAt(response: BestResponse, point: Float64Array): Sample {
  const { problem } = response;
  const { lower, upper } = problem.set;
  poll();
  const value = response.evaluate(point);
  // On a bound 0·∞ can spoil a slope, so only the points inside have tangents.
  const inside = point.every((u, j) => (u > lower[j] && u < upper[j]) || lower[j] === upper[j]);
  return { point, value, noise: problem.noise(point), slope: problem.slope.map((slope) => (inside ? slope : NaN)) };
}

/** Whether the cost at `b` lies clearly below its tangent at `a`. */
function undercuts(a: Sample, b: Sample): boolean {
  const step = b.point.map((u, j) => u - a.point[j]);
  const terms = step.reduce((sum, d, j) => sum + Math.abs(d * a.slope[j]), 0);
  return a.value + dot(a.slope, step) - b.value > 1e3 * (a.noise + b.noise) + 1e-8 * terms;
}

/**
 * Whether the cost bends the wrong way just inside one of these points. A set-up cost such as tanh(1e9·u) does all its
 * rising there, and is flat at every other sample.
 */
function risesFromEdge(response: BestResponse, edge: Sample[], samples: Sample[]): boolean {
  const inner = samples.find(({ slope }) => !slope.some(Number.isNaN))?.point;
  if (!inner) return false;
  return edge.some((sample) =>
    [1e-3, 1e-6, 1e-9].some((t) => {
      const beside = sample.point.map((u, j) => u + t * (inner[j] - u));
      // The rounding that the slope on the edge suggests would hide the rise.
      return undercuts(sampleAt(response, beside), { ...sample, noise: 0 });
    }),
  );
}

/**
 * Samples the whole own set, the same way every time, and descends from the most promising points. Returns whether the
 * cost was convex wherever it was tried.
 */
export function multistart(response: BestResponse): boolean {
  const { problem } = response;
  const random = seededRandom(1);
  const points: Float64Array[] = [problem.x.slice(), response.best.slice()];
  for (let k = 0; k < SAMPLES; k++) points.push(trialPoint(response, k, random));
  const tried = points.map((point) => sampleAt(response, point));
  const isDefined = ({ value }: Sample): boolean => !Number.isNaN(value);
  const samples = tried.filter(isDefined);
  const outermost = tried.filter((sample, k) => (k < 2 || isPushedOut(k - 2)) && isDefined(sample));
  samples.sort((a, b) => a.value - b.value);

  // Besides the best point, those are tried that a bend the wrong way separates from all better ones.
  const starts: Sample[] = [];
  const inLine = problem.size === 1 ? samples.toSorted((a, b) => a.point[0] - b.point[0]) : samples;
  let convex = inLine.every((b, k) => k === 0 || !(undercuts(inLine[k - 1], b) || undercuts(b, inLine[k - 1])));
  for (const sample of samples) {
    if (starts.length < STARTS && starts.every((start) => undercuts(sample, start) || undercuts(start, sample)))
      starts.push(sample);
  }
  convex &&= starts.length === 1 && !risesFromEdge(response, outermost, samples);
  if (!convex) for (let k = 1; k < samples.length; k *= 2) starts.push(samples[k]);
  const [gain, noise] = [response.gain, response.noise];
  for (const { point } of new Set(starts)) response.respondFrom(point);
  return convex && !response.hasImprovedOn(gain, noise);
}
