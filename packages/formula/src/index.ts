/** Formulas: parse, differentiate, evaluate. */
export * from './formula';
export * from './expression';
export * from './parse';
export { toFormula } from './to-formula';
export type * from './syntax';
export { freeNames } from './free-names';
export { MAX_FORMULA_DEPTH } from './cursor';
export { printFormula } from './print';
export { didYouMean } from './suggest';
export { FormulaError, isPlainName, namesIn, type OwnerAt } from './tokens';
export { degreeIn, isKink, stepDegrees } from './degree';
export { Evaluator } from './evaluator';
export { simplify } from './simplify';
export { shapeOf } from './shape';
export type { Shape } from './shape-rules';
export { splitQuadratic, splitSum } from './split';
export { cancelsOut } from './cancel';
