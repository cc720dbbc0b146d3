import { binary, constant, leavesOf, reduceParts, unary } from '@kyfan/formula';
import { isOwn, type Reference, type Resolved } from './resolved';

/** own × common, where `own` reads only the summed player, and `common` is the same for all players. */
interface Product {
  own: Resolved;
  common: Resolved;
}

export const ONE = constant(1);
const MOST_PRODUCTS = 64;

/** The term as a short sum of products, if it is one. */
export function factor(term: Resolved): Product[] | undefined {
  if (leavesOf(term).every(isOwn)) return [{ own: term, common: ONE }];
  type Part = { own: boolean; common: boolean; products?: Product[] };
  return reduceParts<Reference, Part>(term, (part, partOf) => {
    const operands = part.op === 'leaf' || part.op === 'constant' ? [] : [part.a, part.b ?? part.a].map(partOf);
    const own = part.op === 'leaf' ? isOwn(part) : operands.some((operand) => operand.own);
    const common = part.op === 'leaf' ? !own : operands.some((operand) => operand.common);
    if (!common) return { own, common, products: [{ own: part, common: ONE }] };
    if (!own) return { own, common, products: [{ own: ONE, common: part }] };
    const [a, b] = operands.map((operand) => operand.products);
    const products = a && b && combine(part, a, b);
    return { own, common, products: products && products.length <= MOST_PRODUCTS ? products : undefined };
  }).products;
}

function combine(part: Resolved, a: Product[], b: Product[]): Product[] | undefined {
  const negated = (products: Product[]): Product[] =>
    products.map(({ own, common }) => ({ own: unary('negate', own), common }));
  const pairs = (op: 'multiply' | 'divide', right: Product[]): Product[] =>
    a.flatMap((p) => right.map((q) => ({ own: binary(op, p.own, q.own), common: binary(op, p.common, q.common) })));
  if (part.op === 'negate') return negated(a);
  if (part.op === 'add') return [...a, ...b];
  if (part.op === 'subtract') return [...a, ...negated(b)];
  if (part.op === 'multiply' || (part.op === 'divide' && b.length === 1)) return pairs(part.op, b);
  if (part.op === 'power' && part.b.op === 'constant' && part.b.value === 2) return pairs('multiply', a);
  return undefined;
}
