/** The coordinator's mathematics: the algorithms, stopping and the certificate. */
export * from './run';
export * from './settings';
export { solveGame } from './driver';
export { hasUsableMemory } from './state';
export { checkFeasible } from './start';
