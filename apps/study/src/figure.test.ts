import { figureOf } from './figure';
import { axesOf, pointsOf } from './grid';

function figure(vary, residuals) {
  const axes = axesOf(vary, {});
  const curve = residuals.map((residual, k) => ({ iteration: k, rounds: 10 ** k, bytes: 1, seconds: 0, residual }));
  return figureOf(
    { axes, runs: pointsOf(axes).map((point) => ({ game: 'g', point, curve, status: 'solved' })) },
    'rounds',
  );
}
const count = (svg, text) => svg.split(text).length - 1;

test('places samples on logarithmic axes', () => {
  expect(figure({ method: ['algorithm1'] }, [1, 1e-1, 1e-4])).toContain('points="10.7,8.9 145,64.4 279.3,231.1"');
});

test('draws few series in one panel, and spreads many over panels', () => {
  expect(count(figure({ method: ['algorithm1', 'algorithm2'], rho: [1, 2, 3] }, [1, 0.1]), '>Residual<')).toBe(1);
  const many = figure({ latency: [0, 20, 100] }, [1, 0.1]);
  expect(count(many, '>Residual<')).toBe(3);
  expect(many).toContain('>latency = 100 ms<');
});

test.each([[[]], [[0]], [[1, 1]], [[1, NaN, Infinity, 1e300, 0]]])('draws the residuals %p', (residuals) => {
  expect(figure({}, residuals)).not.toMatch(/NaN|Infinity|undefined/);
});
