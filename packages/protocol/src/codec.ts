import { Packr } from 'msgpackr';
import { ProtocolError } from './errors';
import { LIMITS } from './limits';
import type { FrameLimit } from './limits';

/** A decoded frame whose fields are not yet checked. */
export type Envelope = { type: string } & Record<string, unknown>;

let packr: Packr | undefined;

/** Plain msgpack, with none of msgpackr's extensions, so that any language's library reads it. */
function codec(): Packr {
  return (packr ??= new Packr({ useRecords: false, encodeUndefinedAsNil: true, int64AsType: 'number' }));
}

export function encode(message: object): Buffer {
  return codec().pack(message);
}

export function malformed(message: string): ProtocolError {
  return new ProtocolError('malformed', message);
}

/** The bytes of a length that follow a tag, for bin, str, array and map. 0 for other tags. */
function lengthWidth(tag: number): number {
  if (tag >= 0xc4 && tag <= 0xc6) return 1 << (tag - 0xc4);
  if (tag >= 0xd9 && tag <= 0xdb) return 1 << (tag - 0xd9);
  return tag >= 0xdc && tag <= 0xdf ? 2 << (tag & 1) : 0;
}

/**
 * Walks over a frame without building anything. msgpackr believes declared lengths, recurses without a bound and
 * runs its extensions on request, so it is given only frames that pass.
 */
function checkShape(frame: Buffer, limit: FrameLimit): void {
  const { depth = LIMITS.depth } = limit;
  const outer: number[] = [];
  let left = 1;
  let values = 1;
  let at = 0;
  while (left > 0) {
    const tag = frame[at++];
    const width = lengthWidth(tag);
    if (at + width > frame.length) throw malformed('the frame ends early');
    const length = width ? frame.readUIntBE(at, width) : tag & (tag >= 0xa0 ? 0x1f : 0x0f);
    at += width;
    left--;
    if ((tag >= 0x80 && tag <= 0x9f) || (tag >= 0xdc && tag <= 0xdf)) {
      if (outer.push(left) > depth) throw malformed(`values are nested more than ${depth} deep`);
      left = tag <= 0x8f || tag >= 0xde ? 2 * length : length;
      values += left;
      if (values > limit.values) throw new ProtocolError('too-large', `a frame holds over ${limit.values} values`);
    } else if (width || (tag >= 0xa0 && tag <= 0xbf)) at += length;
    else if (tag >= 0xca && tag <= 0xd3) at += 1 << (tag & 3);
    else if (tag >= 0xc1 && tag <= 0xd8 && tag !== 0xc2 && tag !== 0xc3) throw malformed('an extension type is used');
    while (left === 0 && outer.length) left = outer.pop()!;
  }
  if (at !== frame.length) throw malformed('a frame must hold exactly one value');
}

export function decode(frame: Buffer, binary: boolean, limit: FrameLimit): Envelope {
  if (!binary) throw malformed('frames must be binary');
  checkShape(frame, limit);
  let message: Envelope | null;
  try {
    message = codec().unpack(frame);
  } catch {
    throw malformed('the frame is not valid msgpack');
  }
  if (typeof message?.type !== 'string') throw malformed('a message is a map with a "type"');
  return message;
}

/** A vector as the `bin` that carries it. It shares the vector's memory. */
export function binOf(values: Float64Array): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** Copies a `bin` into the bytes of the vector that it must fill. */
export function readBin(bin: unknown, field: string, into: Uint8Array): void {
  if (!(bin instanceof Uint8Array)) throw malformed(`"${field}" must be a bin of doubles`);
  if (bin.length !== into.length) {
    throw new ProtocolError('wrong-length', `"${field}" has ${bin.length} bytes, not ${into.length}`);
  }
  into.set(bin);
}
