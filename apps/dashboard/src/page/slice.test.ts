import fc from 'fast-check';
import { feasiblePolygon, wallsOf } from './slice';

const free = { label: 'v', lower: null, upper: null };
const linear = (coefficient, equality = false) => ({
  equality,
  part: { constant: 0, index: [...coefficient.keys()], coefficient, terms: [] },
});
const sumOf = (...steps) => ({
  part: {
    ...{ constant: 0, index: [], coefficient: [] },
    terms: [0, 1, 2].map((j) => ({
      formula: { steps: [{ op: 'slot', slot: 0 }, ...steps], slots: 1 },
      variables: [j],
      parameters: [],
    })),
  },
});

function corners({
  coordinates = [free, free, free],
  constraints = [],
  x = [0, 0, 0],
  excess = [],
  centre = [0, 0],
  half = 10,
}) {
  const walls = wallsOf({ coordinates, constraints }, [0, 1], { x, excess });
  return feasiblePolygon(walls, { centre, half: [half, half] }, [x[0], x[1]]).map(({ point }) => point);
}

function area(points) {
  const shifted = points.map(([u, v]) => [u - points[0][0], v - points[0][1]]);
  return shifted.reduce((sum, [u, v], k) => sum + (shifted.at(k - 1)[0] * v - shifted.at(k - 1)[1] * u) / 2, 0);
}

test('a linear constraint is sliced where the other variables stand', () => {
  // u + 2v + w <= 10 at w = 4, with u, v >= 0.
  const coordinates = Array(3).fill({ ...free, lower: 0 });
  expect(area(corners({ coordinates, constraints: [linear([1, 2, 1])], x: [1, 1, 4], excess: [-3] }))).toBeCloseTo(9);
});

test('two entries of one simplex span a triangle or a line, and of two simplices a square', () => {
  const mix = (start, size) => ({ label: 'm', lower: 0, upper: 1, simplex: { start, size } });
  const areaOf = (...coordinates) => area(corners({ coordinates, half: 2 }));
  expect(areaOf(mix(0, 3), mix(0, 3))).toBeCloseTo(0.5);
  expect(areaOf(mix(0, 3), mix(3, 3))).toBeCloseTo(1);
  expect(areaOf(mix(0, 2), mix(0, 2))).toBeCloseTo(0);
});

test('an equality leaves a sliver along its line, however deep the zoom', () => {
  const points = corners({
    constraints: [linear([1, -1, 0], true)],
    x: [5, 5, 0],
    excess: [0],
    centre: [5, 5],
    half: 1e-9,
  });
  expect(Math.max(...points.map(([u, v]) => Math.abs(u - v)))).toBeLessThan(1e-11);
  expect(Math.max(...points.map(([u]) => u)) - Math.min(...points.map(([u]) => u))).toBeGreaterThan(1.9e-9);
});

test('the slice of a ball is a disc, to within a pixel', () => {
  const ball = sumOf({ op: 'multiply', a: 0, b: 0 });
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(1, 9), between(-5, 5), (radius, w) => {
    const points = corners({ constraints: [ball], x: [0.5, 0, w], excess: [0.25 - radius ** 2] });
    for (const [u, v] of points) expect(Math.abs(Math.hypot(u, v) - radius)).toBeLessThan(0.02);
    expect(area(points) / (Math.PI * radius ** 2)).toBeCloseTo(1, 1);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a constraint that is undefined in part of the view still bounds the slice', () => {
  // −log u − log v − log w <= 0 at w = 1 is uv >= 1.
  const constraints = [sumOf({ op: 'log', a: 0 }, { op: 'negate', a: 1 })];
  const points = corners({
    coordinates: Array(3).fill({ ...free, lower: 0 }),
    constraints,
    x: [2, 2, 1],
    excess: [-Math.log(4)],
  });
  expect(Math.abs(area(points) - (99 - Math.log(100)))).toBeLessThan(0.3);
});
