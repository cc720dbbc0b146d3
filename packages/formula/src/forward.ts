import { branch, commonMove, component, pair, peak, root } from './corners';
import type { Kinks } from './kinks';
import type { Op } from './nodes';
import { PARTIALS, WIDTH, type Program } from './program';

/** a·b, with 0·∞ = 0: the limit that x·log(x) and x·sqrt(x) have at 0. */
export function product(a: number, b: number): number {
  const plain = a * b;
  return plain === plain || a !== a || b !== b ? plain : 0;
}

/** a·b, where a zero also wipes out a NaN: what has no influence passes nothing on. */
export function chain(a: number, b: number): number {
  const plain = a * b;
  return plain === plain || (a !== 0 && b !== 0) ? plain : 0;
}

/** aᵖ. The exponents of the usual demand and delay curves need no logarithm. */
function raised(a: number, p: number): number {
  return p === 0.5 ? Math.sqrt(a) : p === 2 ? a * a : p === 3 ? a * a * a : p === 4 ? a * a * (a * a) : a ** p;
}

/**
 * Runs the instructions whose results are the registers `start` to `end`, and records their partial derivatives. A sum
 * records the total size of its partial sums instead, which bounds its rounding.
 */
export function forward(
  { code, terms, from }: Program,
  start: number,
  end: number,
  v: Float64Array,
  kinks: Kinks,
): void {
  const k = start - from.results;
  for (let r = start, i = WIDTH * k, p = from.partials + PARTIALS * k; r < end; r++, i += WIDTH, p += PARTIALS) {
    const op: Op = code[i];
    if (op === (0 satisfies Op.sum)) {
      let sum = -0;
      let size = 0;
      for (let t = code[i + 1], last = code[i + 2]; t < last; t += 2) {
        sum += product(v[terms[t]], v[terms[t + 1]]);
        size += Math.abs(sum);
      }
      v[r] = sum;
      v[p] = size;
      continue;
    }
    const a = v[code[i + 1]];
    const b = v[code[i + 2]];
    // Literal cases make a jump table, whichever compiler strips the types.
    switch (op) {
      case 1 satisfies Op.multiply:
        v[r] = product(a, b);
        break;
      case 2 satisfies Op.divide: {
        const inverse = (v[p] = 1 / b);
        v[p + 1] = -(v[r] = a / b) * inverse;
        v[p + 3] = -inverse * inverse;
        v[p + 4] = -2 * v[p + 1] * inverse;
        break;
      }
      case 3 satisfies Op.square:
        v[r] = a * a;
        v[p] = 2 * a;
        v[p + 2] = 2;
        break;
      case 4 satisfies Op.raise:
      case 5 satisfies Op.power: {
        const lower = raised(a, b - 1);
        const ordinary = lower !== 0 && Math.abs(lower) < Infinity && a !== 0;
        v[r] = ordinary ? lower * a : a ** b;
        v[p] = product(b, lower);
        v[p + 2] = product(b * (b - 1), ordinary ? lower / a : a ** (b - 2));
        if (op === (5 satisfies Op.power)) {
          const log = Math.log(a);
          v[p + 1] = product(v[r], log);
          v[p + 3] = product(lower, 1 + b * log);
          v[p + 4] = product(v[p + 1], log);
        }
        break;
      }
      case 6 satisfies Op.exp:
        v[r] = v[p] = v[p + 2] = Math.exp(a);
        break;
      case 7 satisfies Op.log:
        v[r] = Math.log(a);
        v[p] = 1 / Math.abs(a);
        v[p + 2] = -v[p] * v[p];
        break;
      case 8 satisfies Op.sqrt:
        v[r] = Math.sqrt(a);
        v[p] = 0.5 / Math.abs(v[r]);
        v[p + 2] = (-0.5 * v[p]) / Math.abs(a);
        break;
      case 9 satisfies Op.tanh:
        v[r] = Math.tanh(a);
        v[p] = Math.cosh(a) ** -2;
        v[p + 2] = -2 * v[r] * v[p];
        break;
      case 10 satisfies Op.sin:
        v[p + 2] = -(v[r] = Math.sin(a));
        v[p] = Math.cos(a);
        break;
      case 11 satisfies Op.cos:
        v[p + 2] = -(v[r] = Math.cos(a));
        v[p] = -Math.sin(a);
        break;
      case 12 satisfies Op.component:
        v[r] = component(kinks, code[i + 3], a, v, p);
        break;
      case 13 satisfies Op.root:
        v[r] = root(kinks, code[i + 3], a, v, p);
        break;
      case 14 satisfies Op.peak:
        v[r] = peak(kinks, code[i + 3], v);
        break;
      case 15 satisfies Op.branch:
        v[r] = branch(kinks, code[i + 3], v, p);
        break;
      case 16 satisfies Op.sharing:
        v[p] = kinks.share[code[i + 3]] > 0 ? 1 : 0;
        break;
      case 17 satisfies Op.commonMove:
        v[r] = commonMove(kinks, code[i + 3], v, p);
        break;
      default:
        v[r] = pair(kinks, code[i + 3], op === (18 satisfies Op.max) ? 1 : -1, a, b, v, p);
    }
  }
}
