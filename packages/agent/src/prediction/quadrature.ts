/** A quadrature rule on [0, 1]: each node as its distances from 0 and from 1, with its weight. */
export type Rule = [number, number, number][];

/** Gauss's rule with three nodes. */
export function gauss(): Rule {
  const t = (1 - Math.sqrt(0.6)) / 2;
  // prettier-ignore
  return [[t, 1 - t, 5 / 18], [0.5, 0.5, 8 / 18], [1 - t, t, 5 / 18]];
}

/** The tanh-sinh rule, whose nodes crowd towards both ends: the curvature may be infinite there. */
export function tanhSinh(): Rule {
  return Array.from({ length: 33 }, (_, k) => {
    const s = (k - 16) / 4;
    const [t, rest] = [-1, 1].map((sign) => 1 / (1 + Math.exp(sign * Math.PI * Math.sinh(s))));
    return [t, rest, (Math.PI * Math.cosh(s) * t * rest) / 4];
  });
}
