import { BINARY_OPERATIONS, type Formula, type Step, UNARY_OPERATIONS } from './formula';

/** A formula in flat arrays, which another process can be handed far sooner than an object for each step. */
export interface PackedFormula {
  slots: number;
  /** Each step's position in `OPS`. */
  codes: Uint8Array;
  /** The steps' slots and operands, and their constants, in order. */
  operands: Int32Array;
  constants: Float64Array;
}

const OPS = ['constant', 'slot', ...BINARY_OPERATIONS, ...UNARY_OPERATIONS] as const;
const CODES = new Map(OPS.map((op, code) => [op, code]));
const FIRST_UNARY = OPS.length - UNARY_OPERATIONS.length;

export function packFormula({ steps, slots }: Formula): PackedFormula {
  const codes = new Uint8Array(steps.length);
  const operands = new Int32Array(2 * steps.length);
  const constants: number[] = [];
  let count = 0;
  for (let k = 0; k < steps.length; k++) {
    const step = steps[k];
    codes[k] = CODES.get(step.op)!;
    if (step.op === 'constant') constants.push(step.value);
    else operands[count++] = step.op === 'slot' ? step.slot : step.a;
    if ('b' in step) operands[count++] = step.b;
  }
  return { slots, codes, operands: operands.subarray(0, count), constants: new Float64Array(constants) };
}

export function unpackFormula({ slots, codes, operands, constants }: PackedFormula): Formula {
  const steps = [] as Step[];
  for (let k = 0, operand = 0, constant = 0; k < codes.length; k++) {
    const op = OPS[codes[k]];
    if (op === 'constant') steps[k] = { op, value: constants[constant++] };
    else if (op === 'slot') steps[k] = { op, slot: operands[operand++] };
    else if (codes[k] >= FIRST_UNARY) steps[k] = { op, a: operands[operand++] } as Step;
    else steps[k] = { op, a: operands[operand++], b: operands[operand++] } as Step;
  }
  return { steps, slots };
}
