import { dot, norm, seededRandom } from '@kyfan/numerics';
import type { Graph } from './graph';

const MOST_ITERATIONS = 100;

function laplacian(graph: Graph, v: Float64Array): Float64Array {
  return v.map((own, a) => graph[a].reduce((sum, b) => sum + own - v[b], 0));
}

/** The unit vector along the part of v that is orthogonal to the constants. */
function centred(v: Float64Array): Float64Array {
  const mean = v.reduce((sum, value) => sum + value, 0) / v.length;
  const rest = v.map((value) => value - mean);
  const length = norm(rest);
  return rest.map((value) => value / length);
}

/** Solves Lx = b by conjugate gradients, for a centred b. */
function solveLaplacian(graph: Graph, b: Float64Array): Float64Array {
  const [x, residual, direction] = [new Float64Array(b.length), b.slice(), b.slice()];
  for (let k = 0, square = 1; k < 2 * b.length && square > 1e-14; k++) {
    const image = laplacian(graph, direction);
    const step = square / dot(direction, image);
    for (let a = 0; a < x.length; a++) {
      x[a] += step * direction[a];
      residual[a] -= step * image[a];
    }
    const before = square;
    square = dot(residual, residual);
    for (let a = 0; a < x.length; a++) direction[a] = residual[a] + (square / before) * direction[a];
  }
  return x;
}

/** λ₂, the second smallest eigenvalue of a connected graph's Laplacian, by inverse iteration. It is 0 for one player. */
export function algebraicConnectivity(graph: Graph): number {
  if (graph.length < 2) return 0;
  const random = seededRandom(1);
  let v = centred(Float64Array.from(graph, random.normal));
  let value = Infinity;
  for (let k = 0; k < MOST_ITERATIONS; k++) {
    v = centred(solveLaplacian(graph, v));
    const before = value;
    value = dot(v, laplacian(graph, v));
    if (before - value < 1e-6 * value) break;
  }
  return value;
}
