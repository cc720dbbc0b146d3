import { setFlagsFromString } from 'node:v8';

/**
 * Makes V8's optimizing compiler wait longer, and inline and unroll less. Left alone it takes a third of the processor
 * time of a run of seconds, in each process.
 *
 * The settings are the whole process's, so only kyfan's own programs make them. They do so once their modules are loaded,
 * since V8 refuses code that was cached under other flags.
 */
export function tuneV8(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  setFlagsFromString('--no-turbo-loop-peeling');
  // Later Nodes have a quicker compiler to try first.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=270000');
}

/** Most of what a player allocates is soon dropped. A young generation that stays small spares it many fresh pages. */
export function keepYoungGenerationSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}
