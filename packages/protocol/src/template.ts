import { decode, encode } from './codec';
import type { Envelope } from './codec';

/** A template writes every round's number as a uint32, so that its frames have one length. */
export const LAST_ROUND = 2 ** 32 - 1;

/** The bytes in each vector of a message, by field. */
export type Lengths = [field: string, bytes: number][];

/** Where the round's four bytes stand: after the map's header, the type with its key, the key "round" and a tag. */
function roundOffset(type: string): number {
  return 3 + (1 + 'type'.length) + (1 + type.length) + (1 + 'round'.length) + 1;
}

/** The length of a template's frame, without making it. */
export function templateLength(type: string, lengths: Lengths): number {
  let total = roundOffset(type) + 4;
  for (const [field, bytes] of lengths)
    total += 1 + field.length + (bytes < 2 ** 8 ? 2 : bytes < 2 ** 16 ? 3 : 5) + bytes;
  return total;
}

/**
 * From round to round, frames differ only in their numbers. So each shape is encoded and decoded once, and from then
 * on the numbers are copied in and out: the decoded message's bins are views of the frame.
 */
export class Template {
  private readonly frame: Buffer;
  private readonly message: Envelope;
  private readonly roundAt: number;
  /** The positions of the bytes that are the same in every frame. */
  private readonly fixed: number[] = [];

  constructor(
    type: string,
    private readonly lengths: Lengths,
  ) {
    const bins = lengths.map(([field, bytes]) => [field, new Uint8Array(bytes)]);
    this.frame = Buffer.from(encode({ type, round: LAST_ROUND, ...Object.fromEntries(bins) }));
    this.message = decode(this.frame, true, { bytes: Infinity, values: Infinity });
    this.roundAt = roundOffset(type);

    let at = 0;
    const skip = (start: number, length: number): void => {
      while (at < start) this.fixed.push(at++);
      at += length;
    };
    skip(this.roundAt, 4);
    for (const [field, bytes] of lengths)
      skip((this.message[field] as Buffer).byteOffset - this.frame.byteOffset, bytes);
  }

  /** The next call overwrites the frame. By then it has been sent, since the other side has replied to it. */
  write(round: number, binOf: (field: string) => Uint8Array): Buffer {
    this.frame.writeUInt32BE(round, this.roundAt);
    for (const [field] of this.lengths) (this.message[field] as Buffer).set(binOf(field));
    return this.frame;
  }

  /** What `decode` would give for a frame of this shape, and nothing for any other. The next call overwrites it. */
  read(frame: Buffer): Envelope | undefined {
    const { frame: own, fixed } = this;
    if (frame.length !== own.length) return undefined;
    for (let k = 0; k < fixed.length; k++) if (frame[fixed[k]] !== own[fixed[k]]) return undefined;
    own.set(frame);
    this.message.round = own.readUInt32BE(this.roundAt);
    return this.message;
  }
}
