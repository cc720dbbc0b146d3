import { constant, FormulaError, MAX_FORMULA_DEPTH, parseConstraint, parseFormula, substitute } from './index';

const VALUES = new Map(Object.entries({ x: 2, y: 3, größe: 5, 价格: 7, 'unit cost': 11, 'q₁': 13 }));
const value = (text) => substitute(parseFormula(text), (leaf) => constant(VALUES.get(leaf.name))).value;

function faultIn(text) {
  try {
    parseFormula(text);
  } catch (error) {
    expect(error).toBeInstanceOf(FormulaError);
    return error;
  }
  throw new Error(`${text} was accepted`);
}

test.each([
  ['-x^2', -4],
  ['-x**2', -4],
  ['x^y^2', 512],
  ['x^-1*y', 1.5],
  ['12/x/y', 2],
  ['x - y - 1', -2],
  ['+x - -y', 5],
  ['x × y − 1 ÷ 2·x', 5],
  ['-x² + y⁻¹*3', -3],
  ['1.5e1 + .5 + 2. + 1E−1', 17.6],
  ['ln(exp(x)) + LOG(1) + sqrt(9) + abs(-y) + pow(x, y)', 16],
  ['max(1, x, y) - min(5,100)', -2],
  ['größe * 价格 + q₁', 48],
  ['gro\u0308ße', 5],
  ['`unit cost` +\u00a0"unit cost"\n', 22],
])('%s is %d', (text, expected) => expect(value(text)).toBeCloseTo(expected, 12));

test.each([
  ['2x', 1, 'write 2*x'],
  ['(x)(y)', 3, 'operator is missing'],
  ['x(y + 1)', 0, 'a product needs its *'],
  ['0,5*x', 1, 'decimal point'],
  ['1 000', 2, 'thousands'],
  ['max(0, x - 1,500)', 12, 'part of a number'],
  ['max(x,1,000)', 7, 'part of a number'],
  ['sqtr(x)', 0, 'did you mean "sqrt"'],
  ['Math.exp(x)', 0, 'did you mean "exp"'],
  ['constructor(x)', 0, 'unknown function'],
  ['x + process.exit(0)', 4, 'process.exit'],
  ['|x|', 0, 'abs(x)'],
  ['x * (y + 1', 4, 'never closed'],
  ['x + * y', 4, 'is missing between'],
  ['x +', 3, 'ends after'],
  ['x <= 1', 2, 'only a constraint'],
  ['max(x)', 0, 'two or more'],
  ['tan(x)', 0, 'write sin(x)/cos(x)'],
  ['log1p(x)', 0, 'write log(1 + x)'],
  ['x for t in hours', 2, 'belongs inside sum( )'],
  ['sum(x for t hours)', 10, 'as in "t in hours"'],
  ['sum(x for t in 24)', 15, 'a range such as 1..24'],
  ['sum(x for t in a if t > 1 && t < 3)', 26, '"and"'],
  ['if(x > 1, 2)', 0, 'a condition and two values'],
  ['prod(x)', 0, 'needs a "for"'],
  ['x => x**2', 2, 'not code'],
  ['x[y', 1, 'never closed'],
  ['', 0, 'empty'],
])('%s is refused at %d with a hint', (text, offset, hint) => {
  expect(faultIn(text)).toMatchObject({ offset, message: expect.stringContaining(hint) });
});

test.each(['sign', 'sinh', 'asin', 'cot', 'log3', 'logit', 'sqr', 'exp10', 'mod', 'mean', 'cumsum', 'normal', 'nor'])(
  'no function with another meaning is offered for %s',
  (name) => expect(faultIn(`${name}(x)`).message).not.toContain('did you mean'),
);

test('comparisons may be chained, and spelt in many ways', () => {
  expect(parseConstraint('0 ≤ x =< y = 3 ≥ 1 => 0').links.map(({ sign }) => sign)).toEqual([
    '<=',
    '<=',
    '==',
    '>=',
    '>=',
  ]);
  expect(() => parseConstraint('x < 1')).toThrow('write <=');
  expect(() => parseConstraint('x + 1')).toThrow('needs <=');
});

test('a name of millions of letters is refused', () => expect(faultIn('价'.repeat(2e7)).offset).toBe(1000));

test('length is not depth', () => {
  expect(value(Array(100_000).fill('x').join(' + '))).toBe(200_000);
  expect(value('('.repeat(MAX_FORMULA_DEPTH) + 'x' + ')'.repeat(MAX_FORMULA_DEPTH))).toBe(2);
  for (const opening of ['(', '-', 'x^', 'exp(']) expect(faultIn(opening.repeat(100_000)).message).toContain('limit');
});
