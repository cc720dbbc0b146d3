import type { KinkEntry } from './kinks';

export enum Op {
  /** Σ factor·operand, with fixed factors. */
  sum,
  multiply,
  divide,
  square,
  /** A power whose exponent is fixed. */
  raise,
  power,
  exp,
  log,
  sqrt,
  tanh,
  sin,
  cos,
  /** A norm is the `root` of the sum of its `component`s: √(2·Σ ½a²). That keeps its Hessian a diagonal and one outer product. */
  component,
  root,
  /**
   * A maximum or minimum of many branches is its `peak`, which has no derivatives, plus terms of value 0 that have them:
   * one for each `branch`, and the `commonMove` of the sum of the branches that are `sharing`.
   */
  peak,
  branch,
  sharing,
  commonMove,
  max,
  min,
}

/** What a value depends on: on constants and parameters alone, on inputs too, or on the own variables too. */
export enum Level {
  fixed,
  input,
  own,
}

/** A slot, a constant, or an operation. */
export interface Node {
  op: Op | undefined;
  level: Level;
  operands: Node[];
  /** Of a sum, one for each operand. */
  factors: Node[];
  /** Its position among the kinks, or −1. */
  kink: number;
  /** Set for a slot, and for the others when the program is laid out. */
  register: number;
  /** Of a constant. */
  value: number | undefined;
}

/** The entry of `Kinks` that belongs to the value of `node`. Only a pair has b. */
export interface Kink extends Pick<KinkEntry, 'kind' | 'sign'> {
  node: Node;
  a: Node;
  b?: Node;
}

const NONE: Node[] = [];
/** A sum keeps the order of its terms, and so its rounding, unless more than this many are worth adding up beforehand. */
const FEW = 2;

/** The nodes of a program, as they are made. */
export class Nodes {
  /** By level, each after its operands. */
  readonly byLevel: Node[][] = [[], [], []];
  readonly constants = new Map<number, Node>();
  readonly kinks: Kink[] = [];
  readonly one = this.constant(1);
  private readonly minusOne = this.constant(-1);

  /** The terms of a lower level are added up apart, so that they are not added again whenever the others change. */
  sum(operands: Node[], factors: Node[]): Node {
    const level = levelOf(operands);
    const isLower = (_: Node, k: number): boolean => operands[k].level < level;
    const isSame = (_: Node, k: number): boolean => operands[k].level === level;
    const lower = operands.length > FEW + 1 ? operands.filter(isLower) : NONE;
    if (lower.length <= FEW) return this.add(Op.sum, operands, factors);
    const apart = this.sum(lower, factors.filter(isLower));
    return this.add(Op.sum, [apart].concat(operands.filter(isSame)), [this.one].concat(factors.filter(isSame)));
  }

  private total(operands: Node[]): Node {
    return this.sum(
      operands,
      operands.map(() => this.one),
    );
  }

  extremum(op: Op, operands: Node[]): Node {
    const sign = op === Op.max ? 1 : -1;
    if (operands.length > 2 && levelOf(operands) === Level.own) return this.peak(sign, operands);
    const node = operands.reduce((a, b) => this.add(op, [a, b]));
    const [a, b] = operands;
    if (node.level === Level.own) node.kink = this.kinks.push({ kind: 'pair', sign, node, a, b }) - 1;
    return node;
  }

  private peak(sign: number, operands: Node[]): Node {
    const first = this.kinks.length;
    const part = (op: Op, a: Node, k = 0): Node =>
      Object.assign(this.add(op, [a], NONE, Level.own), { kink: first + k });
    const value = part(Op.peak, this.one);
    const branches = operands.map((a, k) => part(Op.branch, a, k));
    const common = part(Op.commonMove, this.total(operands.map((a, k) => part(Op.sharing, a, k))));
    const node = this.total(branches.concat(common, value));
    for (const a of operands) this.kinks.push({ kind: 'peak', sign, node, a });
    return node;
  }

  norm(operands: Node[]): Node {
    const isCorner = levelOf(operands) === Level.own && !operands.some((it) => it.value);
    const components = operands.map((a) => this.add(Op.component, [a], NONE, isCorner ? Level.own : a.level));
    const node = this.add(Op.root, [this.total(components)]);
    if (!isCorner) return node;
    node.kink = this.kinks.length;
    operands.forEach((a, k) => (components[k].kink = this.kinks.push({ kind: 'norm', sign: 1, node, a }) - 1));
    return node;
  }

  negative(node: Node): Node {
    const { value } = node;
    return value === undefined ? this.add(Op.sum, [node], [this.minusOne]) : this.constant(-value);
  }

  constant(value: number): Node {
    let node = this.constants.get(value);
    if (!node) this.constants.set(value, (node = leaf(Level.fixed, -1, value)));
    return node;
  }

  add(op: Op, operands: Node[], factors = NONE, level = levelOf(operands)): Node {
    const node = { op, level, operands, factors, kink: -1, register: -1, value: undefined };
    this.byLevel[level].push(node);
    return node;
  }
}

export function leaf(level: Level, register: number, value?: number): Node {
  return { op: undefined, level, operands: NONE, factors: NONE, kink: -1, register, value };
}

function levelOf(operands: Node[]): Level {
  let level = Level.fixed;
  for (let k = 0; k < operands.length; k++) if (operands[k].level > level) level = operands[k].level;
  return level;
}
