/** Puts a run together from its parts: for the package's public entry, the command and studies. */
export { checkRead } from './check';
export { coordinateRead } from './coordinate';
export { withDeadline } from './deadline';
export { startEarly } from './launch-processes';
export type { RunPlan } from './run';
export { solveRead, type LocalPlan } from './solve';
