import { binary, constant, flatten, unary } from '@kyfan/formula';
import { LongSum } from '../names/long-sum';
import type { Reference, Resolved } from '../names/resolved';

/** weight × part, where the weight does not vary. */
export interface Weighted {
  weight: Resolved;
  part: Resolved;
}

/** `rest`, which does not vary, plus weighted parts that are leaves or nonlinear. */
export interface Decomposed {
  rest: Resolved;
  parts: Weighted[];
}

const ONE = constant(1);

/**
 * Weights flow down from the root, so the time is linear however the sum is bracketed. Columns do not vary. With
 * `keepsLongSums`, a long sum whose weight is a number stays one part.
 */
export function decompose(formula: Resolved, keepsLongSums = false): Decomposed {
  const { parts: all, a, b } = flatten<Reference>(formula, (part) => part instanceof LongSum);
  const varies = new Uint8Array(all.length);
  for (let k = 0; k < all.length; k++) {
    const part = all[k];
    if (part.op === 'leaf') varies[k] = part.kind === 'column' ? 0 : 1;
    else if (part instanceof LongSum) varies[k] = 1;
    else if (a[k] >= 0) varies[k] = varies[a[k]] | (b[k] < 0 ? 0 : varies[b[k]]);
  }
  const weights = new Array<Resolved | undefined>(all.length);
  const parts: Weighted[] = [];
  let rest: Resolved = constant(0);
  const pass = (k: number, weight: Resolved): void => {
    if (varies[k]) weights[k] = weights[k] ? binary('add', weights[k], weight) : weight;
    else rest = binary('add', rest, binary('multiply', weight, all[k]));
  };
  const times = (weight: Resolved, factor: Resolved): Resolved =>
    weight === ONE ? factor : binary('multiply', weight, factor);
  pass(all.length - 1, ONE);
  for (let k = all.length - 1; k >= 0; k--) {
    const weight = weights[k];
    if (!weight || (weight.op === 'constant' && weight.value === 0)) continue;
    const part = all[k];
    const { op } = part;
    if (part instanceof LongSum && keepsLongSums && weight.op === 'constant') parts.push({ weight, part });
    else if (part instanceof LongSum) {
      for (let j = part.leaves.length - 1; j >= 0; j--)
        parts.push({ weight: times(weight, constant(part.weights[j])), part: part.leaves[j] });
    } else if (op === 'add' || op === 'subtract') {
      pass(a[k], weight);
      pass(b[k], op === 'add' ? weight : unary('negate', weight));
    } else if (op === 'negate') pass(a[k], unary('negate', weight));
    else if (op === 'multiply' && !varies[a[k]]) pass(b[k], times(weight, all[a[k]]));
    else if (op === 'multiply' && !varies[b[k]]) pass(a[k], times(weight, all[b[k]]));
    else if (op === 'divide' && !varies[b[k]]) pass(a[k], binary(op, weight, all[b[k]]));
    else parts.push({ weight, part });
  }
  return { rest, parts: parts.reverse() };
}
