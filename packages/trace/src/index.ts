/** The record of a run: what is kept of each iteration, and the JSON Lines file that holds it. */
export { readTrace } from './read';
export { Recorder, type RunDescription } from './recorder';
export type * from './records';
export { openTrace, type Trace, type TraceOptions } from './write';
