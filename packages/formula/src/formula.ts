export const UNARY_OPERATIONS = ['negate', 'exp', 'log', 'sqrt', 'abs', 'tanh', 'sin', 'cos'] as const;
/** `norm` is √(a² + b²), with its corner at 0. A longer norm is a chain: norm(norm(a, b), c). */
export const BINARY_OPERATIONS = ['add', 'subtract', 'multiply', 'divide', 'power', 'min', 'max', 'norm'] as const;

export type UnaryOperation = (typeof UNARY_OPERATIONS)[number];
export type BinaryOperation = (typeof BINARY_OPERATIONS)[number];

/** One operation. `a` and `b` are the positions of earlier steps. */
export type Step =
  | { op: 'constant'; value: number }
  | { op: 'slot'; slot: number }
  | { op: UnaryOperation; a: number }
  | { op: BinaryOperation; a: number; b: number };

/**
 * A formula with its names resolved to numbered slots. Its value is that of the last step.
 * It is flat, plain data: no depth can overflow the stack, and nothing in it can run as code.
 */
export interface Formula {
  steps: Step[];
  slots: number;
}
