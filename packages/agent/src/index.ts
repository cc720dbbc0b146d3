/** A player's mathematics: prediction, subgradients, regret. */
export { Agents } from './agents';
export type { Cost } from './costs/cost';
export { costOf } from './costs/costs';
export { hessianOf } from './costs/hessian';
export { isSemidefinite, isSemidefiniteMatrix } from './costs/semidefinite';
export { StrategySet } from './subproblem/strategy-set';
export { Peer, type Message } from './consensus/peer';
