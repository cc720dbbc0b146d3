/**
 * No point meets the restrictions listed, together with the bounds. Without any one of them some point does, except
 * that a conflict of hundreds, or of dozens in a very large set, may list more than it needs.
 */
export class EmptySet extends Error {
  override readonly name = 'EmptySet';

  /** @param restrictions Ascending positions in the set's description. None when the bounds themselves cross. */
  constructor(readonly restrictions: number[]) {
    super('The set is empty: its restrictions and bounds conflict.');
  }
}
