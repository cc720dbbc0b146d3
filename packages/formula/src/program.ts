import { stepDegrees } from './degree';
import type { Formula } from './formula';
import { simplify } from './simplify';

/** The operations of a program. The linear ones come first. */
export enum Op {
  add,
  subtract,
  negate,
  multiply,
  divide,
  square,
  /** A power whose exponent does not vary. */
  raise,
  power,
  exp,
  log,
  sqrt,
  max,
  min,
  norm,
  tanh,
  sin,
  cos,
}

/** The numbers in one instruction: its operation, the registers of a and b, and its kink's position or −1. */
export const WIDTH = 4;

/** A formula for a register machine. The registers hold the slots, then the constants, then each instruction's result. */
export interface Program {
  code: Int32Array;
  /** The registers before the first instruction's, with the constants in place. */
  initial: number[];
  /** The instructions before this one depend on no variable, and need no derivatives. */
  varyingFrom: number;
  result: number;
  /** The instruction of each kink that depends on a steered slot. */
  kinks: number[];
}

/** The first `variables` slots are differentiated by, and the first `steered` decide which kinks can be weighted. */
export function compile(source: Formula, variables: number, steered: number): Program {
  // prettier-ignore
  const ops = {
    add: Op.add, subtract: Op.subtract, negate: Op.negate, multiply: Op.multiply, divide: Op.divide,
    power: Op.power, exp: Op.exp, log: Op.log, sqrt: Op.sqrt, max: Op.max, min: Op.min,
    norm: Op.norm, tanh: Op.tanh, sin: Op.sin, cos: Op.cos,
  };
  const formula = simplify(source);
  const { steps } = formula;
  const varies = stepDegrees(formula, (slot) => slot < variables);
  const steers = stepDegrees(formula, (slot) => slot < steered);
  const initial = new Array<number>(formula.slots).fill(0);
  const register = steps.map((step) =>
    step.op === 'constant' ? initial.push(step.value) - 1 : step.op === 'slot' ? step.slot : -1,
  );
  const code: number[] = [];
  const kinks: number[] = [];
  const emit = (varying: boolean): number => {
    steps.forEach((step, k) => {
      if (!('a' in step) || varies[k] > 0 !== varying) return;
      const b = 'b' in step ? step.b : step.a;
      let op = ops[step.op as keyof typeof ops];
      if (op === Op.power && varies[b] === 0)
        op = steps[b].op === 'constant' && steps[b].value === 2 ? Op.square : Op.raise;
      const instruction = code.length / WIDTH;
      const kink = (op === Op.max || op === Op.min) && steers[k] > 0 ? kinks.push(instruction) - 1 : -1;
      register[k] = initial.length + instruction;
      code.push(op, register[step.a], register[b], kink);
    });
    return code.length / WIDTH;
  };
  const varyingFrom = emit(false);
  emit(true);
  return { code: Int32Array.from(code), initial, varyingFrom, result: register[steps.length - 1], kinks };
}
