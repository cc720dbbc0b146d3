/** A player's mathematics: prediction, subgradients, regret. */
export { Agents } from './agents';
