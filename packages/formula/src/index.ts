/** Formulas: parse, differentiate, evaluate. */
export * from './formula';
