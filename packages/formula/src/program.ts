import { pollRarely } from '@kyfan/numerics';
import type { Formula } from './formula';
import type { KinkEntry } from './kinks';
import { Lowering } from './lowering';
import { Level, Nodes, Op, type Node } from './nodes';

/** The numbers in one instruction: its operation, a, b, and its kink's position or −1. A sum has `terms` a to b. */
export const WIDTH = 4;
/** The registers of each instruction v(a, b) for ∂v/∂a, ∂v/∂b, ∂²v/∂a², ∂²v/∂a∂b and ∂²v/∂b². */
export const PARTIALS = 5;

/** The derivatives of single instructions, as lists of registers in the order of the instructions. */
export interface Derivatives {
  /** Triples (v, a, ∂v/∂a). */
  first: Int32Array;
  /** Quadruples (v, a, b, ∂²v/∂a∂b), where b depends on the own variables. Both orders of a pair are listed. */
  second: Int32Array;
}

/**
 * Formulas for a register machine. The registers hold the slots, the constants, each instruction's result, and then
 * the partial derivatives. The instructions that depend on the own variables come last.
 */
export interface Program {
  code: Int32Array;
  /** Pairs of registers (factor, operand). */
  terms: Int32Array;
  constants: number[];
  /** Where the registers of each kind begin. The slots begin with the own variables, at 0. */
  from: Record<'inputs' | 'parameters' | 'constants' | 'results' | 'ownResults' | 'partials', number>;
  /** By the operands a that depend on the own variables, and by those that depend on inputs alone. */
  byOwn: Derivatives;
  byInputs: Derivatives;
  /** The part of `byOwn.first` under some second derivative. The rest, such as an outermost sum, adds no curvature. */
  curved: Int32Array;
  /** The register that holds 1, and that of each formula's value. */
  one: number;
  results: number[];
  kinks: KinkEntry[];
}

/** `Derivatives` in the making, by the level of the operand. */
type Lists = Record<keyof Derivatives, number[]>[];

/** Takes simplified formulas on the same slots. The first `variables` are differentiated by, and the first `own` are own. */
export function compile(formulas: Formula[], variables: number, own: number): Program {
  const made = new Nodes();
  const lowering = new Lowering(made, variables, own);
  const results = formulas.map((formula) => lowering.include(formula));
  const nodes = made.byLevel[Level.fixed].concat(made.byLevel[Level.input], made.byLevel[Level.own]);
  const { slots } = formulas[0];
  let register = slots;
  for (const node of made.constants.values()) node.register = register++;
  for (const node of nodes) node.register = register++;
  const from = {
    inputs: own,
    parameters: variables,
    constants: slots,
    results: register - nodes.length,
    ownResults: register - made.byLevel[Level.own].length,
    partials: register,
  };
  const one = made.one.register;
  const code = new Int32Array(WIDTH * nodes.length);
  const terms: number[] = [];
  const lists: Lists = [Level.fixed, Level.input, Level.own].map(() => ({ first: [], second: [] }));
  nodes.forEach((node, k) => {
    const { op, operands, factors } = node;
    pollRarely(k);
    code[WIDTH * k] = op!;
    code[WIDTH * k + 1] = op === Op.sum ? terms.length : operands[0].register;
    for (let t = 0; t < factors.length; t++) terms.push(factors[t].register, operands[t].register);
    code[WIDTH * k + 2] = op === Op.sum ? terms.length : operands[operands.length - 1].register;
    code[WIDTH * k + 3] = node.kink;
    listDerivatives(node, from.partials + PARTIALS * k, one, lists);
  });
  const packed = (level: Level): Derivatives => ({
    first: new Int32Array(lists[level].first),
    second: new Int32Array(lists[level].second),
  });
  return {
    code,
    terms: new Int32Array(terms),
    constants: [...made.constants.keys()],
    from,
    byOwn: packed(Level.own),
    byInputs: packed(Level.input),
    curved: curvedPart(lists, register),
    one,
    results: results.map((node) => node.register),
    kinks: made.kinks.map(({ kind, sign, node, a, b }) => ({
      kind,
      result: node.register,
      a: a.register,
      b: b?.register ?? -1,
      sign,
    })),
  };
}

/** The partial derivatives of a sum or a product are in registers already. The others' begin at `partials`. */
function listDerivatives({ op, operands, factors, register }: Node, partials: number, one: number, lists: Lists): void {
  for (let i = 0; i < operands.length; i++) {
    const a = operands[i];
    if (a.level === Level.fixed) continue;
    const { first, second } = lists[a.level];
    const partial = op === Op.sum ? factors[i].register : op === Op.multiply ? operands[1 - i].register : partials + i;
    first.push(register, a.register, partial);
    for (let j = 0; op !== Op.sum && j < operands.length; j++) {
      const b = operands[j];
      const vanishes = (op === Op.multiply && i === j) || (op === Op.divide && i + j === 0);
      if (b.level === Level.own && !vanishes)
        second.push(register, a.register, b.register, op === Op.multiply ? one : partials + 2 + i + j);
    }
  }
}

function curvedPart(lists: Lists, registers: number): Int32Array {
  const isUnder = new Uint8Array(registers);
  for (const { second } of lists) for (let e = 0; e < second.length; e += 4) isUnder[second[e + 2]] = 1;
  const { first } = lists[Level.own];
  const kept: number[] = [];
  for (let e = first.length - 3; e >= 0; e -= 3) {
    if (!isUnder[first[e]]) continue;
    isUnder[first[e + 1]] = 1;
    kept.push(first[e + 2], first[e + 1], first[e]);
  }
  return new Int32Array(kept.reverse());
}
