/** A player's mathematics: prediction, subgradients, regret. */
export { Agents } from './agents';
export { hessianOf, type Cost } from './cost';
export { costOf } from './costs';
export { isSemidefinite } from './definite';
export { StrategySet } from './strategy-set';
