/** The coordinator's mathematics: the algorithms, stopping and the certificate. */
export * from './run';
export * from './settings';
export type { Answers, CustomMethod, GameView } from './custom/interface';
export { acceptMethod } from './custom/validate';
export { describeError } from './custom/describe-error';
export { solveGame } from './driver';
export { OVERTIME, type Deadline } from './stopping/deadline';
export { hasUsableMemory } from './state';
export { checkFeasible } from './start';
export type { Agreement } from './consensus/agreement';
