import type { Formula, Step } from './formula';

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

/** The entry of `Kinks` that belongs to the value of `node`. Its gap is ±(a − b), or a alone in a norm. */
export interface Kink {
  node: Node;
  a: Node;
  b?: Node;
}

const NONE: Node[] = [];
/** A sum keeps the order of its terms, and so its rounding, unless more than this many are worth adding up beforehand. */
const FEW = 2;

const isAdditive = ({ op }: Step): boolean => op === 'add' || op === 'subtract' || op === 'negate';

/** Turns the steps of simplified formulas into operations. Chains of sums, norms and maxima are each taken as a whole. */
export class Operations {
  /** By level, each after its operands. */
  readonly nodes: Node[][] = [[], [], []];
  readonly constants = new Map<number, Node>();
  readonly kinks: Kink[] = [];
  readonly one = this.constant(1);
  private readonly minusOne = this.constant(-1);

  /** The first `own` slots are the own variables, and the rest of the first `variables` are inputs. */
  constructor(
    private readonly variables: number,
    private readonly own: number,
  ) {}

  /** Returns the node of the formula's value. */
  include({ steps }: Formula): Node {
    const absorbed = this.absorbed(steps);
    const nodes = new Array<Node>(steps.length);
    for (let k = 0; k < steps.length; k++) if (!absorbed[k]) nodes[k] = this.nodeOf(k, steps, nodes, absorbed);
    return nodes[steps.length - 1];
  }

  /** Marks the steps that only continue the chain of their one user, or scale one of its terms. */
  private absorbed(steps: Step[]): Uint8Array {
    const uses = new Int32Array(steps.length);
    const varies = new Uint8Array(steps.length);
    for (let k = 0; k < steps.length; k++) {
      const step = steps[k];
      if (step.op === 'slot') varies[k] = +(step.slot < this.variables);
      else if (step.op !== 'constant') {
        uses[step.a]++;
        if ('b' in step) uses[step.b]++;
        varies[k] = varies[step.a] | ('b' in step ? varies[step.b] : 0);
      }
    }
    const absorbed = new Uint8Array(steps.length);
    const absorbIfScaled = (k: number): void => {
      const step = steps[k];
      if (uses[k] === 1 && step.op === 'multiply' && !(varies[step.a] && varies[step.b])) absorbed[k] = 1;
    };
    for (const step of steps) {
      if (step.op === 'add' || step.op === 'subtract') {
        if (uses[step.a] === 1 && isAdditive(steps[step.a])) absorbed[step.a] = 1;
        absorbIfScaled(step.a);
        absorbIfScaled(step.b);
      } else if (step.op === 'norm' || step.op === 'max' || step.op === 'min') {
        for (const k of [step.a, step.b]) if (uses[k] === 1 && steps[k].op === step.op) absorbed[k] = 1;
      }
    }
    return absorbed;
  }

  private nodeOf(k: number, steps: Step[], nodes: Node[], absorbed: Uint8Array): Node {
    const step = steps[k];
    switch (step.op) {
      case 'constant':
        return this.constant(step.value);
      case 'slot':
        return leaf(
          step.slot < this.own ? Level.own : step.slot < this.variables ? Level.input : Level.fixed,
          step.slot,
        );
      case 'add':
      case 'subtract':
      case 'negate':
        return this.chainOfSums(k, steps, nodes, absorbed);
      case 'norm':
      case 'max':
      case 'min': {
        const operands: Node[] = [];
        for (const open = [step.b, step.a]; open.length > 0;) {
          const next = open.pop()!;
          const link = steps[next];
          if (absorbed[next] && 'b' in link) open.push(link.b, link.a);
          else operands.push(nodes[next]);
        }
        return step.op === 'norm' ? this.norm(operands) : this.extremum(Op[step.op], operands);
      }
      case 'power': {
        const [base, exponent] = [nodes[step.a], nodes[step.b]];
        if (exponent.value === 2) return this.add(Op.square, [base]);
        return this.add(exponent.level === Level.fixed ? Op.raise : Op.power, [base, exponent]);
      }
      case 'multiply':
      case 'divide':
        return this.add(Op[step.op], [nodes[step.a], nodes[step.b]]);
      default:
        return this.add(Op[step.op as Exclude<typeof step.op, 'abs'>], [nodes[step.a]]);
    }
  }

  /** a ± b ± c …, which is read from its end. */
  private chainOfSums(last: number, steps: Step[], nodes: Node[], absorbed: Uint8Array): Node {
    const operands: Node[] = [];
    const factors: Node[] = [];
    const push = (k: number, negated: boolean): void => {
      const step = steps[k];
      let operand = nodes[k];
      let factor = this.one;
      if (absorbed[k] && 'b' in step) {
        const first = nodes[step.a].level === Level.fixed;
        factor = nodes[first ? step.a : step.b];
        operand = nodes[first ? step.b : step.a];
      }
      operands.push(operand);
      factors.push(negated ? this.negative(factor) : factor);
    };
    for (let k = last; ;) {
      const step = steps[k] as Extract<Step, { a: number }>;
      if ('b' in step) push(step.b, step.op === 'subtract');
      k = step.a;
      if (absorbed[k] && isAdditive(steps[k])) continue;
      push(k, step.op === 'negate');
      return this.sum(operands.reverse(), factors.reverse());
    }
  }

  /** The terms of a lower level are added up apart, so that they are not added again whenever the others change. */
  private sum(operands: Node[], factors: Node[]): Node {
    const level = levelOf(operands);
    const isLower = (_: Node, k: number): boolean => operands[k].level < level;
    const isSame = (_: Node, k: number): boolean => operands[k].level === level;
    const lower = operands.length > FEW + 1 ? operands.filter(isLower) : NONE;
    if (lower.length <= FEW) return this.add(Op.sum, operands, factors);
    const apart = this.sum(lower, factors.filter(isLower));
    return this.add(Op.sum, [apart].concat(operands.filter(isSame)), [this.one].concat(factors.filter(isSame)));
  }

  /** Pairs are compared as in a knockout, so that no operand lies under more than log n kinks. */
  private extremum(op: Op, operands: Node[]): Node {
    if (operands.length === 1) return operands[0];
    const half = Math.ceil(operands.length / 2);
    const [a, b] = [this.extremum(op, operands.slice(0, half)), this.extremum(op, operands.slice(half))];
    const node = this.add(op, [a, b]);
    if (node.level === Level.own) node.kink = this.kinks.push({ node, a, b }) - 1;
    return node;
  }

  private norm(operands: Node[]): Node {
    const isCorner = levelOf(operands) === Level.own && !operands.some((it) => it.value);
    const components = operands.map((a) => this.add(Op.component, [a], NONE, isCorner ? Level.own : a.level));
    const ones = operands.map(() => this.one);
    const node = this.add(Op.root, [this.sum(components, ones)]);
    if (!isCorner) return node;
    node.kink = this.kinks.length;
    operands.forEach((a, k) => (components[k].kink = this.kinks.push({ node, a }) - 1));
    return node;
  }

  private negative(node: Node): Node {
    const { value } = node;
    return value === undefined ? this.add(Op.sum, [node], [this.minusOne]) : this.constant(-value);
  }

  private constant(value: number): Node {
    let node = this.constants.get(value);
    if (!node) this.constants.set(value, (node = leaf(Level.fixed, -1, value)));
    return node;
  }

  private add(op: Op, operands: Node[], factors = NONE, level = levelOf(operands)): Node {
    const node = { op, level, operands, factors, kink: -1, register: -1, value: undefined };
    this.nodes[level].push(node);
    return node;
  }
}

function leaf(level: Level, register: number, value?: number): Node {
  return { op: undefined, level, operands: NONE, factors: NONE, kink: -1, register, value };
}

function levelOf(operands: Node[]): Level {
  let level = Level.fixed;
  for (let k = 0; k < operands.length; k++) if (operands[k].level > level) level = operands[k].level;
  return level;
}
