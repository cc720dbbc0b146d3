import { BINARY_OPERATIONS, type Formula, type Step, UNARY_OPERATIONS } from './formula';

/** A formula in flat arrays. A long one is made, searched and handed to another process far sooner in this form. */
export interface PackedFormula {
  slots: number;
  /** Each step's entry in `CODES`. */
  codes: Uint8Array;
  /** Eight bytes for each step: its constant, or else two whole numbers, which `operandsOf` shows. */
  values: Float64Array;
}

const OPS = ['constant', 'slot', ...BINARY_OPERATIONS, ...UNARY_OPERATIONS] as const;
export const CODES = Object.fromEntries(OPS.map((op, code) => [op, code])) as Record<Step['op'], number>;

/** The steps of a formula this long are made only if something reads them. */
const LONG = 2000;
const origins = new WeakMap<Formula, PackedFormula>();

/** Two for each step that is no constant: its slot or its operands, and −1 for any that it lacks. */
export function operandsOf({ values }: PackedFormula): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
}

/** Reads single steps. */
export function stepReader(packed: PackedFormula): (k: number) => Step {
  const { codes, values } = packed;
  const operands = operandsOf(packed);
  return (k) => {
    const op = OPS[codes[k]];
    if (op === 'constant') return { op, value: values[k] };
    const a = operands[2 * k];
    const b = operands[2 * k + 1];
    return (op === 'slot' ? { op, slot: a } : b < 0 ? { op, a } : { op, a, b }) as Step;
  };
}

export function packFormula(formula: Formula): PackedFormula {
  const origin = origins.get(formula);
  if (origin) return origin;
  const { steps, slots } = formula;
  const packed = { slots, codes: new Uint8Array(steps.length), values: new Float64Array(steps.length) };
  const operands = operandsOf(packed);
  for (let k = 0; k < steps.length; k++) {
    const step = steps[k];
    packed.codes[k] = CODES[step.op];
    if (step.op === 'constant') packed.values[k] = step.value;
    else {
      operands[2 * k] = step.op === 'slot' ? step.slot : step.a;
      operands[2 * k + 1] = 'b' in step ? step.b : -1;
    }
  }
  return packed;
}

export function unpackFormula(packed: PackedFormula): Formula {
  const { slots } = packed;
  if (packed.codes.length < LONG) return { steps: stepsOf(packed), slots };
  let steps: Step[] | undefined;
  const formula = {
    get steps(): Step[] {
      return (steps ??= stepsOf(packed));
    },
    slots,
  };
  origins.set(formula, packed);
  return formula;
}

/** Makes no steps. */
export function stepCount(formula: Formula): number {
  return (origins.get(formula)?.codes ?? formula.steps).length;
}

function stepsOf(packed: PackedFormula): Step[] {
  const read = stepReader(packed);
  const steps: Step[] = [];
  for (let k = 0; k < packed.codes.length; k++) steps.push(read(k));
  return steps;
}
