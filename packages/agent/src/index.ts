/** A player's mathematics: prediction, subgradients, regret. */
export { Agents } from './agents';
export { hessianOf, type Cost } from './costs/cost';
export { costOf } from './costs/costs';
export { isSemidefinite } from './subproblem/definite';
export { StrategySet } from './subproblem/strategy-set';
