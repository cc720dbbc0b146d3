import { setFlagsFromString } from 'node:v8';

/**
 * Makes V8's optimizing compiler inline and unroll less. Left alone it takes a third of the processor time of a run of
 * seconds, in each process, and the hot code waits for it.
 *
 * The setting is the whole process's, so only kyfan's own programs make it. They do so once their modules are loaded,
 * since V8 refuses code that was cached under other flags.
 */
export function shortenCompiling(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  setFlagsFromString('--no-turbo-loop-peeling');
  // Node 20 has no quicker compiler to try first, and no later one has this flag. Code must be four times as hot.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=270000');
}
