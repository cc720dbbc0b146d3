import { pollRarely } from '@kyfan/numerics';
import type { Formula, Step } from './formula';
import { leaf, Level, Op, type Node, type Nodes } from './nodes';

const isAdditive = ({ op }: Step): boolean => op === 'add' || op === 'subtract' || op === 'negate';

/** Turns the steps of simplified formulas into nodes. Chains of sums, norms and maxima are each taken as a whole. */
export class Lowering {
  /** The first `own` slots are the own variables, and the rest of the first `variables` are inputs. */
  constructor(
    private readonly made: Nodes,
    private readonly variables: number,
    private readonly own: number,
  ) {}

  /** Returns the node of the formula's value. */
  include({ steps }: Formula): Node {
    const absorbed = this.absorbed(steps);
    const nodes = new Array<Node>(steps.length);
    for (let k = 0; k < steps.length; k++) {
      pollRarely(k);
      if (!absorbed[k]) nodes[k] = this.nodeOf(k, steps, nodes, absorbed);
    }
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
        return this.made.constant(step.value);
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
        return step.op === 'norm' ? this.made.norm(operands) : this.made.extremum(Op[step.op], operands);
      }
      case 'power': {
        const [base, exponent] = [nodes[step.a], nodes[step.b]];
        if (exponent.value === 2) return this.made.add(Op.square, [base]);
        return this.made.add(exponent.level === Level.fixed ? Op.raise : Op.power, [base, exponent]);
      }
      case 'multiply':
      case 'divide':
        return this.made.add(Op[step.op], [nodes[step.a], nodes[step.b]]);
      default:
        return this.made.add(Op[step.op as Exclude<typeof step.op, 'abs'>], [nodes[step.a]]);
    }
  }

  /** a ± b ± c …, which is read from its end. */
  private chainOfSums(last: number, steps: Step[], nodes: Node[], absorbed: Uint8Array): Node {
    const operands: Node[] = [];
    const factors: Node[] = [];
    const push = (k: number, negated: boolean): void => {
      const step = steps[k];
      let operand = nodes[k];
      let factor = this.made.one;
      if (absorbed[k] && 'b' in step) {
        const first = nodes[step.a].level === Level.fixed;
        factor = nodes[first ? step.a : step.b];
        operand = nodes[first ? step.b : step.a];
      }
      operands.push(operand);
      factors.push(negated ? this.made.negative(factor) : factor);
    };
    for (let k = last; ;) {
      const step = steps[k] as Extract<Step, { a: number }>;
      if ('b' in step) push(step.b, step.op === 'subtract');
      k = step.a;
      if (absorbed[k] && isAdditive(steps[k])) continue;
      push(k, step.op === 'negate');
      return this.made.sum(operands.reverse(), factors.reverse());
    }
  }
}
