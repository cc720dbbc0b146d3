import { parseFormula, toFormula } from '../src';

/** A formula whose slots are a, b and c. */
export function formulaOf(text: string) {
  return toFormula(parseFormula(text), 3, (leaf) => 'abc'.indexOf(leaf.name));
}

export function randomText(random, depth: number): string {
  if (depth === 0 || random.uniform() < 0.15) return ['a', 'a', 'b', 'c', '2', '0.5'][random.integer(6)];
  const forms =
    'L+R L+R L-R L*R L/R -L L^2 L^3 L^1.5 L^0.4*R^0.5 L^-1 L^R exp(L) log(L) sqrt(L) abs(L) max(L,R) min(L,R) L*log(L) norm(L,R) tanh(L) sin(L) cos(L)';
  const form = forms.split(' ')[random.integer(23)];
  const [left, right] = [randomText(random, depth - 1), randomText(random, depth - 1)];
  return `(${form.replaceAll('L', left).replaceAll('R', right)})`;
}
