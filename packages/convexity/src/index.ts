/** Tells whether a game is convex, only monotone, or neither, and on what grounds. */
export { checkGame, type CheckOptions } from './check';
export { describeVerdict } from './describe';
export type * from './verdict';
