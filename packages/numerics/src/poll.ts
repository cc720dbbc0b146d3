/** What `poll` throws when the work is no longer wanted. Only the host catches it: any other `catch` passes it on. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';
}

let isCancelled = (): boolean => false;

/**
 * Lets the host end a long computation, at a time limit or a signal. Every loop that may run for long calls it once a
 * pass, at least every 50 ms. A call costs about as much as reading a clock, and it never changes a result.
 *
 * The same objects serve the certificate afterwards. So a cache is marked as valid only once it is complete, and state
 * that a checkpoint saves is not left half changed across a call.
 */
export function poll(): void {
  if (isCancelled()) throw new Cancelled('the computation was cancelled');
}

/** The same for a loop whose passes are too short for a poll each. */
export function pollRarely(pass: number): void {
  if ((pass & 0x3fff) === 0x3fff) poll();
}

/** For the host, which owns the clock and the signals: says how `poll` learns that it must throw. Returns the old way. */
export function cancelWhen(test: () => boolean): () => boolean {
  const replaced = isCancelled;
  isCancelled = test;
  return replaced;
}
