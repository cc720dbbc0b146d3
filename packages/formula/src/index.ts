/** Formulas: parse, differentiate, evaluate. */
export * from './formula';
export * from './expression';
export * from './parse';
export { printFormula } from './print';
export { didYouMean } from './suggest';
export { FormulaError, isPlainName, namesIn, type OwnerAt } from './tokens';
