import { InputError } from '@kyfan/game';
import { faultText } from './fault';
import { styleOf } from './style';

const linesOf = (text, column) =>
  faultText(new InputError('why', { file: 'f', line: 3, column, text }), styleOf(false)).split('\n');

test('the caret stands under its column, after tabs, wide characters and spelt-out controls', () => {
  expect(linesOf('\t東\x07 x', 5)).toEqual(['error: f:3:5: why', '  3 |  東\\u0007 x', '    |           ^', '']);
});

test('a long line is cut around the column', () => {
  const [, source, caret] = linesOf(`${'a'.repeat(5000)}X${'b'.repeat(5000)}`, 5001);
  expect(source).toMatch(/^ {2}3 \| …a{50}Xb{49}…$/);
  expect(caret.indexOf('^')).toBe(source.indexOf('X'));
});
