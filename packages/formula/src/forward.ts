import type { Kinks } from './kinks';
import { Op, WIDTH } from './program';

/** The numbers kept for each instruction v(a, b): ∂v/∂a, ∂v/∂b, ∂²v/∂a², ∂²v/∂a∂b and ∂²v/∂b². */
export const PARTIALS = 5;

/** a·b, with 0·∞ = 0: the limit that x·log(x) and x·sqrt(x) have at 0. */
export function product(a: number, b: number): number {
  const plain = a * b;
  return plain === plain || a !== a || b !== b ? plain : 0;
}

/** Runs the instructions, whose results begin at register `first`, and records each one's partial derivatives. */
export function forward(code: Int32Array, first: number, v: Float64Array, partials: Float64Array, kinks: Kinks): void {
  for (let i = 0, p = 0, r = first; i < code.length; i += WIDTH, p += PARTIALS, r++) {
    const op: Op = code[i];
    const a = v[code[i + 1]];
    const b = v[code[i + 2]];
    let value: number;
    let da: number;
    let db = 0;
    let daa = 0;
    let dab = 0;
    let dbb = 0;
    // Literal cases make a jump table, whichever compiler strips the types.
    switch (op) {
      case 0 satisfies Op.add:
        value = a + b;
        da = db = 1;
        break;
      case 1 satisfies Op.subtract:
        value = a - b;
        da = 1;
        db = -1;
        break;
      case 2 satisfies Op.negate:
        value = -a;
        da = -1;
        break;
      case 3 satisfies Op.multiply:
        value = product(a, b);
        da = b;
        db = a;
        dab = 1;
        break;
      case 4 satisfies Op.divide:
        value = a / b;
        da = 1 / b;
        db = -value * da;
        dab = -da * da;
        dbb = -2 * db * da;
        break;
      case 5 satisfies Op.square:
        value = a * a;
        da = 2 * a;
        daa = 2;
        break;
      case 6 satisfies Op.raise:
      case 7 satisfies Op.power: {
        const lower = a ** (b - 1);
        const ordinary = lower !== 0 && Math.abs(lower) < Infinity && a !== 0;
        value = ordinary ? lower * a : a ** b;
        da = product(b, lower);
        daa = product(b * (b - 1), ordinary ? lower / a : a ** (b - 2));
        if (op === (7 satisfies Op.power)) {
          const log = Math.log(a);
          db = product(value, log);
          dab = product(lower, 1 + b * log);
          dbb = product(db, log);
        }
        break;
      }
      case 8 satisfies Op.exp:
        value = da = daa = Math.exp(a);
        break;
      case 9 satisfies Op.log:
        value = Math.log(a);
        da = 1 / Math.abs(a);
        daa = -da * da;
        break;
      case 10 satisfies Op.sqrt:
        value = Math.sqrt(a);
        da = 0.5 / Math.abs(value);
        daa = (-0.5 * da) / Math.abs(a);
        break;
      case 13 satisfies Op.norm:
        value = Math.hypot(a, b);
        da = value && a / value;
        db = value && b / value;
        daa = value && (db * db) / value;
        dab = value && (-da * db) / value;
        dbb = value && (da * da) / value;
        break;
      case 14 satisfies Op.tanh:
        value = Math.tanh(a);
        da = Math.cosh(a) ** -2;
        daa = -2 * value * da;
        break;
      case 15 satisfies Op.sin:
        value = Math.sin(a);
        da = Math.cos(a);
        daa = -value;
        break;
      case 16 satisfies Op.cos:
        value = Math.cos(a);
        da = -Math.sin(a);
        daa = -value;
        break;
      default: {
        const sign = op === (11 satisfies Op.max) ? 1 : -1;
        const gap = a === b ? 0 : sign * (a - b);
        const kink = code[i + 3];
        const weight = kink < 0 ? NaN : kinks.weight[kink];
        if (weight !== weight) {
          da = 0.5 + 0.5 * Math.sign(gap);
          value = gap >= 0 ? a : gap < 0 ? b : NaN;
        } else {
          const stiffness = kinks.stiffness[kink];
          const pushed = stiffness > 0 ? weight + stiffness * gap : weight;
          da = Math.min(1, Math.max(0, pushed));
          value = da === 1 ? a : da === 0 ? b : b + da * (a - b);
          if (stiffness > 0) value -= (sign * (da - weight) ** 2) / (2 * stiffness);
          if (da === pushed) daa = dbb = sign * stiffness;
          dab = -daa;
        }
        db = 1 - da;
        if (kink >= 0) {
          kinks.share[kink] = da;
          kinks.gap[kink] = gap;
        }
      }
    }
    v[r] = value;
    partials[p] = da;
    partials[p + 1] = db;
    partials[p + 2] = daa;
    partials[p + 3] = dab;
    partials[p + 4] = dbb;
  }
}
